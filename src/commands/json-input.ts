// Message JSON, which the editor and the template commands both take.
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { type Attachment, download } from "../discord/attachments.ts";
import type { Discord } from "../discord/rest.ts";
import { MAX_JSON_CHARACTERS } from "../message/json.ts";

const MAX_BYTES_PER_CHARACTER = 3;
const UTF_16_MARK = [0xff, 0xfe];

export async function readJsonFile(discord: Discord, file: Attachment): Promise<string> {
  if (file.size > MAX_JSON_CHARACTERS * MAX_BYTES_PER_CHARACTER) {
    throw new Refusal(`${code(file.filename)} is too large to be one message's JSON.`);
  }
  const bytes = await (await download(discord, file)).bytes();
  // Windows PowerShell writes UTF-16.
  const isUtf16 = UTF_16_MARK.every((byte, index) => bytes[index] === byte);
  return new TextDecoder(isUtf16 ? "utf-16le" : "utf-8").decode(bytes);
}

/** Lays a refusal on the JSON as a whole, so that the path in its message is not put into words. */
export function blameJson(error: unknown): never {
  throw error instanceof Refusal ? new Refusal(error.message, { kind: error.kind, field: "json" }) : error;
}
