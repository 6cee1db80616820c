// The simple controls only write words, which the API reads as it reads any others.
import { DAY_MS } from "../../base/instant.ts";
import {
  daysInMonth,
  longDate,
  ordinal,
  partsOf,
  weekdayName,
  weekdayOf,
} from "../../time/clock/calendar.ts";
import { type Wall, wallText } from "../shell/format.ts";

const NTH = ["first", "second", "third", "fourth", "last"];

/** Its place among the repeats. */
export const DAILY = 1;

export interface Choice {
  /** Completes "every …". Empty for one post. */
  days: string;
  label: string;
}

/** The repeats that suit a first post on this day. */
export function repeatsFrom(wall: Wall): Choice[] {
  const day = Math.floor(wall / DAY_MS);
  const { year, month, date } = partsOf(day);
  const weekday = weekdayName(weekdayOf(day));
  const nth = date + 7 > daysInMonth(year, month) ? "last" : NTH[Math.floor((date - 1) / 7)];
  return [
    { days: "", label: "Does not repeat" },
    { days: "day", label: "Every day" },
    { days: "weekday", label: "Every weekday" },
    { days: weekday, label: `Every ${weekday}` },
    { days: `2 weeks on ${weekday}`, label: `Every other ${weekday}` },
    { days: `month on the ${ordinal(date)}`, label: `Monthly on the ${ordinal(date)}` },
    { days: `month on the ${nth} ${weekday}`, label: `Monthly on the ${nth} ${weekday}` },
  ];
}

export function ruleWords(wall: Wall, repeat: number): string {
  const [, time] = wallText(wall).split("T");
  const days = repeatsFrom(wall)[repeat]?.days;
  return days ? `every ${days} at ${time}` : `${longDate(Math.floor(wall / DAY_MS))} at ${time}`;
}

export function whenWords(wall: Wall, repeat: number, until: string): string {
  const bounds = repeat > 0 ? ` starting ${wallText(wall).slice(0, 10)}${until && ` until ${until}`}` : "";
  return ruleWords(wall, repeat) + bounds;
}
