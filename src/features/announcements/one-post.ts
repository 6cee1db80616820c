// One post as it stands now, with its announcement. Read together, they are what a person's next change is about.

import type { Context } from "../../access/context.ts";
import { canSee } from "../../access/sight.ts";
import { DAY_MS, type Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findUndos } from "../../db/announcements/read.ts";
import type { RecordedRun } from "../../db/runs/history.ts";
import { findLastRun, findRun } from "../../db/runs/history.ts";
import { postAt } from "../../time/edit/exceptions.ts";
import { timeOf } from "../../time/schedule/schedule.ts";
import type { AgendaPost } from "../posts/agenda.ts";
import { recorded } from "../posts/agenda.ts";
import type { Post } from "../posts/posts-of.ts";
import { postsLeftOut, postsOf } from "../posts/posts-of.ts";
import { isReadable, RESUMABLE_DAYS } from "../posts/standing.ts";
import { OPEN } from "./find.ts";
import { propose } from "./propose.ts";
import type { Chosen } from "./send.ts";
import { chooseMessage } from "./send.ts";

export interface OnePost {
  /** Undefined if it has no such post. */
  post: AgendaPost | undefined;
  run: RecordedRun | undefined;
  /** What it would post. Undefined if it cannot be read. */
  chosen: Chosen | undefined;
}

/** By its run, or by the time that its rule gives it. With neither, it is the next, or else the last. */
export async function readOnePost(
  context: Context,
  of: Announcement,
  { from, runId }: { from?: Instant | undefined; runId?: number | undefined },
): Promise<OnePost> {
  const { db, now } = context;
  // The one post of a one-time announcement is the same wherever it is moved.
  const named =
    from && of.kind !== "once" && isReadable(of) && (postAt(of.schedule, from) ?? { from, to: from });
  const at = named ? timeOf(named) : undefined;
  const coming = runId === undefined ? comingPost(of, at, now) : undefined;
  const scope = { guildId: of.guildId, announcementId: of.id, sight: undefined };
  const found = coming
    ? undefined
    : await (runId ? findRun(db, of.guildId, runId) : findLastRun(db, scope, at));
  const isShown = found?.announcementId === of.id && (await canSee(context, found.channelId, of.authorId));
  const run = isShown ? found : undefined;

  const own = coming && { ...coming, ownText: coming.ownText ?? (named ? named.text : undefined) };
  const chosen = isReadable(of) ? await chooseMessage(context, of, { run, post: own }) : undefined;
  const { count = null, entry = run?.templateMessageId ? chosen?.entry : undefined } = run?.snapshot ?? {};
  const past = run && recorded({ ...run, words: null, count, entry: entry ?? null }, of);
  return { post: own ? { ...own, of } : past, run, chosen };
}

function comingPost(of: Announcement, at: Instant | undefined, now: Instant): Post | undefined {
  if (!OPEN.includes(of.status) || !isReadable(of)) return undefined;
  if (at === undefined) return postsOf(of, { now, limit: 1 })[0];
  const span = { now, from: at, to: at + 1 };
  return [...postsOf(of, span), ...postsLeftOut(of, span)][0];
}

/** What Undo would take back, completing "#12 …". Undefined if the caller would be refused. */
export async function undoableDeed(context: Context, of: Announcement): Promise<string | undefined> {
  const { revision, sendCount, createdAt } = of;
  // To take back the scheduling is to cancel it, which is no longer an undo once it is in use.
  if (revision === 0 && (sendCount > 0 || context.now - createdAt > RESUMABLE_DAYS * DAY_MS))
    return undefined;
  try {
    await propose(context, { kind: "undo", revision }, of);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  return revision === 0
    ? "was scheduled."
    : ((await findUndos(context.db, [of])).get(of.id)?.deed ?? "was changed.");
}
