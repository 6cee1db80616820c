// https://datatracker.ietf.org/doc/draft-ietf-httpapi-idempotency-key-header/

import type { Context } from "../access/context.ts";
import { canonicalJson } from "../base/json.ts";
import { sha256 } from "../base/secrets.ts";
import { madeBy } from "../features/announcements/find.ts";
import type { IncomingFile } from "../features/files/files.ts";
import { fault } from "../message/fault.ts";
import type { ChangedAnnouncement } from "./schemas/scheduled.ts";

export const IDEMPOTENCY_HEADER = "Idempotency-Key";

/** Calls `create` unless this user has sent this key before. A hash of the body tells a retry from a reuse. */
export async function onceForKey(
  context: Context,
  key: string | null,
  { fields, files }: { fields: object; files: IncomingFile[] },
  create: (context: Context) => Promise<ChangedAnnouncement>,
): Promise<ChangedAnnouncement> {
  if (!key) return create(context);
  const { userId } = context.caller;
  const requestKey = `api:${userId}:${await sha256(key)}`;
  const parts = [canonicalJson(fields)];
  for (const { name, read } of files) parts.push(name, await sha256(await (await read()).arrayBuffer()));
  const requestDigest = await sha256(JSON.stringify(parts));

  // Asked first, because a retry may come once its time has passed. Of two at once, `create` stores one.
  const first = await madeBy(context, requestKey);
  const saved = first
    ? { announcement: first, warnings: [] }
    : await create({ ...context, requestKey, requestDigest });
  if (saved.announcement.requestDigest === requestDigest) return saved;
  throw fault(
    IDEMPOTENCY_HEADER,
    `was used for #${saved.announcement.id}, with another body. Use a new key.`,
  );
}
