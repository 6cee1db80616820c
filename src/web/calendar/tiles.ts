// Which of a day's entries there is room for, and where.
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../base/instant.ts";
import type { Wall } from "../shell/format.ts";
import { type Entry, repeats, standingOf } from "./entries.ts";

export const SLOT_MS = 30 * MINUTE_MS;
const ABOVE_THE_HOURS = 3;
const MORNING_MS = 8 * HOUR_MS;

/** One entry, which is `tall` where there is room for a second line of its text, or several entries as one. */
export type Tile = { start: Wall; allDay?: boolean } & (
  | { entry: Entry; tall: boolean }
  | { entries: Entry[]; text: string }
);

/** How many tiles fit in a day, and how many tall ones. */
export interface Room {
  short: number;
  tall: number;
}

/** In a crowded day, what happens every day gives way to what does not. */
function routine(entry: Entry): number {
  if ("event" in entry) return 1;
  const { look, word } = standingOf(entry);
  if (look === "trouble") return 0;
  if (entry.post.folded || look === "paused" || look === "sent") return 3;
  return repeats(entry.of) && !word ? 2 : 1;
}

function fitted(entries: Entry[], room: Room, allDay: boolean): Tile[] {
  return [...Map.groupBy(entries, ({ day }) => day)].flatMap(([day, all]) => {
    const isCrowded = all.length > room.short;
    const ranks = isCrowded ? [...Map.groupBy(all, routine)].sort(([a], [b]) => a - b) : [];
    const ranked = ranks.flatMap(([, alike]) => alike);
    const shown = isCrowded ? ranked.slice(0, room.short - 1).sort((a, b) => a.at - b.at) : all;
    const rest = ranked.slice(room.short - 1);
    const tiles = shown.map(
      (entry): Tile => ({ start: entry.wall, allDay, entry, tall: all.length <= room.tall }),
    );
    const start = day * DAY_MS;
    return rest.length > 0
      ? [...tiles, { start, allDay, entries: rest, text: `+${rest.length} more` }]
      : tiles;
  });
}

export function monthTiles(entries: Entry[], room: Room): Tile[] {
  return fitted(entries, room, false);
}

/** Each sits in its half hour. A repeat that runs all day goes above the hours. */
export function weekTiles(entries: Entry[], sideBySide: number): Tile[] {
  const isAllDay = (entry: Entry): boolean => "post" in entry && Boolean(entry.post.folded);
  const timed = entries.filter((entry) => !isAllDay(entry));
  const slots = Map.groupBy(timed, ({ wall }) => wall - (wall % SLOT_MS));
  return [
    ...fitted(entries.filter(isAllDay), { short: ABOVE_THE_HOURS, tall: 0 }, true),
    ...[...slots].flatMap(([start, all]): Tile[] => {
      if (all.length > sideBySide) return [{ start, entries: all, text: `${all.length} posts` }];
      const tall = !slots.has(start + SLOT_MS) && (start + SLOT_MS) % DAY_MS > 0;
      return all.map((entry) => ({ start, entry, tall }));
    }),
  ];
}

/** The time of day at which the week opens: the one from which a window of `shownMs` holds the most, from the morning if that will do. */
export function busiestFrom(tiles: Tile[], shownMs: number): number {
  const times = tiles.flatMap(({ start, allDay }) => (allDay ? [] : start % DAY_MS));
  const held = (from: number): number => times.filter((time) => time >= from && time < from + shownMs).length;
  const starts = [MORNING_MS, ...times.map((time) => Math.max(0, time - SLOT_MS)).sort((a, b) => a - b)];
  return starts.reduce((best, from) => (held(from) > held(best) ? from : best));
}
