// An .xlsx file's sheets, as the text that a spreadsheet shows. Only a workbook loads this, and its library.

import { type CellValue, formatValue, readXlsx, type Sheet } from "hucre";
import { parseCellRef } from "hucre/xlsx";
import { SECOND_MS } from "../../../base/instant.ts";
import { Refusal } from "../../../base/refusal.ts";
import { plural } from "../../../base/text.ts";
import { MB } from "../../../message/files.ts";
import { damaged, type Entries, pack, unpack } from "../archive.ts";
import { type Grid, isFilled, type Line } from "./grid.ts";

const MAX_UNPACKED_BYTES = 12 * MB;
const MAX_TAGS = 200_000;
/** The library fills in every cell from A1 to the last that is used. */
const MAX_SPANNED_CELLS = 500_000;
/** Pictures, charts and comments are never unpacked. */
const NEEDED =
  /^(?:\[Content_Types\]\.xml|_rels\/\.rels|xl\/(?:worksheets\/)?(?:_rels\/)?[^/]+\.(?:xml|rels))$/;
const UNUSED = /^xl\/calcChain/;
/** Cells and rows that are only formatted. A template can have a million. */
const EMPTY_CELL = /<(?:\w+:)?c r=[^<>]*\/>/g;
const EMPTY_ROW = /<(?:\w+:)?row r=[^<>]*(?:\/>|><\/(?:\w+:)?row>)/g;
const POSITION = /<(?:\w+:)?(?:c|row)\s[^<>]*?\br=["']([a-z]*\d+)["']/gi;

/** Hidden sheets are left out. */
export async function workbookGrids(bytes: Uint8Array): Promise<Grid[]> {
  const parts = unpack(bytes, (name) => NEEDED.test(name) && !UNUSED.test(name), MAX_UNPACKED_BYTES);
  const workbook = await readXlsx(pack(trimmed(parts)), {
    readStyles: true,
    sheets: ({ hidden, veryHidden }) => !hidden && !veryHidden,
  }).catch(() => Promise.reject(damaged()));
  return workbook.sheets.map((sheet) => ({ name: sheet.name, lines: linesOf(sheet), isDelimited: false }));
}

/** Refuses what would not fit in memory once it is parsed. */
function trimmed(parts: Entries): Entries {
  let [tags, spanned] = [0, 0];
  for (const [name, bytes] of parts) {
    const xml = new TextDecoder().decode(bytes).replace(EMPTY_CELL, "").replace(EMPTY_ROW, "");
    parts.set(name, new TextEncoder().encode(xml));
    for (let at = xml.indexOf("<"); at >= 0; at = xml.indexOf("<", at + 1))
      tags += xml[at + 1] === "/" ? 0 : 1;
    let [rows, columns] = [0, 1];
    for (const [, position = ""] of tags > MAX_TAGS ? [] : xml.matchAll(POSITION)) {
      const { row, col } = parseCellRef(position);
      [rows, columns] = [Math.max(rows, row + 1), Math.max(columns, col + 1)];
    }
    spanned += rows * columns;
    if (tags > MAX_TAGS || spanned > MAX_SPANNED_CELLS) {
      throw new Refusal(
        `That workbook is too large to open: the limit is about ${plural(MAX_TAGS / 4, "filled cell")}, near the top left of their sheets. Copy the plan into a workbook of its own, or save it as CSV.`,
      );
    }
  }
  return parts;
}

function linesOf({ rows, cells, merges = [] }: Sheet): Line[] {
  const lines = rows.map((values, row): Required<Line> => {
    const links: Record<number, string> = {};
    const texts = values.map((value, column) => {
      const cell = value === null ? undefined : cells?.get(`${row},${column}`);
      const target = cell?.hyperlink?.target ?? /^HYPERLINK\("([^"]+)"/i.exec(cell?.formula ?? "")?.[1];
      if (target && /^https?:/i.test(target)) links[column] = target;
      return shown(value, cell?.style?.numFmt);
    });
    return { number: row + 1, cells: texts, links };
  });
  // A cell that is merged downwards holds for each of its rows that has anything of its own.
  const used = lines.filter((line) => line.cells.some(isFilled));
  for (const { startRow, endRow, startCol } of merges) {
    const text = lines[startRow]?.cells[startCol];
    for (const line of isFilled(text) ? lines.slice(startRow + 1, endRow + 1) : [])
      line.cells[startCol] = text ?? "";
  }
  return used.map((line) => ({
    ...line,
    cells: line.cells.slice(0, line.cells.findLastIndex(isFilled) + 1),
  }));
}

function shown(value: CellValue, format = ""): string {
  if (value instanceof Date) return dateText(value, format);
  if (typeof value !== "number") return String(value ?? "").replaceAll("\r\n", "\n");
  // A spreadsheet keeps 15 digits, so a longer id is rounded, and must not pass for a real one.
  if (Math.abs(value) >= 1e15) return value.toExponential(2).toUpperCase();
  return /[0#]/.test(format) ? formatValue(value, format) : String(value);
}

/** A date cell is wall-clock time with no zone. It gives the parts that its format shows, year first. */
function dateText(value: Date, format: string): string {
  const rounded = new Date(Math.round(value.getTime() / SECOND_MS) * SECOND_MS);
  if (Number.isNaN(rounded.getTime())) return "#NUM!";
  const [date = "", time = ""] = rounded.toISOString().split("T");
  const codes = format.replace(/"[^"]*"|\\.|\[(?!h+\])[^\]]*\]/gi, "");
  // A time alone falls on the first day that a spreadsheet knows, in 1899 or 1904.
  const hasDate = rounded.getUTCFullYear() > 1904 && (!/h/i.test(codes) || /[dy]/i.test(codes));
  const hasTime = codes ? /h/i.test(codes) : !time.startsWith("00:00:00");
  const clock = time.slice(0, 8).replace(/:00$/, "");
  if (!hasDate && !hasTime) return date;
  return [hasDate && date, hasTime && clock].filter(Boolean).join(" ");
}
