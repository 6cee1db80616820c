// Finds the table in a CSV file: its delimiter, its header and what each column is.
import Papa from "papaparse";
import { Refusal } from "../../base/refusal.ts";
import { code, listedUpTo } from "../../base/text.ts";
import { restoreCell } from "./cells.ts";
import { MAX_ROWS, tooManyRows } from "./contents.ts";

const DELIMITERS = [",", ";", "\t", "|"];
/** Excel's way to name the delimiter. It does not show this line as a row. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*[\r\n]/i;
/** The header is looked for this far into the file. */
const HEAD = { rows: 20, characters: 20_000 };
const MAX_COLUMNS_NAMED = 8;

/** Each column's headings, letters only. Where a file has several of them, the first listed wins. */
const HEADINGS = {
  when: "when datetime dateandtime schedule scheduledat scheduledfor sendat postat publishat timestamp",
  date: "date postdate publishdate senddate scheduleddate startdate day",
  time: "time posttime publishtime sendtime scheduledtime starttime",
  repeat: "repeat repeats recurrence frequency cron",
  zone: "timezone zone tz",
  channel: "channel channelid channelname discordchannel where",
  message: "message messagetext messagecontent content text body announcement post copy caption",
  template: "template",
  paused: "paused",
  sends: "sendsleft maxsends",
};

export type Column = keyof typeof HEADINGS;

interface Line {
  /** As a spreadsheet shows it: empty rows count, and line breaks within a cell do not. */
  number: number;
  cells: string[];
}

export interface SheetRow {
  number: number;
  /** Empty if the file has no such column. */
  cell(column: Column): string;
  /** It has cells beyond the header's last. */
  overflows: boolean;
}

export interface Sheet {
  rows: SheetRow[];
  heading(column: Column): string;
  notes: string[];
}

export function readSheet(file: string): Sheet {
  const [separatorLine = "", named] = SEPARATOR_LINE.exec(file) ?? [];
  const text = file.slice(separatorLine.length);
  for (const delimiter of named ? [named] : DELIMITERS) {
    const { lines } = scan(text.slice(0, HEAD.characters), delimiter, HEAD.rows);
    const header = lines.find(({ cells }) => isHeader(columnsOf(cells)));
    if (header) return readTable(text, delimiter, header);
  }
  throw new Refusal(
    "No header was found. A row near the top must name the columns `when` (or `date` and `time`), `channel` and `message`.",
  );
}

function readTable(text: string, delimiter: string, header: Line): Sheet {
  const { lines, badQuoteAt } = scan(text, delimiter, HEAD.rows + MAX_ROWS + 1);
  if (badQuoteAt !== undefined) {
    throw new Refusal(
      `Row ${badQuoteAt} has a quotation mark that is not closed or not doubled, so the rows from there on cannot be told apart. Put the whole cell in \`"\`, and write \`""\` for each one inside it.`,
    );
  }
  const body = lines.filter(({ number }) => number > header.number);
  if (body.length > MAX_ROWS) throw tooManyRows();

  const columns = columnsOf(header.cells);
  const cellOf = (cells: string[], column: Column): string =>
    restoreCell(cells[columns.get(column) ?? -1] ?? "");
  const rows = body.map(({ number, cells }) => ({
    number,
    cell: (column: Column) => cellOf(cells, column),
    overflows: cells.slice(header.cells.length).some(isFilled),
  }));
  const read = [...columns.values()];
  const unread = header.cells.filter((heading, index) => isFilled(heading) && !read.includes(index));
  return { rows, heading: (column) => cellOf(header.cells, column), notes: unreadNotes(unread) };
}

/** The first `limit` lines that hold anything. */
function scan(text: string, delimiter: string, limit: number): { lines: Line[]; badQuoteAt?: number } {
  const found: ReturnType<typeof scan> = { lines: [] };
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    step({ data, errors, meta }, parser) {
      number++;
      const cells = meta.linebreak === "\r" ? data.map((cell) => cell.replaceAll("\r", "\n")) : data;
      if (errors.length > 0) found.badQuoteAt = number;
      else if (cells.some(isFilled)) found.lines.push({ number, cells });
      if (errors.length > 0 || found.lines.length === limit) parser.abort();
    },
  });
  return found;
}

/** Where each column is. Case, spaces, punctuation and a remark in brackets make no difference. */
function columnsOf(cells: string[]): Map<string, number> {
  const headings = cells.map((cell) => cell.toLowerCase().replace(/\([^()]*\)|[^\p{L}\d]/gu, ""));
  return new Map(
    Object.entries(HEADINGS).flatMap(([column, names]) => {
      const name = names.split(" ").find((each) => headings.includes(each));
      return name ? [[column, headings.indexOf(name)] as const] : [];
    }),
  );
}

function isHeader(columns: Map<string, number>): boolean {
  const needed: Column[][] = [["when", "date", "time", "repeat"], ["channel"], ["message", "template"]];
  return needed.every((choices) => choices.some((column) => columns.has(column)));
}

function unreadNotes(headings: string[]): string[] {
  const named = listedUpTo(MAX_COLUMNS_NAMED, headings, (heading) => code(heading, 20));
  return headings.length > 0 ? [`Columns that are not read: ${named}.`] : [];
}

function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}
