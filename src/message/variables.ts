import { DAY_MS, type Instant } from "../base/instant.ts";
import { code, escapeMarkdown, likeness, oneLine, timestamp } from "../base/text.ts";
import { longDate } from "../time/clock/calendar.ts";
import { localParts, toWallClock } from "../time/clock/wall-clock.ts";
import { dayName, daysAhead } from "../time/read/languages/names.ts";
import type { Message } from "./message.ts";
import { isAddress, type TextKind, textsOf } from "./texts.ts";

export interface EventFacts {
  name: string;
  startsAt: Instant;
  /** A location as its organiser typed it, or a channel as `<#id>`. */
  place: string;
  link: string;
  interestedCount: number;
  pingUserIds: string[];
}

export interface RunFacts {
  dueAt: Instant;
  zone: string;
  /** Which post of its announcement this is, from 1. */
  count: number;
  /** The server's, as a code. English if it has none. */
  language?: string | null | undefined;
  event?: EventFacts;
}

interface Variable {
  /** For a picker. */
  about: string;
  /** What it needs besides its post: a date after a colon, or an event. */
  needs?: "date" | "event";
  /** No value is longer than this one. */
  longest: string;
  /** Its values need no encoding, so it is filled in inside addresses too. */
  inAddresses?: true;
  /** Undefined leaves the variable as it was typed. */
  value(facts: RunFacts, kind: TextKind, argument: string): string | undefined;
}

const ZERO_WIDTH_SPACE = "\u200B";
const MAX_EVENT_TEXT_CHARACTERS = 100;
const LONGEST_NUMBER = "9999999999";
const LONGEST_MOMENT = "<t:999999999999:F>";
/** Every character may need an escape, and the whole a separator from the text before it. */
const LONGEST_EVENT_TEXT = "x".repeat(2 * MAX_EVENT_TEXT_CHARACTERS + 1);

export const VARIABLES: Record<string, Variable> = {
  date: {
    about: "The day of the post",
    longest: "2027-06-01",
    inAddresses: true,
    value: (run) => localParts(run.dueAt, run.zone).date,
  },
  time: { about: "Its time", longest: "00:30", value: (run) => localParts(run.dueAt, run.zone).time },
  datetime: {
    about: "Its day and time",
    longest: "2027-06-01 00:30",
    value: (run) => dateTime(run.dueAt, run.zone),
  },
  weekday: {
    about: "Its weekday",
    longest: "segunda-feira",
    inAddresses: true,
    value: (run, kind) => name("weekday", run, kind),
  },
  month: {
    about: "Its month",
    longest: "septiembre",
    inAddresses: true,
    value: (run, kind) => name("month", run, kind),
  },
  count: {
    about: "Which post this is: 1, 2, 3…",
    longest: LONGEST_NUMBER,
    inAddresses: true,
    value: (run) => String(run.count),
  },
  timestamp: {
    about: "Its time, in each reader's zone",
    longest: LONGEST_MOMENT,
    value: (run, kind) => moment(run.dueAt, "F", run.zone, kind),
  },
  countdown: {
    about: "Days until that date",
    needs: "date",
    longest: "9999999",
    inAddresses: true,
    value: (run, _, date) => (isDate(date) ? String(Math.max(0, daysUntil(date, run))) : undefined),
  },
  countdown_words: {
    about: "The same in words, as in “in 30 days”",
    needs: "date",
    longest: "dentro de 9.999.999 días",
    value: (run, _, date) => (isDate(date) ? daysAhead(daysUntil(date, run), run.language) : undefined),
  },
  event: {
    about: "In a reminder: the event's name",
    needs: "event",
    longest: LONGEST_EVENT_TEXT,
    value: ({ event }, kind) => event && inert(event.name, kind),
  },
  event_place: {
    about: "In a reminder: where it is",
    needs: "event",
    longest: LONGEST_EVENT_TEXT,
    value: ({ event }, kind) => event && place(event.place, kind),
  },
  event_start: {
    about: "In a reminder: when it starts",
    needs: "event",
    longest: LONGEST_MOMENT,
    value: ({ event, zone }, kind) => event && moment(event.startsAt, "F", zone, kind),
  },
  event_relative: {
    about: "In a reminder: how soon it starts",
    needs: "event",
    longest: LONGEST_MOMENT,
    value: ({ event, zone }, kind) => event && moment(event.startsAt, "R", zone, kind),
  },
  event_link: {
    about: "In a reminder: its link",
    needs: "event",
    longest: "https://discord.com/events/99999999999999999999/99999999999999999999",
    inAddresses: true,
    value: ({ event }) => event?.link,
  },
  event_interested: {
    about: "In a reminder: how many are interested",
    needs: "event",
    longest: LONGEST_NUMBER,
    value: ({ event }) => event && String(event.interestedCount),
  },
};

const NAME = Object.entries(VARIABLES)
  .map(([name, { needs }]) => (needs === "date" ? `${name}(?::[^{}]{0,40})?` : name))
  .join("|");
const PLACEHOLDER = new RegExp(`\\{(\\{(?:${NAME})\\})\\}|\\{(${NAME})\\}`, "gi");
const CODE = /```.+?```|``.+?``|`[^`]+`/gs;
/** A block that names its programming language. In other code, only a `$` shows that the braces are the program's. */
const PROGRAM = /^```[\w+#-]+\n/;
const SCRIPT_VARIABLE = new RegExp(`\\$(\\{(?:${NAME})\\})`, "i");
const ANY_VARIABLE = new RegExp(`(?<!\\{)(\\{(?:${NAME})\\})`, "i");

const LOOKALIKE = /(?<![{$])\{ ?(\p{L}{2,20}(?:[ _-]\p{L}{1,20})?)(?::[\d -]{0,20})? ?\}(?!\})/gu;

interface Use {
  name: string;
  argument: string;
  variable: Variable;
  /** The few characters before it. */
  before: string;
}

/** Fills in a run's variables. The default kind suits text that Discord does not format, such as a forum title. */
export function fillText(text: string, facts: RunFacts, kind: TextKind = "plain"): string {
  return replaceVariables(text, kind, ({ name, argument, variable, before }) => {
    const value = variable.value(facts, kind, argument);
    // After "@", an event named "everyone" would widen the author's @here; after "\", it would lose an escape.
    const joins = (name === "event" || name === "event_place") && /(@[a-z]*|\\)$/.test(before);
    return value !== undefined && joins ? ZERO_WIDTH_SPACE + value : value;
  });
}

/** The text with each variable at its longest, to measure against a limit. */
export function longestText(text: string, kind: TextKind, hasEvent: boolean): string {
  return replaceVariables(text, kind, ({ variable }) =>
    hasEvent || variable.needs !== "event" ? variable.longest : undefined,
  );
}

/** The date of each countdown in the text, as it was typed. */
export function countdownDates(text: string): string[] {
  const dates: string[] = [];
  replaceVariables(text, "plain", ({ variable, argument }) => {
    if (variable.needs === "date") dates.push(argument);
    return undefined;
  });
  return dates;
}

/** The day on which the last of a message's countdowns ends, as YYYY-MM-DD. */
export function lastCountdownDate(message: Message): string | undefined {
  return datesIn(message).sort().at(-1);
}

/** What the author may not expect of a message's variables, given its next post. A template's has none. */
export function variableWarnings(message: Message, next?: RunFacts): string[] {
  const warnings = [...new Set(datesIn(message))]
    .filter((date) => next && daysUntil(date, next) < 0)
    .map(
      (date) =>
        `The countdown is to ${longDate(Date.parse(date) / DAY_MS)}, which is over before the next post. Check its date.`,
    );
  const [, variable] =
    textsOf(message)
      .flatMap(({ kind, value }) => (kind === "markdown" && value.match(CODE)) || [])
      .map((span) => (PROGRAM.test(span) ? ANY_VARIABLE : SCRIPT_VARIABLE).exec(span))
      .find(Boolean) ?? [];
  if (variable) {
    warnings.push(
      `${code(variable)} is filled in even inside code. To post it as it is, write ${code(`{${variable}}`)}.`,
    );
  }
  return [...warnings, ...textsOf(message).flatMap(({ value }) => unfilled(value.replace(CODE, ""), next))];
}

/** What looks like a variable, and will be posted with its braces. */
function unfilled(text: string, next: RunFacts | undefined): string[] {
  return [...text.matchAll(LOOKALIKE)].flatMap(([typed, word = ""]) => {
    const name = word.toLowerCase().replace(/[ -]/g, "_");
    const isRight = ANY_VARIABLE.test(typed);
    if (isRight && (VARIABLES[name]?.needs !== "event" || !next || next.event)) return [];
    const meant = Object.keys(VARIABLES)
      .filter((each) => likeness(each, name) > 0.3)
      .sort((a, b) => likeness(b, name) - likeness(a, name))[0];
    const hint = meant
      ? ` Did you mean ${code(`{${meant}${VARIABLES[meant]?.needs === "date" ? ":YYYY-MM-DD" : ""}}`)}?`
      : "";
    return isRight
      ? `${code(typed)} is filled in only in an event's reminder, so it will be posted as it is.`
      : `${code(typed)} is not a variable, so it will be posted as it is.${hint}`;
  });
}

function datesIn(message: Message): string[] {
  return textsOf(message)
    .flatMap(({ value }) => countdownDates(value))
    .filter(isDate);
}

/** Whether this is a day of the calendar, as YYYY-MM-DD. `Date.parse` alone takes 30 February for 2 March. */
export function isDate(text: string): boolean {
  const at = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(at) && new Date(at).toISOString().startsWith(text);
}

/** One pass, so that a value is never read as a variable. `{{date}}` gives a literal `{date}`. */
function replaceVariables(text: string, kind: TextKind, valueFor: (use: Use) => string | undefined): string {
  return text.replace(PLACEHOLDER, (typed, escaped: string | undefined, inner: string, offset: number) => {
    if (escaped) return escaped;
    const [name = "", ...rest] = inner.toLowerCase().split(":");
    const variable = VARIABLES[name];
    if (!variable || (isAddress(kind) && !variable.inAddresses)) return typed;
    const before = text.slice(Math.max(0, offset - "@everyone".length), offset);
    return valueFor({ name, argument: rest.join(":").trim(), variable, before }) ?? typed;
  });
}

function dateTime(at: Instant, zone: string): string {
  const { date, time } = localParts(at, zone);
  return `${date} ${time}`;
}

/** Where Discord formats nothing, it would show a timestamp's raw tag. */
function moment(at: Instant, style: "F" | "R", zone: string, kind: TextKind): string {
  return kind === "markdown" ? timestamp(at, style) : dateTime(at, zone);
}

/** Subtracts two dates rather than two instants, so a clock change in between makes no difference. */
function daysUntil(date: string, { dueAt, zone }: Pick<RunFacts, "dueAt" | "zone">): number {
  return Date.parse(date) / DAY_MS - toWallClock(dueAt, zone).day;
}

/** An address keeps the English name, so that a change of language breaks no link. */
function name(part: "weekday" | "month", { dueAt, zone, language }: RunFacts, kind: TextKind): string {
  return dayName(part, toWallClock(dueAt, zone).day, isAddress(kind) ? undefined : language);
}

/** A channel or a bare web address stays whole: an escape would break the link. */
function place(text: string, kind: TextKind): string {
  const isLink = /^(<#\d+>|https?:\/\/[\w./?=&%#:+-]+)$/.test(text);
  return isLink && text.length <= MAX_EVENT_TEXT_CHARACTERS ? text : inert(text, kind);
}

/** Other people's text, made unable to ping or format. It is never blank, which Discord would refuse. */
function inert(text: string, kind: TextKind): string {
  const line = [...oneLine(text)].slice(0, MAX_EVENT_TEXT_CHARACTERS).join("") || "—";
  if (kind !== "markdown") return line;
  // Inside the author's own code span, even an escaped backtick would close it.
  return escapeMarkdown(line.replaceAll("`", "ˋ"))
    .replace(/^(\d+)\. /, "$1\\. ")
    .replace(/@(?! )/g, `@${ZERO_WIDTH_SPACE}`);
}
