// What an edit changed, for the log channel. It never quotes a message: whoever reads the log may not be meant to see it.

import type { Instant } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import { listed, timestamp, truncate } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Columns } from "../../db/announcements/writes.ts";
import type { Message } from "../../message/message.ts";
import { changedOptions, describeOptions, showOptions } from "../../message/option-values.ts";
import { POST_OPTIONS } from "../../message/post-options.ts";
import { describePeriod, describeSchedule, scheduleText } from "../../time/describe/describe.ts";
import { describeDuration } from "../../time/describe/duration.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import { postAt } from "../../time/edit/exceptions.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import type { PostChange } from "./single-post.ts";

export function describeDifferences(
  before: Announcement,
  set: Columns,
  now: Instant,
  posts: readonly PostChange[] = [],
): string {
  const differs = <Key extends keyof Columns & keyof Announcement>(key: Key): boolean =>
    set[key] !== undefined && canonicalJson(set[key]) !== canonicalJson(before[key]);
  const fromTo = <Value>(
    name: string,
    was: Value,
    is: Value | undefined,
    words: (value: Value) => string,
  ): string | false =>
    is !== undefined && words(was) !== words(is) && `${name} from ${words(was)} to ${words(is)}`;
  const { message, schedule, options } = set;
  const parts = [
    fromTo("channel", before.channelId, set.channelId, (id) => `<#${id}>`),
    fromTo("time", before.schedule, schedule, timeWords),
    posts.length === 0 &&
      schedule?.rule.kind === "interval" &&
      fromTo("next post", before.nextRunAt, set.nextRunAt, (at) => (at ? timestamp(at) : "none")),
    fromTo("end", before.schedule, schedule, ({ endsAt }) => (endsAt ? timestamp(endsAt) : "never")),
    ...posts.slice(0, 5).map((post) => postWords(before, post)),
    schedule && breakWords(before.schedule, schedule, now),
    fromTo("number of posts", before.maxSends, set.maxSends, (count) => String(count ?? "no limit")),
    fromTo("late limit", before.lateLimitMs, set.lateLimitMs, (ms) => (ms ? describeDuration(ms) : "none")),
    fromTo(
      "settings",
      before.options,
      options,
      (each) => describeOptions(showOptions(each)).join(" and ") || "none",
    ),
    options &&
      changedOptions(showOptions(before.options), showOptions(options))
        .flatMap((name) => (POST_OPTIONS[name].words ? [] : `new ${POST_OPTIONS[name].label.toLowerCase()}`))
        .join("; "),
    differs("webhookId") && (set.webhookId ? "now through a webhook" : "no longer through its webhook"),
    differs("templateId") && (set.templateId ? "now from a template" : "no longer from its template"),
    ...(message ? messageParts(before.message, message) : []),
  ];
  return parts.filter(Boolean).join("; ");
}

function timeWords(schedule: Schedule): string {
  const { rule, zone, startsAt } = schedule;
  if (rule.kind === "once") return timestamp(rule.at);
  // An event's name may be hidden too.
  if (rule.kind === "event") return scheduleText(schedule);
  return `${truncate(describeSchedule(schedule), 200)} (${zone})${startsAt ? `, starting ${timestamp(startsAt, "D")}` : ""}`;
}

function breakWords(old: Schedule, fresh: Schedule, since: Instant): string {
  const kept = comingBreaks(fresh, since).map(({ from }) => from);
  const ended =
    old.zone === fresh.zone ? comingBreaks(old, since).filter(({ from }) => !kept.includes(from)) : [];
  return ended.map((each) => `no break ${describePeriod(each, old.zone)}`).join("; ");
}

function postWords({ schedule }: Announcement, { from, to, text, putBack }: PostChange): string {
  const was = postAt(schedule, from)?.to;
  if (putBack) return `the post of ${timestamp(was ?? from)} put back`;
  const changes = [
    to === from && was !== from && "put back",
    to !== undefined && to !== from && to !== was && `moved to ${timestamp(to)}`,
    typeof text === "string" && "given its own text",
  ];
  return `the post of ${timestamp(was ?? from)} ${listed(changes.filter((each) => each !== false)) || (text === null ? "has the usual text again" : "left as it was")}`;
}

function messageParts(was: Message, is: Message): string[] {
  const names = {
    content: "text",
    embeds: "embeds",
    buttons: "buttons",
    layout: "layout",
    poll: "poll",
    files: "files",
  };
  const [old, fresh] = [new Map(Object.entries(was)), new Map(Object.entries(is))];
  return Object.entries(names).flatMap(([key, name]) =>
    canonicalJson(old.get(key)) === canonicalJson(fresh.get(key)) ? [] : `new ${name}`,
  );
}
