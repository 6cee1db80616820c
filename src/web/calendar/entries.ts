// Posts and Discord's events, in the one shape that the views draw.

import { DAY_MS, type Instant } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";
import type { Day } from "../../time/clock/calendar.ts";
import type { AgendaJson, BriefJson, EventJson, PostJson } from "../client/types.ts";
import type { App } from "../shell/context.ts";
import { type Wall, wallOf } from "../shell/format.ts";
import type { IconName } from "../ui/icon.tsx";
import { titleOf } from "./title.ts";

interface Placed {
  at: Instant;
  wall: Wall;
  day: Day;
}

export type PostEntry = Placed & { post: PostJson; of: BriefJson; channelId: string };
export type Entry = PostEntry | (Placed & { event: EventJson });

export interface Standing {
  look: "coming" | "paused" | "off" | "sent" | "trouble" | "event";
  /** Left out for a post that is simply scheduled. */
  word?: string;
  icon?: IconName;
}

const STANDINGS: Record<PostJson["status"], Standing> = {
  scheduled: { look: "coming" },
  pending: { look: "coming", word: "Being posted", icon: "send" },
  paused: { look: "paused", word: "Paused", icon: "pause" },
  skipped: { look: "off", word: "Skipped", icon: "skip" },
  cancelled: { look: "off", word: "Cancelled", icon: "stop" },
  sent: { look: "sent", word: "Posted", icon: "check" },
  missed: { look: "trouble", word: "Missed", icon: "alert" },
  failed: { look: "trouble", word: "Failed", icon: "alert" },
  unconfirmed: { look: "trouble", word: "Unconfirmed", icon: "alert" },
};

const REPEATING: Standing = { look: "coming", icon: "repeat" };

export function repeats({ schedule_type, event }: BriefJson): boolean {
  return schedule_type === "recurring" && !event;
}

export function standingOf(entry: Entry): Standing {
  if ("event" in entry) return { look: "event", word: "Discord event", icon: "event" };
  const { post, of } = entry;
  if (post.sent_again) return { look: "sent", word: "Sent again", icon: "send" };
  if (post.status !== "scheduled") return STANDINGS[post.status];
  if (post.moved_from) return { look: "coming", word: "Moved", icon: "move" };
  if (post.content !== undefined) return { look: "coming", word: "Own text", icon: "edit" };
  return repeats(of) ? REPEATING : STANDINGS.scheduled;
}

export function canMove(entry: Entry): entry is PostEntry {
  if ("event" in entry) return false;
  return entry.post.status === "scheduled" && !entry.post.folded && !entry.of.event;
}

/** How a post is asked for: a coming one by its usual time, and one that has fallen due by its run. */
export function nameOf({ at, moved_from, run_id, status }: PostJson): { from?: string; run?: number } {
  return run_id && status !== "skipped" ? { run: run_id } : { from: moved_from ?? at };
}

function placed(zone: string, at: Instant): Placed {
  const wall = wallOf(at, zone);
  return { at, wall, day: Math.floor(wall / DAY_MS) };
}

export function entryOf({ zone }: App, of: BriefJson, post: PostJson): PostEntry {
  return { ...placed(zone, Date.parse(post.at)), post, of, channelId: post.channel_id ?? of.channel_id };
}

export function postEntries(app: App, agenda: AgendaJson | undefined): PostEntry[] {
  const { announcements = [], posts = [], packed = [] } = agenda ?? {};
  const briefs = new Map(announcements.map((each) => [each.id, each]));
  const entries = posts.flatMap((post) => {
    const of = briefs.get(post.announcement_id);
    return of ? entryOf(app, of, post) : [];
  });
  // There can be thousands of these, and many fall on the same times.
  const timeOf = memo(5000, (at: Instant) => ({ ...placed(app.zone, at), text: new Date(at).toISOString() }));
  for (const { announcement_id, count: first, gaps_ms } of packed) {
    const of = briefs.get(announcement_id);
    if (!of) continue;
    let [at, count] = [0, first];
    for (const gapMs of gaps_ms) {
      at += gapMs;
      const { wall, day, text } = timeOf(at);
      const post = { announcement_id, at: text, status: "scheduled", count: count++ } as const;
      entries.push({ at, wall, day, post, of, channelId: of.channel_id });
    }
  }
  return entries;
}

export function eventEntries({ zone }: App, events: EventJson[] = []): Entry[] {
  return events.map((event) => ({ ...placed(zone, Date.parse(event.at)), event }));
}

/** These are worked out only for the entries that are drawn, which can be one in a hundred. */
export function keyOf(entry: Entry): string {
  return "event" in entry
    ? `${entry.event.id}:${entry.at}`
    : `${entry.of.id}:${entry.at}:${entry.post.run_id}`;
}

export function entryTitle(app: App, entry: Entry): string {
  if ("event" in entry) return entry.event.name;
  return titleOf(app, entry.of, { summary: entry.post.summary, at: entry.at, count: entry.post.count });
}

/** It stays the same when a post is moved, skipped or sent, so that the focus can stay with it. */
export function focusName(entry: Entry): string {
  return "event" in entry ? keyOf(entry) : `${entry.of.id}:${entry.post.moved_from ?? entry.post.at}`;
}

export const EVENTS = "events";

/** The tick in the sidebar that hides it. */
export function filterOf(entry: Entry): string {
  return "event" in entry ? EVENTS : entry.channelId;
}
