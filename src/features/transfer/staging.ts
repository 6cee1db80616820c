// A preview waits in the file store. No message uses its key, so the hourly sweep drops one that is left.

import type { Context } from "../../access/context.ts";
import { type Instant, MINUTE_MS } from "../../base/instant.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { insertFiles, keptFileKeys } from "../../db/files.ts";
import { releaseFiles } from "../servers/files.ts";
import type { Contents } from "./contents.ts";

/** The sweep leaves an unused file alone for this long. */
export const PREVIEW_MINUTES = 30;

interface Preview {
  /** Only the rows that were shown as new, with their times read and their channels by id. */
  contents: Contents;
  newTemplates: number;
}

export async function keepPreview(context: Context, preview: Preview): Promise<string> {
  const { db, files, caller, now } = context;
  const id = crypto.randomUUID();
  const key = keyOf(context, id);
  await insertFiles(db, [{ key, guildId: caller.guildId, createdAt: now }]);
  try {
    await files.put(key, await new Blob([JSON.stringify({ ...preview, at: now })]).arrayBuffer());
    return id;
  } catch (error) {
    logError("file_not_stored", error);
    throw new Refusal("The preview could not be kept. The bot's file storage may be full for today.", {
      kind: "unavailable",
    });
  }
}

export async function loadPreview(context: Context, id: string): Promise<Preview> {
  const key = keyOf(context, id);
  const stream = await context.files.get(key, "stream");
  const kept: (Preview & { at: Instant }) | null = stream && JSON.parse(await new Response(stream).text());
  const [isListed] = await keptFileKeys(context.db, [key]);
  if (isListed && !kept) {
    // A new key can read as missing in another of Cloudflare's locations.
    throw new Refusal("The preview is not ready yet. Press the button again in a minute.", {
      kind: "unavailable",
    });
  }
  if (isListed && kept && context.now - kept.at <= PREVIEW_MINUTES * MINUTE_MS) return kept;
  throw new Refusal(
    `That preview has been used, or is over ${PREVIEW_MINUTES} minutes old. Run \`/announce import\` again: nothing is imported twice.`,
    { kind: "not-found" },
  );
}

export async function discardPreview(context: Context, id: string): Promise<void> {
  await releaseFiles(context, [{ key: keyOf(context, id) }]);
}

/** Nobody else, and no other server, can name it. */
function keyOf({ caller }: Context, id: string): string {
  return `import-${caller.guildId}-${caller.userId}-${id}`;
}
