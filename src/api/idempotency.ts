// https://datatracker.ietf.org/doc/draft-ietf-httpapi-idempotency-key-header/

import type { Context } from "../access/context.ts";
import { canonicalJson } from "../base/json.ts";
import { Refusal } from "../base/refusal.ts";
import { sha256 } from "../base/secrets.ts";
import type { Receipt } from "../db/receipts.ts";
import { receiptFor } from "../features/announcements/find.ts";
import type { IncomingFile } from "../features/files/files.ts";
import { HttpRefusal, Status } from "./errors.ts";

export const IDEMPOTENCY_HEADER = "Idempotency-Key";

/** Calls `write` unless this user has sent this key to this route before. A hash of the body tells a retry from a reuse. */
export async function onceForKey<Answer>(
  context: Context,
  request: Request,
  { fields, files }: { fields: unknown; files: IncomingFile[] },
  write: (context: Context) => Promise<Answer>,
  repeat: (context: Context, receipt: Receipt) => Promise<Answer>,
): Promise<Answer> {
  const route = `${request.method} ${new URL(request.url).pathname.replace(/\/$/, "")} `;
  // Announcements hold the keys that made them, which name no route.
  const key = route.replace(/^POST \/scheduled $/, "") + request.headers.get(IDEMPOTENCY_HEADER);
  const parts = [canonicalJson(fields)];
  for (const { name, read } of files) parts.push(name, await sha256(await (await read()).arrayBuffer()));
  const keyed = {
    ...context,
    requestKey: `api:${context.caller.userId}:${await sha256(key)}`,
    requestDigest: await sha256(JSON.stringify(parts)),
  };

  // Asked first, because a retry names a revision that its first try has left behind, or a time that has passed.
  let receipt = await receiptFor(keyed);
  try {
    if (!receipt) return await write(keyed);
  } catch (error) {
    // Of two at once, `save` stores one and refuses the other.
    receipt = error instanceof Refusal ? await receiptFor(keyed) : undefined;
    if (!receipt) throw error;
  }
  const { id, revision, entryId: entry_id, requestDigest } = receipt;
  if (requestDigest === keyed.requestDigest) return repeat(keyed, receipt);
  const message = `\`${IDEMPOTENCY_HEADER}\` was used${id ? ` for #${id},` : ""} with another body. Use a new key.`;
  throw new HttpRefusal(Status.invalid, message, {
    errors: { [IDEMPOTENCY_HEADER]: [message] },
    done: { id, revision, entry_id },
  });
}
