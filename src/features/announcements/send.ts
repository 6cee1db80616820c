// Posting by hand, beside the schedule. It does not move the schedule, or a rotation that loops.

import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Run } from "../../db/runs/history.ts";
import { hasRunWithKey } from "../../db/runs/history.ts";
import { requireFilesKept } from "../files/files.ts";
import { requireMessageLeft } from "../posts/pool.ts";
import { postsOf, withOwnText } from "../posts/posts-of.ts";
import { nextTurn } from "../posts/shown.ts";
import { messagesLeft } from "../posts/standing.ts";
import type { Proposal } from "./change.ts";
import { templateOf } from "./check-result.ts";
import { EDITABLE } from "./edit.ts";
import { requireReadable, requireStatus } from "./find.ts";

/** Each run that did not get through can be sent `again` once, however often that is asked for. */
export async function proposeSend(
  context: Context,
  before: Announcement,
  again: Run | undefined,
): Promise<Proposal> {
  const { id, revision, status } = before;
  requireStatus(before, EDITABLE, "sent");
  requireReadable(before);
  await requireOn(context);
  const requestKey = again ? `again:${again.id}` : context.requestKey;
  if (again && (await hasRunWithKey(context.db, requestKey))) {
    throw new Refusal(`That post has been sent again already. See \`/announce history id: ${id}\`.`, {
      kind: "conflict",
    });
  }

  const template = await templateOf(context, before);
  const isPool = messagesLeft(before) !== null;
  const ownText = again
    ? again.ownText
    : (postsOf(before, { now: context.now, limit: 1 })[0]?.ownText ?? null);
  // A pool posts no message twice, so where the run's own was removed, or went back when it was missed, it takes the next.
  const kept =
    again?.status === "missed" && isPool
      ? undefined
      : template?.messages.find((each) => each.id === again?.templateMessageId);
  const takesTurn = ownText === null && !kept;
  if (takesTurn) requireMessageLeft(before);
  const entry = takesTurn ? template?.messages[((await nextTurn(context, before)).entry ?? 1) - 1] : kept;

  // Only what goes out now is checked, and not the texts of other posts.
  const message = ownText === null ? (entry?.message ?? before.message) : withOwnText(before, ownText);
  await checkPost(context, before, [message]);
  await requireFilesKept(context, message.files);
  const usesUp = isPool && takesTurn;
  return {
    after: before,
    warnings: [],
    write: {
      kind: "send",
      id,
      requestKey,
      ownText,
      templateMessageId: entry?.id ?? null,
      // `{count}` moves on with a pool's message. An unconfirmed run has been counted already.
      counted: again ? again.counted && again.status !== "unconfirmed" : usesUp,
      expected: {
        id,
        revision,
        status,
        unusedMessageId: (usesUp && entry?.id) || null,
        ...(again && { unusedKey: requestKey }),
      },
    },
    releases: [],
  };
}
