// https://docs.discord.com/developers/reference#image-data

import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { type Attachment, download } from "../../discord/attachments.ts";
import type { Discord } from "../../discord/rest.ts";
import { inMb, MB } from "../../message/files.ts";

declare global {
  // In workerd, but not yet in the ES2024 library. It is native, where a loop would spend the request's CPU.
  interface Uint8Array {
    toBase64(): string;
  }
}

const MAX_COVER_BYTES = 8 * MB;
/** How each type's first bytes read in base64. */
const SIGNATURES = { "image/png": "iVBORw0KGg", "image/jpeg": "/9j/", "image/gif": "R0lGOD" };

/** The image as a data URI. What its name and size rule out is not downloaded. */
export async function readCover(discord: Discord, image: Attachment): Promise<string> {
  const refusal = (fault: string): Refusal =>
    new Refusal(`${code(image.filename)} ${fault}.`, { field: "image" });
  const notAnImage = refusal("is not a PNG, JPEG or GIF image, which a cover must be");
  if (!/\.(png|jpe?g|gif)$/i.test(image.filename) || image.size === 0) throw notAnImage;
  if (image.size > MAX_COVER_BYTES)
    throw refusal(`is too large: a cover can be ${inMb(MAX_COVER_BYTES)} at most`);

  const base64 = new Uint8Array(await (await download(discord, image)).arrayBuffer()).toBase64();
  const [type] = Object.entries(SIGNATURES).find(([, start]) => base64.startsWith(start)) ?? [];
  if (!type) throw notAnImage;
  return `data:${type};base64,${base64}`;
}
