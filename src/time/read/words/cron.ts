import { Refusal } from "../../../base/refusal.ts";
import { code, listed, plural } from "../../../base/text.ts";
import { COMMON_YEAR, daysInMonth, modulo, ordinal } from "../../clock/calendar.ts";
import { isUsableCron } from "../../schedule/cron-pattern.ts";
import { MONTH, monthNumber, WEEKDAY, weekdayNumber } from "./vocabulary.ts";

const FORMAT =
  "A cron has five fields, `minute hour day-of-month month day-of-week`: `0 9 * * 1-5` is 09:00 on weekdays.";

const MACROS = new Map([
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"],
  ["@monthly", "0 0 1 * *"],
  ["@weekly", "0 0 * * 0"],
  ["@weekdays", "0 0 * * 1-5"],
  ["@weekends", "0 0 * * 0,6"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@hourly", "0 * * * *"],
  ["@minutely", "* * * * *"],
]);

interface Field {
  name: string;
  /** The period in which the field goes round once. */
  cycle: string;
  min: number;
  max: number;
  /** How many values there are. Weekdays have one spelling more, as 0 and 7 are both Sunday. */
  size: number;
  names?: { pattern: RegExp; number: (name: string) => number };
  /** Items that stand for no fixed value, and go to cron-parser as they are. */
  special?: RegExp;
}

const MINUTE: Field = { name: "minute", cycle: "hour", min: 0, max: 59, size: 60 };
const HOUR: Field = { name: "hour", cycle: "day", min: 0, max: 23, size: 24 };
const DATE: Field = { name: "day of month", cycle: "month", min: 1, max: 31, size: 31, special: /^l$/ };
const MONTH_FIELD: Field = {
  name: "month",
  cycle: "year",
  min: 1,
  max: 12,
  size: 12,
  names: { pattern: new RegExp(`(?<!/)\\b${MONTH}\\b`, "g"), number: monthNumber },
};
const WEEKDAY_FIELD: Field = {
  name: "day of week",
  cycle: "week",
  min: 0,
  max: 7,
  size: 7,
  special: /^[0-7](?:l|#[1-5])$/,
  names: { pattern: new RegExp(`(?<!/)\\b${WEEKDAY}(?=l?\\b)`, "g"), number: weekdayNumber },
};

interface ReadField {
  /** As cron-parser takes it, and as close to what was typed as that allows. */
  text: string;
  values: number[];
  warnings: string[];
}

/** Checks tidied text and rewrites it for cron-parser, which takes some wrong crons and rejects some right ones. */
export function parseCron(typed: string): { expression: string; warnings: string[] } {
  const text = MACROS.get(typed) ?? typed.replace(/ ?([,-]) /g, "$1");
  if (text.startsWith("@"))
    throw cronRefusal(`${code(text, 30)} is not a shorthand such as \`@daily\` or \`@weekly\`.`);
  const parts = text.split(" ").filter(Boolean);
  if (parts.length !== 5) {
    const extra = parts.length > 5 ? " Leave out seconds, years and anything else." : "";
    throw cronRefusal(`That has ${plural(parts.length, "field")}, not five.${extra}`);
  }
  const read = (field: Field, index: number): ReadField => readField(parts[index] ?? "", field);
  const fields = [
    read(MINUTE, 0),
    read(HOUR, 1),
    read(DATE, 2),
    read(MONTH_FIELD, 3),
    read(WEEKDAY_FIELD, 4),
  ] as const;
  const expression = fields.map((field) => field.text).join(" ");
  if (!isUsableCron(expression)) throw cronRefusal("That never posts: none of its months has that day.");
  const [minutes, hours, dates, months, weekdays] = fields;
  const warnings = [...fields.flatMap((field) => field.warnings), ...dayWarnings(dates, months, weekdays)];
  if (minutes.text === "*" && hours.text !== "*") {
    warnings.push("The minute is `*`, so this posts 60 times in each of those hours. Use `0` for once.");
  }
  return { expression, warnings };
}

function readField(typed: string, field: Field): ReadField {
  const { names, special } = field;
  const numeric = names ? typed.replace(names.pattern, (name) => String(names.number(name))) : typed;
  const items = special && numeric === "?" ? ["*"] : numeric.split(",");
  const specials = items.filter((item) => special?.test(item));
  const ranges = items.filter((item) => !special?.test(item)).map((item) => readRange(item, field));
  const all = ranges.flatMap((range) => range.values);
  const values = [...new Set(all)].sort((a, b) => a - b);
  const needsSpellingOut =
    ranges.some((range) => range.wraps) || new Set([...all, ...specials]).size < all.length + specials.length;
  const shortened = names ? typed.replace(names.pattern, (name) => name.slice(0, 3)) : typed;
  const text = needsSpellingOut ? [...values, ...new Set(specials)].join(",") : shortened;
  const step = Number(/^\*\/(\d+)$/.exec(numeric)?.[1] ?? 1);
  const isUneven = field.size % step !== 0 || (field === DATE && step > 1);
  const warning = `${code(typed)} starts counting again each ${field.cycle}, so the gaps are uneven. A repeat in words keeps them even.`;
  return { text: text.toUpperCase(), values, warnings: isUneven ? [warning] : [] };
}

function readRange(item: string, field: Field): { values: number[]; wraps: boolean } {
  const { name, min, max, size } = field;
  const [match, from, to, typedStep] = /^(?:\*|(\d+)(?:-(\d+))?)(?:\/(\d+))?$/.exec(item) ?? [];
  if (!match) {
    const quoted = code(item.toUpperCase(), 30);
    if (/^h\b/.test(item)) throw cronRefusal(`${quoted} would pick a random ${name}. Type a number instead.`);
    if (/^(?:\d+|l)w$/.test(item)) {
      throw cronRefusal(
        `${quoted}, the nearest weekday, is not supported. Give a date, or type words such as \`every last weekday of the month at 9am\`.`,
      );
    }
    if (item === "") throw cronRefusal(`The ${name} has a comma too many.`);
    throw cronRefusal(`I did not understand ${quoted} as the ${name}.`);
  }
  const first = Number(from ?? min);
  const last = Number(to ?? (from && !typedStep ? from : max));
  const step = Number(typedStep ?? 1);
  const outside = [first, last].find((value) => value < min || value > max);
  if (outside !== undefined)
    throw cronRefusal(`There is no ${name} ${outside}: it goes from ${min} to ${max}.`);
  if (step < 1 || step > size) {
    throw cronRefusal(
      `A step of ${step} is outside the ${name} field's range of 1 to ${size}. For longer gaps, type words such as \`every 90 minutes\`.`,
    );
  }
  const values = new Set<number>();
  const end = last < first ? last + size : last;
  for (let value = first; value <= end; value += step) values.add(min + modulo(value - min, size));
  return { values: [...values], wraps: last < first };
}

function dayWarnings(dates: ReadField, months: ReadField, weekdays: ReadField): string[] {
  const warnings: string[] = [];
  const isSet = (field: ReadField): boolean => field.text !== "*" && field.text !== "?";
  if (isSet(dates) && isSet(weekdays)) {
    warnings.push("Day of month and day of week are both set, so this posts when either one matches.");
  }
  const shortest = Math.min(...months.values.map((month) => daysInMonth(COMMON_YEAR, month)));
  const missing = dates.values.filter((date) => date > shortest);
  if (isSet(dates) && !dates.text.startsWith("*") && missing.length > 0) {
    warnings.push(
      `Some months have no ${listed(missing.map(ordinal), "or")}, and get no post then. \`L\` means the last day of any month.`,
    );
  }
  if (weekdays.text.includes("#5")) warnings.push("Most months have no fifth such weekday, and are skipped.");
  return warnings;
}

function cronRefusal(cause: string): Refusal {
  return new Refusal(`${cause} ${FORMAT}`, { field: "cron" });
}
