// A content calendar: one announcement a row, as a spreadsheet saves it.
import Papa from "papaparse";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { textMessage } from "../../message/message.ts";
import { partsOf } from "../../time/calendar.ts";
import { type ReadContext, readWhen } from "../../time/read.ts";
import { toWallClock } from "../../time/wall-clock.ts";
import { readZone } from "../../time/zone.ts";
import { MAX_SENDS } from "../announcements/create.ts";
import { protectCell } from "./cells.ts";
import { type Contents, type Entry, onlyRefusal, type Reference, whenText } from "./contents.ts";
import { settleDateOrder } from "./date-order.ts";
import { readSheet, type Sheet, type SheetRow } from "./sheet.ts";
import type { Exported } from "./snapshot.ts";

/** Excel takes a file for UTF-8 only if it begins with this. */
const BYTE_ORDER_MARK = "\uFEFF";
const YES = /^(?:yes|y|true|1|x|paused)$/i;
const NO = /^(?:|no|n|false|0|-|none|never|once)$/i;
/** What some spreadsheets add to a date that has no time of its own. */
const MIDNIGHT = /[ T](?:0?0:00(?::00)?|12:00(?::00)? AM)$/i;
const DATE_SERIAL = /(?:^|starting )\d{5}(?:[.,]\d+)?(?: |$)|(?:^| )0[.,]\d{3,}$/;
const ROUNDED_ID = /^\d[.,]\d+E\+\d+$/i;

export function writeCsv(announcements: readonly Exported[]): string {
  const rows = announcements.map(({ schedule, channel, message, template, paused, sendsLeft }) => [
    protectCell(whenText(schedule)),
    schedule.zone,
    // A bare id would be rounded.
    channel.isNameUnique ? `#${channel.name}` : `<#${channel.id}>`,
    protectCell(message?.content ?? ""),
    protectCell(template?.name ?? ""),
    paused ? "yes" : "",
    sendsLeft ?? "",
  ]);
  const header = ["when", "timezone", "channel", "message", "template", "paused", "sends_left"];
  // Quoted, since a spreadsheet may split at these too, and take what follows for a formula.
  const quotes = (cell: unknown): boolean => /[;\t]/.test(String(cell));
  return `${BYTE_ORDER_MARK}${Papa.unparse([header, ...rows], { quotes })}\r\n`;
}

export function readCsv(text: string, { now, zone: assumed }: ReadContext): Contents {
  const sheet = readSheet(text);
  const zone = zoneInHeadings(sheet, assumed) ?? assumed;
  const timed = sheet.rows.map((row) => ({ row, label: `Row ${row.number}`, text: timingOf(row) }));
  const dates = settleDateOrder(timed, partsOf(toWallClock(now, zone).day).year);
  const rows = timed.map(({ row, label, text }) => {
    try {
      const timing = readTiming(dates.rewrite(text), row.cell("zone"), { now, zone });
      return { label, when: `${row.cell("zone")} ${text}`, ...readPost(row), ...timing };
    } catch (error) {
      return { label, text: onlyRefusal(error).message };
    }
  });
  const zoneNotes = sheet.rows.some((row) => !row.cell("zone"))
    ? [`Times that name no zone are in ${zone}.`]
    : [];
  return {
    rows,
    templates: [],
    passed: [],
    textOnly: true,
    notes: [...zoneNotes, ...dates.notes, ...sheet.notes],
  };
}

/** "Time (CET)". */
function zoneInHeadings({ heading }: Sheet, home: string): string | undefined {
  const remark = /\(([^()]+)\)/.exec(heading("time") + heading("when") + heading("date"))?.[1];
  try {
    return remark && readZone(remark, home);
  } catch (error) {
    return void onlyRefusal(error);
  }
}

/** The time columns as one text for `readWhen`. */
function timingOf({ cell }: SheetRow): string {
  const time = cell("time");
  const day = `${cell("when")} ${cell("date")}`.trim();
  const moment = time ? `${day.replace(MIDNIGHT, "")} ${time}`.trim() : day;
  if (NO.test(cell("repeat"))) return moment;
  return `${cell("repeat")} ${day && "starting "}${moment}`.trim();
}

function readTiming(text: string, zone: string, context: ReadContext): Pick<Entry, "schedule" | "warnings"> {
  try {
    if (!text) throw new Refusal("It does not say when to post.");
    if (DATE_SERIAL.test(text)) {
      throw new Refusal(
        `${code(text)} has a spreadsheet's own number. Format the column as a date or a time.`,
      );
    }
    return readWhen(text, zone ? { ...context, zone: readZone(zone, context.zone) } : context);
  } catch (error) {
    return { schedule: onlyRefusal(error), warnings: [] };
  }
}

function readPost({ cell, overflows }: SheetRow): Omit<Entry, "label" | "when" | "schedule" | "warnings"> {
  if (overflows) {
    throw new Refusal(
      'It has more cells than the header. If the message holds the delimiter, put it in `"`.',
    );
  }
  const [text, name, paused] = [cell("message"), cell("template"), cell("paused")];
  if (text && name) throw new Refusal("It has both a message and a template. Keep one.");
  if (!text && !name) throw new Refusal("It has no message.");
  if (!YES.test(paused) && !NO.test(paused))
    throw new Refusal(`\`paused\` takes yes or no, not ${code(paused)}.`);
  return {
    channel: readChannel(cell("channel")),
    ...(name ? { template: { name } } : { message: textMessage(text) }),
    paused: YES.test(paused),
    maxSends: readSends(cell("sends").normalize("NFKC")),
  };
}

function readChannel(text: string): Reference {
  if (!text) throw new Refusal("It names no channel.");
  if (ROUNDED_ID.test(text)) {
    throw new Refusal(
      `The spreadsheet has rounded the channel's id to ${code(text)}. Type the channel's name.`,
    );
  }
  const id = /^(?:<#|https:\/\/[\w.]*discord\.com\/channels\/\d+\/)?(\d{15,20})>?$/.exec(text)?.[1];
  return id ? { id } : { name: text.replace(/^#/, "") };
}

function readSends(text: string): number | null {
  if (!text) return null;
  const sends = /^\d+(?:[.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : 0;
  if (sends >= 1 && sends <= MAX_SENDS) return sends;
  throw new Refusal(`The number of sends must be a whole number from 1 to ${MAX_SENDS}, not ${code(text)}.`);
}
