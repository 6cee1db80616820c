// https://www.rfc-editor.org/rfc/rfc5545

import { type Instant, SECOND_MS } from "../../base/instant.ts";
import { summarize } from "../../message/summary.ts";
import { fillText } from "../../message/variables.ts";
import type { PostOf } from "../posts/shown.ts";
import { shown } from "../posts/shown.ts";
import type { Exported } from "./exportable.ts";

const MAX_LINE_OCTETS = 75;
const SUMMARY_CHARACTERS = 80;
const DESCRIPTION_CHARACTERS = 300;

/** Each run is an event of its own, in UTC, since RRULE treats clock changes and short months differently. */
export function writeCalendar(posts: readonly PostOf<Exported>[], description: string, now: Instant): string {
  const head = [
    "BEGIN:VCALENDAR",
    "VERSION:2.0",
    "PRODID:-//Bellman//Announcements//EN",
    "X-WR-CALNAME:Announcements",
    textLine("X-WR-CALDESC", description),
  ];
  return [...head, ...posts.flatMap((post) => eventOf(post, now)), "END:VCALENDAR", ""].join("\r\n");
}

function eventOf(post: PostOf<Exported>, now: Instant): string[] {
  const { guildId, id, kind, revision, channel } = post.of;
  const { message, facts } = shown(post);
  const words = (limit: number): string => fillText(summarize(message, limit), facts);
  return [
    "BEGIN:VEVENT",
    // A post that is moved stays the same event.
    `UID:${guildId}-${id}${kind === "once" ? "" : `-${Math.floor(post.from / SECOND_MS)}`}@bellman`,
    `DTSTART:${utc(post.at)}`,
    textLine("SUMMARY", words(SUMMARY_CHARACTERS)),
    textLine("DESCRIPTION", `Announcement #${id}:\n${words(DESCRIPTION_CHARACTERS)}`),
    `DTSTAMP:${utc(now)}`,
    `SEQUENCE:${revision}`,
    textLine("LOCATION", `#${channel.name ?? channel.id}`),
    "TRANSP:TRANSPARENT",
    "END:VEVENT",
  ];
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
