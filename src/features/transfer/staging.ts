// A file waits in the file store while the moderator looks at what it holds. No message uses its key, so the
// hourly sweep drops one that is left.

import type { Context } from "../../access/context.ts";
import { type Instant, MINUTE_MS } from "../../base/instant.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { insertFiles, keptFileKeys } from "../../db/files.ts";
import { fileKeysLike } from "../../db/transfer.ts";
import { MB } from "../../message/files.ts";
import { releaseFiles } from "../files/files.ts";

/** The sweep leaves an unused file alone for this long. */
export const PREVIEW_MINUTES = 30;
/** What a server may have waiting, beside its limit on files. Beyond it, the oldest are dropped. */
const MAX_WAITING_MB = 50;
const NEWLINE = 10;
/** Short, since a button carries it. Its first character is the size in MB. */
const HELD_ID = /^[a-z\d]{11}$/;

export interface Held<Facts> {
  /** When it was brought, from which its half hour counts. */
  at: Instant;
  facts: Facts;
  bytes: Uint8Array;
  /** All of the above, as it is stored: a line of JSON, and then the bytes. */
  whole: ArrayBuffer;
}

export async function toHeld<Facts>({ now }: Context, facts: Facts, data: Blob): Promise<Held<Facts>> {
  return opened(await new Blob([JSON.stringify({ at: now, facts }), "\n", data]).arrayBuffer());
}

/** Returns the id by which the same member, and nobody else, can have it again. */
export async function hold(context: Context, { whole }: Held<unknown>): Promise<string> {
  const { db, files, caller, now } = context;
  const sizeMb = Math.ceil(whole.byteLength / MB);
  const id = sizeMb.toString(36) + crypto.randomUUID().slice(-10);
  let roomMb = MAX_WAITING_MB - sizeMb;
  const surplus = (await fileKeysLike(db, caller.guildId, "import-%")).filter((key) => {
    roomMb -= Number.parseInt(key.at(-id.length) ?? "", 36) || 1;
    return roomMb < 0;
  });
  await releaseFiles(
    context,
    surplus.map((key) => ({ key })),
  );

  const key = keyOf(context, id);
  await insertFiles(db, [{ key, guildId: caller.guildId, createdAt: now }]);
  try {
    await files.put(key, whole);
    return id;
  } catch (error) {
    logError("file_not_stored", error);
    throw new Refusal("The preview could not be kept. The bot's file storage may be full for today.", {
      kind: "unavailable",
    });
  }
}

/** `isOurs` tells the facts that the caller stored from those of another use. */
export async function loadHeld<Facts>(
  context: Context,
  id: string,
  isOurs: (facts: unknown) => facts is Facts,
): Promise<Held<Facts>> {
  const key = keyOf(context, id);
  const [isListed] = HELD_ID.test(id) ? await keptFileKeys(context.db, [key]) : [];
  const stream = isListed ? await context.files.get(key, "stream") : null;
  if (isListed && !stream) {
    // A new key can read as missing in another of Cloudflare's locations.
    throw new Refusal("The preview is not ready yet. Try again in a minute.", { kind: "unavailable" });
  }
  const held = stream && opened<unknown>(await new Response(stream).arrayBuffer());
  if (held && isOurs(held.facts) && context.now - held.at <= PREVIEW_MINUTES * MINUTE_MS) {
    return { ...held, facts: held.facts };
  }
  throw previewGone();
}

export function previewGone(): Refusal {
  return new Refusal(
    `That preview has been used, or is over ${PREVIEW_MINUTES} minutes old. Upload the file again: nothing is imported twice.`,
    { kind: "not-found" },
  );
}

export async function discardHeld(context: Context, id: string): Promise<void> {
  if (HELD_ID.test(id)) await releaseFiles(context, [{ key: keyOf(context, id) }]);
}

function opened<Facts>(whole: ArrayBuffer): Held<Facts> {
  const all = new Uint8Array(whole);
  const end = all.indexOf(NEWLINE);
  return {
    ...JSON.parse(new TextDecoder().decode(all.subarray(0, end))),
    bytes: all.subarray(end + 1),
    whole,
  };
}

function keyOf({ caller }: Context, id: string): string {
  return `import-${caller.guildId}-${caller.userId}-${id}`;
}
