// Posting by hand, beside the schedule. It does not move the schedule, or a rotation that loops.

import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Run } from "../../db/runs/history.ts";
import { findLastRun, UNSENT } from "../../db/runs/history.ts";
import type { Message } from "../../message/message.ts";
import { requireFilesKept } from "../files/files.ts";
import { requireMessageLeft } from "../posts/pool.ts";
import type { Post } from "../posts/posts-of.ts";
import { postsOf, withOwnText } from "../posts/posts-of.ts";
import { nextTurn } from "../posts/shown.ts";
import { messagesLeft } from "../posts/standing.ts";
import type { Proposal, Sending } from "./change.ts";
import { templateOf } from "./check-result.ts";
import { EDITABLE } from "./edit.ts";
import { requireReadable, requireStatus } from "./find.ts";

export interface Chosen {
  message: Message;
  ownText: string | null;
  /** Which message of its template that is, from 1, and its id. */
  entry: number | undefined;
  templateMessageId: number | null;
  /** It is a message that a pool has yet to use. */
  takesTurn: boolean;
}

/** The message that stands for a run that did not get through, or for a coming post. Else it is the next in line. */
export async function chooseMessage(
  context: Context,
  of: Announcement,
  { run, post }: { run?: Run | undefined; post?: Pick<Post, "entry" | "ownText"> | undefined },
): Promise<Chosen> {
  const ownText = (run ?? post)?.ownText ?? null;
  if (ownText !== null) {
    const message = withOwnText(of, ownText);
    return { message, ownText, entry: undefined, templateMessageId: null, takesTurn: false };
  }
  const { messages = [] } = (await templateOf(context, of)) ?? {};
  // A pool posts no message twice, so where the run's own was removed, or went back when it was missed, it takes the next.
  const wentBack = run?.status === "missed" && messagesLeft(of) !== null;
  const kept = wentBack ? 0 : messages.findIndex(({ id }) => id === run?.templateMessageId) + 1;
  const entry = kept || (post?.entry ?? (await nextTurn(context, of)).entry);
  const { id = null, message = of.message } = messages[(entry ?? 1) - 1] ?? {};
  return { message, ownText, entry, templateMessageId: id, takesTurn: !kept };
}

/** Each run that did not get through can be sent `again` once, however often that is asked for. */
export async function proposeSend(
  context: Context,
  before: Announcement,
  sending: Sending,
): Promise<Proposal> {
  const { id, revision, status } = before;
  requireStatus(before, EDITABLE, "sent");
  requireReadable(before);
  await requireOn(context);
  if (sending.again?.isSentAgain) {
    throw new Refusal(`That post has been sent again already. See \`/announce history id: ${id}\`.`, {
      kind: "conflict",
    });
  }
  const post = sending.again ? undefined : postToSend(context, before, sending);
  const chosen = await chooseMessage(context, before, { run: sending.again, post });
  const { message, ownText, entry, templateMessageId, takesTurn } = chosen;
  if (takesTurn) requireMessageLeft(before);
  if (sending.entry !== undefined && sending.entry !== entry) {
    throw new Refusal(`#${id} has moved on to another message meanwhile, so nothing was sent.`, {
      kind: "overtaken",
    });
  }

  // Only what goes out now is checked, and not the texts of other posts.
  await checkPost(context, before, [message]);
  await requireFilesKept(context, message.files);
  const usesUp = messagesLeft(before) !== null && takesTurn;
  const again = sending.again ?? (await unsentAlike(context, before, chosen));
  return {
    after: before,
    warnings: [],
    sends: { message, entry },
    write: {
      kind: "send",
      id,
      requestKey: context.requestKey,
      againOf: again?.id ?? null,
      ownText,
      templateMessageId,
      // `{count}` moves on with a pool's message. An unconfirmed run has been counted already.
      counted: again ? again.counted && again.status !== "unconfirmed" : usesUp,
      expected: {
        id,
        revision,
        status,
        unusedMessageId: (usesUp && templateMessageId) || null,
        againOf: again?.id,
      },
    },
    releases: [],
  };
}

function postToSend({ now }: Context, of: Announcement, { at }: Sending): Post | undefined {
  const [post] = postsOf(of, { now, from: at, limit: 1 });
  if (at === undefined || post?.at === at) return post;
  const cause = at <= now ? "has fallen due meanwhile" : "is not planned";
  throw new Refusal(`The post of ${timestamp(at)} ${cause}, so nothing was sent.`, { kind: "overtaken" });
}

/** Where the last run did not get through, to send its message by hand is to send it again. Else both could be done. */
async function unsentAlike({ db }: Context, of: Announcement, chosen: Chosen): Promise<Run | undefined> {
  const last = await findLastRun(db, { guildId: of.guildId, announcementId: of.id, sight: undefined });
  const isAlike = last?.ownText === chosen.ownText && last.templateMessageId === chosen.templateMessageId;
  return isAlike && UNSENT.includes(last.status) && !last.isSentAgain ? last : undefined;
}
