import type { RecordJson } from "../../api/schemas/runs.ts";
import { type Instant, SECOND_MS } from "../../base/instant.ts";
import { showNames } from "../../message/names.ts";
import { fillText, type RunFacts } from "../../message/variables.ts";
import type { BriefJson, EventJson, ServerJson } from "../client/types.ts";
import { directoryOf } from "../editor/names.ts";
import { type App, channelName } from "../shell/context.ts";
import { moment } from "../shell/format.ts";

/** What a post's variables are filled in with. A reminder's event is known only by its name and its link. */
export function factsOf(
  server: ServerJson,
  { timezone, event }: Pick<BriefJson, "timezone" | "event">,
  dueAt: Instant = Date.now(),
  count = 1,
): RunFacts {
  const facts = { dueAt, zone: timezone ?? server.timezone, count, language: server.language };
  if (!event) return facts;
  const { name, url: link, lead } = event;
  const startsAt = dueAt + lead * SECOND_MS;
  return {
    ...facts,
    event: { name, link, startsAt, place: "its place", interestedCount: 0, pingUserIds: [] },
  };
}

export function recordedFacts(
  { timezone: zone, count, language, event }: NonNullable<RecordJson["record"]>,
  dueAt: Instant,
): RunFacts {
  return {
    dueAt,
    zone,
    count,
    language,
    event: event && {
      ...event,
      link: event.url,
      startsAt: Date.parse(event.starts_at),
      interestedCount: event.interested,
      pingUserIds: [],
    },
  };
}

/** A summary with names for its tags, and no escapes. */
export function plainWords({ server, zone }: App, summary: string): string {
  if (!/[<\\]/.test(summary)) return summary;
  return showNames(summary, directoryOf(server), { forReading: true })
    .replace(/<t:(\d{1,12})(?::\w)?>/g, (_, seconds: string) => moment(Number(seconds) * SECOND_MS, zone))
    .replace(/<a?(:\w+:)\d+>/g, "$1")
    .replace(/<(#|@&|@!?)\d+>/g, (_, sign: string) => ({ "#": "#channel", "@&": "@role" })[sign] ?? "@member")
    .replace(/\\(.)/g, "$1");
}

/** For a post whose number is not known, as a skipped one's is not. */
export function uncounted(text: string): string {
  return text.replace(/(?<!\{)\{count\}/gi, "…");
}

/** What to know an announcement by, or one of its posts. */
export function titleOf(
  app: App,
  of: BriefJson,
  post: { summary?: string | undefined; at?: Instant; count?: number | undefined } = {},
): string {
  if (of.event) return `Reminder: ${of.event.name}`;
  const words = plainWords(app, post.summary ?? of.summary) || `#${of.id}`;
  if (!words.includes("{")) return words;
  return fillText(post.count ? words : uncounted(words), factsOf(app.server, of, post.at, post.count));
}

export function placeOf(server: ServerJson, { channel_id, location }: EventJson): string | null {
  return channel_id ? channelName(server, channel_id) : location;
}
