// Posts and Discord's events, in the one shape that the views draw.
import { DAY_MS, type Instant } from "../../base/instant.ts";
import type { Day } from "../../time/clock/calendar.ts";
import type { AgendaJson, BriefJson, EventJson, PostJson } from "../client/types.ts";
import type { App } from "../shell/context.ts";
import { type Wall, wallOf } from "../shell/format.ts";
import type { IconName } from "../ui/icon.tsx";
import { titleOf } from "./title.ts";

interface Placed {
  key: string;
  at: Instant;
  wall: Wall;
  day: Day;
  title: string;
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
  return repeats(of) ? { look: "coming", icon: "repeat" } : STANDINGS.scheduled;
}

export function canMove(entry: Entry): entry is PostEntry {
  if ("event" in entry) return false;
  return entry.post.status === "scheduled" && !entry.post.folded && !entry.of.event;
}

/** How a post is asked for: a coming one by its usual time, and one that has fallen due by its run. */
export function nameOf({ at, moved_from, run_id, status }: PostJson): { from?: string; run?: number } {
  return run_id && status !== "skipped" ? { run: run_id } : { from: moved_from ?? at };
}

function placed(zone: string, key: string, time: string): Omit<Placed, "title"> {
  const at = Date.parse(time);
  const wall = wallOf(at, zone);
  return { key, at, wall, day: Math.floor(wall / DAY_MS) };
}

export function entryOf(app: App, of: BriefJson, post: PostJson): PostEntry {
  const place = placed(app.zone, `${of.id}:${post.at}:${post.run_id ?? post.status}`, post.at);
  const title = titleOf(app, of, { summary: post.summary, at: place.at, count: post.count });
  return { ...place, title, post, of, channelId: post.channel_id ?? of.channel_id };
}

export function entriesOf(app: App, agenda: AgendaJson | undefined, events: EventJson[] = []): Entry[] {
  const briefs = new Map(agenda?.announcements.map((each) => [each.id, each]));
  const posts = (agenda?.posts ?? []).flatMap((post): Entry[] => {
    const of = briefs.get(post.announcement_id);
    return of ? [entryOf(app, of, post)] : [];
  });
  const held = events.map((event) => ({
    ...placed(app.zone, `${event.id}:${event.at}`, event.at),
    title: event.name,
    event,
  }));
  return [...held, ...posts].sort((a, b) => a.at - b.at);
}

/** It stays the same when a post is moved, skipped or sent, so that the focus can stay with it. */
export function focusName(entry: Entry): string {
  return "event" in entry ? entry.key : `${entry.of.id}:${entry.post.moved_from ?? entry.post.at}`;
}
