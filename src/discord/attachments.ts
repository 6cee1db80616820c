import * as v from "valibot";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { type Discord, UPLOAD_TIMEOUT_MS } from "./rest.ts";

const CDN_ORIGINS = ["https://cdn.discordapp.com", "https://media.discordapp.net"];

export const attachmentSchema = v.object({ filename: v.string(), size: v.number(), url: v.string() });

export type Attachment = v.InferOutput<typeof attachmentSchema>;

/** Fetches an upload's bytes, only ever from Discord, and refuses more of them than were declared. */
export async function download(discord: Discord, { filename, size, url }: Attachment): Promise<Blob> {
  const origin = URL.parse(url)?.origin ?? "";
  if (![...CDN_ORIGINS, new URL(discord.apiBase).origin].includes(origin)) {
    throw new Refusal(`${code(filename)} is not hosted by Discord. Attach the file itself.`);
  }
  try {
    const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(UPLOAD_TIMEOUT_MS) });
    // Read in one piece: counting the chunks of 10 MiB in JavaScript would spend the request's CPU time.
    if (response.ok && Number(response.headers.get("content-length")) <= size) {
      const data = await response.blob();
      if (data.size <= size) return data;
    } else await response.body?.cancel();
  } catch {
    // Refused below, like any other failed download.
  }
  throw new Refusal(`${code(filename)} could not be copied from Discord. Attach it again.`, {
    kind: "unavailable",
  });
}
