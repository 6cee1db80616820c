// A content calendar: one announcement a row.
import { Refusal } from "../../../base/refusal.ts";
import { code, listedUpTo } from "../../../base/text.ts";
import { partsOf } from "../../../time/clock/calendar.ts";
import { toWallClock } from "../../../time/clock/wall-clock.ts";
import type { ReadContext } from "../../../time/read/read.ts";
import { type Contents, type Entry, type Finding, MAX_ROWS, onlyRefusal, tooManyRows } from "../contents.ts";
import { isNo, isYes } from "./cells.ts";
import { type DateOrder, settleDateOrder } from "./date-order.ts";
import type { Line } from "./grid.ts";
import { zoneOfSheet } from "./heading-zone.ts";
import { ROLES, type Role } from "./headings.ts";
import { cellOf, hasPostIn, readPost } from "./row.ts";
import type { Table } from "./table.ts";
import { readTicket } from "./ticket.ts";
import { readPauseEnd, readTiming, timingText } from "./timing.ts";

const MAX_ROWS_NAMED = 6;

export interface SheetContext extends ReadContext {
  /** The zone was typed with the command, so it can stand in for a heading's that is unclear. */
  isZoneChosen: boolean;
  /** For rows that name none. */
  channelId?: string | undefined;
  order?: DateOrder | undefined;
}

interface Timed {
  line: Line;
  label: string;
  text: string;
  hasDateAbove: boolean;
}

export function readRows(table: Table, given: SheetContext): Contents & { isOrderOpen: boolean } {
  const { columns, roles } = table;
  const lines = table.rows.filter((line) => ROLES.some((role) => cellOf(table, line, role)));
  if (lines.filter((line) => hasPostIn(table, line)).length > MAX_ROWS) throw tooManyRows();

  const named = zoneOfSheet(table, given.zone);
  const unclear = named instanceof Refusal && !given.isZoneChosen ? named : undefined;
  const context = { ...given, zone: typeof named === "string" ? named : given.zone };
  const timed = withTimes(table, lines);
  const dates = settleDateOrder(timed, {
    thisYear: partsOf(toWallClock(context.now, context.zone).day).year,
    heading: columns.find(({ index }) => index === (roles.date ?? roles.when))?.title ?? "",
    chosen: given.order,
  });
  const language = columns.map(({ heading }) => heading.language).findLast((code) => code && code !== "en");

  const rows = timed.map(({ line, label, text }): Entry | Finding => {
    const cell = (role: Role): string => cellOf(table, line, role);
    try {
      if (unclear && !cell("zone")) throw unclear;
      const post = readPost(table, line, given.channelId);
      const timing = readTiming(dates.rewrite(text), cell("zone"), context, language);
      return {
        label,
        when: `${cell("zone")} ${text}`,
        ...readTicket(cell),
        ...post,
        ...withPause(timing.schedule, cell("paused"), context),
        warnings: [...post.warnings, ...timing.warnings],
      };
    } catch (error) {
      return { label, text: onlyRefusal(error).message };
    }
  });

  const filled = timed.filter(({ hasDateAbove }) => hasDateAbove).map(({ line }) => line.number);
  const notes = [
    !unclear &&
      lines.some((line) => !cellOf(table, line, "zone")) &&
      `Times that name no zone are in ${context.zone}.`,
    ...dates.notes,
    filled.length > 0 &&
      `${filled.length > 1 ? "Rows" : "Row"} ${listedUpTo(MAX_ROWS_NAMED, filled, String)} ${filled.length > 1 ? "have no date, and take" : "has no date, and takes"} the date above.`,
  ];
  const used = new Set(lines);
  return {
    format: "sheet",
    rows,
    templates: [],
    passed: table.rows
      .filter((line) => !used.has(line))
      .map(({ number }) => ({
        label: `Row ${number}`,
        text: "It has nothing in the columns that are read.",
      })),
    notes: notes.filter((note) => note !== false),
    isOrderOpen: dates.isOpen,
  };
}

/** A merged date cell is saved as a date with empty cells below it. An empty row or a banner ends that. */
function withTimes(table: Table, lines: readonly Line[]): Timed[] {
  const { roles } = table;
  let above = { day: "", number: 0 };
  return lines.map((line) => {
    const cell = (role: Role): string => cellOf(table, line, role);
    const [own, repeat] = [`${cell("when")} ${cell("date")}`.trim(), cell("repeat")];
    const time = roles.time === undefined ? undefined : cell("time");
    const isBelow = above.number === line.number - 1 && above.day !== "";
    const hasDateAbove = !own && isBelow && isNo(repeat) && /^[^/-]*\d[^/-]*$/.test(time ?? "");
    const day = hasDateAbove ? above.day : own;
    above = { day: time ? day : "", number: line.number };
    const text = timingText({ day, time, repeat }, roles.date !== undefined);
    return { line, label: `Row ${line.number}`, text, hasDateAbove };
  });
}

function withPause(
  schedule: Entry["schedule"],
  text: string,
  context: ReadContext,
): Pick<Entry, "schedule" | "paused"> {
  if (isYes(text) || isNo(text) || schedule instanceof Refusal) return { schedule, paused: isYes(text) };
  const pausedUntil = readPauseEnd(text, { ...context, zone: schedule.zone });
  if (pausedUntil !== undefined) return { schedule: { ...schedule, pausedUntil }, paused: false };
  throw new Refusal(`\`paused\` takes yes or no, not ${code(text)}.`);
}
