// Message JSON, which the editor and the template commands both take.
import { decode } from "../base/decode.ts";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { type Attachment, download } from "../discord/attachments.ts";
import type { Discord } from "../discord/rest.ts";
import { MAX_JSON_CHARACTERS } from "../message/find-messages.ts";
import { type Reading, readMessageJson, SeveralMessages } from "../message/json.ts";

const MAX_BYTES_PER_CHARACTER = 3;

export async function readMessageFile(discord: Discord, file: Attachment): Promise<Reading> {
  if (file.size > MAX_JSON_CHARACTERS * MAX_BYTES_PER_CHARACTER) {
    throw new Refusal(`${code(file.filename)} is too large to be JSON of messages.`);
  }
  const { text, notes } = decode(await (await download(discord, file)).bytes());
  const { message, warnings } = readMessageJson(text);
  return { message, warnings: [...notes, ...warnings] };
}

/** Names the JSON as the field at fault, so that a path such as `embeds[0].title` stays as its author would look for it. */
export function blameJson(error: unknown): never {
  if (error instanceof SeveralMessages) throw error;
  throw error instanceof Refusal ? new Refusal(error.message, { kind: error.kind, field: "json" }) : error;
}
