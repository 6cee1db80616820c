import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import type { Brief } from "../../db/agenda.ts";
import { eventLink, type GuildEvent } from "../../discord/events.ts";
import { messageLink } from "../../discord/messages.ts";
import type { AgendaPost } from "../../features/posts/agenda.ts";
import { checkRange, FOLD_ABOVE, type Range } from "../../features/posts/agenda.ts";
import { startOfDay } from "../../time/clock/wall-clock.ts";
import { readDayOrTime } from "../../time/read/read.ts";
import { reworded } from "../wording.ts";
import { countJson, described, flag, showTime, text, timeJson } from "./common.ts";
import { showSummary } from "./message.ts";
import { runJson } from "./runs.ts";
import { briefJson, showBrief } from "./scheduled.ts";
import { readingIn, zoneField } from "./timing.ts";

export const rangeQuery = v.object({
  from: described(text, "A date, or an ISO 8601 time"),
  to: described(text, "The last date, or the first time that is left out"),
  timezone: v.optional(described(zoneField, "Of those, and of the days. The server's by default")),
});

export const agendaQuery = v.object({
  ...rangeQuery.entries,
  fold: v.optional(described(flag, `Give a repeat with over ${FOLD_ABOVE} posts in a day as one`), false),
  pack: v.optional(
    described(flag, "Give the coming posts that have only a time and a count in `packed`"),
    false,
  ),
  others: v.optional(
    described(flag, "False leaves out the active announcements that post only after the range"),
    true,
  ),
});

const about = <T>(
  schema: v.GenericSchema<T>,
  words: string,
): v.OptionalSchema<v.GenericSchema<T>, undefined> => v.optional(v.pipe(schema, v.description(words)));

/** What would only repeat its announcement is left out, since a month can hold thousands of these. */
export const postJson = v.object({
  announcement_id: countJson,
  at: timeJson,
  status: v.picklist(["scheduled", "paused", ...runJson.entries.status.options]),
  folded: about(v.boolean(), "It stands for all of its day's posts with this status"),
  count: about(countJson, "What {count} is filled in with"),
  moved_from: v.optional(timeJson),
  content: about(v.string(), "A text of its own"),
  entry: about(countJson, "Which message of its template it is, from 1"),
  summary: about(v.string(), "Where that is not its announcement's"),
  channel_id: about(v.string(), "Where that is not its announcement's"),
  run_id: v.optional(countJson),
  reason: v.optional(v.string()),
  sent_again: about(v.boolean(), "It did not get through, and has been sent again"),
  message_url: v.optional(v.string()),
});

export const agendaJson = v.object({
  from: timeJson,
  to: timeJson,
  timezone: v.string(),
  posts: v.array(postJson),
  packed: about(
    v.array(v.object({ announcement_id: countJson, count: countJson, gaps_ms: v.array(countJson) })),
    "Posts in a row, from the one with this count on. Each gap is from the post before, and the first from 1970",
  ),
  announcements: v.array(briefJson),
  open: countJson,
  hidden: countJson,
});

export const troubleJson = v.object({
  kind: v.picklist(["failed", "unconfirmed", "paused"]),
  announcement: briefJson,
  run_id: v.nullable(countJson),
  at: v.nullable(timeJson),
  reason: v.nullable(v.string()),
  post: v.optional(postJson),
});

export const eventJson = v.object({
  id: v.string(),
  name: v.string(),
  description: v.nullable(v.string()),
  at: timeJson,
  channel_id: v.nullable(v.string()),
  location: v.nullable(v.string()),
  interested: countJson,
  url: v.string(),
});

export type PostJson = v.InferOutput<typeof postJson>;
export type AgendaJson = v.InferOutput<typeof agendaJson>;
type Packed = NonNullable<AgendaJson["packed"]>[number];
export type TroubleJson = v.InferOutput<typeof troubleJson>;
export type EventJson = v.InferOutput<typeof eventJson>;

export async function readRange(context: Context, query: v.InferOutput<typeof rangeQuery>): Promise<Range> {
  const reading = await readingIn(context, query);
  const { zone } = reading;
  const { at, wholeDay } = readDayOrTime(query.to, reading, "to");
  const to = wholeDay === undefined ? at : startOfDay(wholeDay + 1, zone);
  const range = { from: readDayOrTime(query.from, reading, "from").at, to, zone };
  checkRange(range);
  return range;
}

export function showPost(post: AgendaPost): PostJson {
  const { of, run, from, at, status, folded, count, ownText, entry, message, channelId } = post;
  const isUnknownTurn = !message && of.rotation && of.rotation.size > 1;
  const isUsual = !of.templateId && message?.content === of.message.content;
  return {
    announcement_id: of.id,
    at: showTime(at),
    status,
    folded,
    count,
    moved_from: from === at ? undefined : showTime(from),
    content: ownText,
    entry,
    summary: isUnknownTurn ? of.rotation?.name : isUsual ? undefined : message && showSummary(message),
    channel_id: channelId === of.channelId ? undefined : channelId,
    run_id: run?.id,
    reason: run?.reason ? reworded(run.reason) : undefined,
    sent_again: run?.isSentAgain || undefined,
    message_url: run?.post ? messageLink(of.guildId, run.post.channelId, run.post.messageId) : undefined,
  };
}

/** A month of daily repeats is thousands of posts that differ only in their time. Packed, they take a tenth of the room. */
export function packPosts(all: readonly AgendaPost[]): Pick<AgendaJson, "posts" | "packed"> {
  const [posts, packed]: [PostJson[], Packed[]] = [[], []];
  const open = new Map<number, { row: Packed; lastAt: Instant }>();
  for (const post of all) {
    const { of, from, at, status, folded, count, ownText } = post;
    if (status !== "scheduled" || !count || folded || from !== at || ownText !== undefined || of.templateId) {
      posts.push(showPost(post));
      continue;
    }
    let last = open.get(of.id);
    if (!last || last.row.count + last.row.gaps_ms.length !== count) {
      last = { row: { announcement_id: of.id, count, gaps_ms: [] }, lastAt: 0 };
      open.set(of.id, last);
      packed.push(last.row);
    }
    last.row.gaps_ms.push(at - last.lastAt);
    last.lastAt = at;
  }
  return { posts, packed };
}

export function showTrouble(
  { of: announcement, post }: { of: Brief; post?: AgendaPost },
  now: Instant,
): TroubleJson {
  const run = post?.run;
  const reason = run ? run.reason : announcement.trouble;
  return {
    kind: run ? (run.status === "failed" ? "failed" : "unconfirmed") : "paused",
    announcement: showBrief(announcement, now),
    run_id: run?.id ?? null,
    at: run ? showTime(run.dueAt) : null,
    reason: reason && reworded(reason),
    post: post && showPost(post),
  };
}

export function showEvent({ event, at }: { event: GuildEvent; at: Instant }): EventJson {
  const { id, name, description, venue, interestedCount: interested } = event;
  const { channelId: channel_id, location } = venue;
  return { id, name, description, at: showTime(at), channel_id, location, interested, url: eventLink(event) };
}
