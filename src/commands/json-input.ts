// Message JSON, which the editor and the template commands both take.
import { decode } from "../base/decode.ts";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { type Attachment, download } from "../discord/attachments.ts";
import type { Discord } from "../discord/rest.ts";
import { MAX_JSON_CHARACTERS } from "../message/find-messages.ts";

const MAX_BYTES_PER_CHARACTER = 3;

export async function readJsonFile(discord: Discord, file: Attachment): Promise<string> {
  if (file.size > MAX_JSON_CHARACTERS * MAX_BYTES_PER_CHARACTER) {
    throw new Refusal(`${code(file.filename)} is too large to be one message's JSON.`);
  }
  return decode(await (await download(discord, file)).bytes()).text;
}

/** Lays a refusal on the JSON as a whole, so that the path in its message is not put into words. */
export function blameJson(error: unknown): never {
  throw error instanceof Refusal ? new Refusal(error.message, { kind: error.kind, field: "json" }) : error;
}
