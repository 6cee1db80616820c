// https://datatracker.ietf.org/doc/draft-ietf-httpapi-idempotency-key-header/
import type { Context } from "../announcements/context.ts";
import type { Saved } from "../announcements/create.ts";
import type { IncomingFile } from "../announcements/files.ts";
import { removeAnnouncement } from "../announcements/stop.ts";
import { sha256 } from "../base/secrets.ts";
import { findByRequestPrefix } from "../db/announcements/read.ts";
import { fault } from "../message/fault.ts";
import { canonicalJson } from "./canonical-json.ts";

export const IDEMPOTENCY_HEADER = "Idempotency-Key";

/**
 * Calls `create` unless this user has sent this key before. The stored request key ends in a hash of the
 * body, which is how a retry is told from a key that was used again for something else.
 */
export async function onceForKey(
  context: Context,
  key: string | null,
  { fields, files }: { fields: object; files: IncomingFile[] },
  create: (context: Context) => Promise<Saved>,
): Promise<Saved> {
  if (!key) return create(context);
  const { guildId, userId } = context.caller;
  const prefix = `api:${userId}:${await sha256(key)}:`;
  const parts = [canonicalJson(fields)];
  for (const { name, read } of files) parts.push(name, await sha256(await (await read()).arrayBuffer()));
  const requestKey = prefix + (await sha256(JSON.stringify(parts)));

  let first = await findByRequestPrefix(context.db, guildId, prefix);
  if (first?.requestKey === requestKey) return { announcement: first, warnings: [] };
  if (!first) {
    const saved = await create({ ...context, requestKey });
    // Another body may have come under this key meanwhile. A server's inserts take turns, so the later one sees it.
    first = await findByRequestPrefix(context.db, guildId, prefix);
    if (!first || first.requestKey === requestKey) return saved;
    await removeAnnouncement(context, saved.announcement);
  }
  throw fault(IDEMPOTENCY_HEADER, `was used for #${first.id}, with another body. Use a new key.`);
}
