import * as v from "valibot";
import { log, logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { inMb, MAX_TOTAL_BYTES } from "../message/files.ts";
import { type Discord, UPLOAD_TIMEOUT_MS } from "./rest.ts";

const CDN_ORIGINS = ["https://cdn.discordapp.com", "https://media.discordapp.net"];

/** Discord strips a `filename` down to ASCII, and keeps what it was, less its extension, in `title`. */
export const attachmentSchema = v.pipe(
  v.object({ filename: v.string(), title: v.nullish(v.string()), size: v.number(), url: v.string() }),
  v.transform(({ filename, title, size, url }) => {
    const extension = /\.\w+$/.exec(filename)?.[0] ?? "";
    const hasExtension = title?.toLowerCase().endsWith(extension.toLowerCase());
    return { filename: title ? title + (hasExtension ? "" : extension) : filename, size, url };
  }),
);

export type Attachment = v.InferOutput<typeof attachmentSchema>;

/**
 * Fetches an upload's bytes, only ever from Discord. There can be more of them than were declared, since
 * Discord may encode a picture anew, so a caller with a limit of its own must check it again.
 */
export async function download(discord: Discord, { filename, size, url }: Attachment): Promise<Blob> {
  const origin = URL.parse(url)?.origin ?? "";
  if (![...CDN_ORIGINS, new URL(discord.apiBase).origin].includes(origin)) {
    throw new Refusal(`${code(filename)} is not hosted by Discord. Attach the file itself.`);
  }
  const maxBytes = Math.max(size, MAX_TOTAL_BYTES);
  let isTooLarge = false;
  try {
    const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(UPLOAD_TIMEOUT_MS) });
    isTooLarge = Number(response.headers.get("content-length")) > maxBytes;
    if (response.ok && !isTooLarge) {
      const data = await response.blob();
      isTooLarge = data.size > maxBytes;
      if (!isTooLarge) return data;
    } else await response.body?.cancel();
    if (!response.ok) log("download_refused", { level: "error", origin, status: response.status });
  } catch (error) {
    logError("download_failed", error, { origin });
  }
  if (isTooLarge) throw new Refusal(`${code(filename)} is over ${inMb(maxBytes)}, which is too large.`);
  throw new Refusal(`${code(filename)} could not be copied from Discord. Attach it again.`, {
    kind: "unavailable",
  });
}
