// https://www.rfc-editor.org/rfc/rfc5545
import { type Instant, SECOND_MS } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { summarize } from "../../message/summary.ts";

const MAX_LINE_OCTETS = 75;
const SUMMARY_CHARACTERS = 80;
const DESCRIPTION_CHARACTERS = 300;

export interface CalendarEntry {
  announcement: Announcement;
  channelName: string | undefined;
  runs: readonly Instant[];
}

/** Each run is an event of its own, in UTC, since RRULE treats clock changes and short months differently. */
export function writeCalendar(entries: readonly CalendarEntry[], description: string, now: Instant): string {
  const head = [
    "BEGIN:VCALENDAR",
    "VERSION:2.0",
    "PRODID:-//Bellman//Announcements//EN",
    "X-WR-CALNAME:Announcements",
    textLine("X-WR-CALDESC", description),
  ];
  return [...head, ...entries.flatMap((entry) => eventsOf(entry, now)), "END:VCALENDAR", ""].join("\r\n");
}

function eventsOf({ announcement, channelName, runs }: CalendarEntry, now: Instant): string[] {
  const { guildId, id, kind, revision, channelId, message, templateId, schedule } = announcement;
  const words = (text: string | undefined): string => {
    const post = text === undefined ? message : { ...message, content: text };
    const source = templateId === null || text !== undefined ? "" : ", from a template that begins";
    return [
      textLine("SUMMARY", summarize(post, SUMMARY_CHARACTERS)),
      textLine("DESCRIPTION", `Announcement #${id}${source}:\n${summarize(post, DESCRIPTION_CHARACTERS)}`),
    ].join("\r\n");
  };
  const usual = words(undefined);
  const shared = [
    `DTSTAMP:${utc(now)}`,
    `SEQUENCE:${revision}`,
    textLine("LOCATION", `#${channelName ?? channelId}`),
    "TRANSP:TRANSPARENT",
  ].join("\r\n");
  return runs.map((at) => {
    const { from = at, text } = schedule.exceptions?.find(({ to }) => to === at) ?? {};
    // A post that is moved stays the same event.
    const uid = `${guildId}-${id}${kind === "once" ? "" : `-${Math.floor(from / SECOND_MS)}`}@bellman`;
    const own = text === undefined ? usual : words(text);
    return `BEGIN:VEVENT\r\nUID:${uid}\r\nDTSTART:${utc(at)}\r\n${own}\r\n${shared}\r\nEND:VEVENT`;
  });
}

function utc(at: Instant): string {
  return new Date(at).toISOString().replace(/[-:]|\.\d+/g, "");
}

function textLine(name: string, text: string): string {
  const escaped = text
    .replace(/[\\;,]/g, "\\$&")
    .replaceAll("\n", "\\n")
    .replace(/\p{Cc}/gu, "");
  return fold(`${name}:${escaped}`);
}

/** By octets of UTF-8, and never within a character. A continuation's space counts. */
function fold(line: string): string {
  const encoder = new TextEncoder();
  const room = new Uint8Array(MAX_LINE_OCTETS - " ".length);
  const pieces: string[] = [];
  for (let rest = line; rest !== ""; ) {
    const { read } = encoder.encodeInto(rest, room);
    pieces.push(rest.slice(0, read));
    rest = rest.slice(read);
  }
  return pieces.join("\r\n ");
}
