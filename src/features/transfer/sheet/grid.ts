// A CSV file or a workbook's sheet as rows of text, before anything is known of what they mean.
import Papa from "papaparse";
import { Refusal } from "../../../base/refusal.ts";
import { plural } from "../../../base/text.ts";

/** Of rows that hold anything. A calendar can have many that hold no post. */
const MAX_LINES = 2000;
/** Empty rows included. It is more than the head of a file can have. */
const MAX_ROW_NUMBER = 60_000;
const MAX_COLUMNS = 100;

const DELIMITERS = [",", ";", "\t", "|"];
/** Excel's way to name the delimiter. It does not show this line as a row. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t]*[\r\n]/i;
/** The delimiter is chosen by this much of the file. */
const HEAD = { lines: 40, characters: 50_000 };

export interface Line {
  /** As a spreadsheet shows it: empty rows count, and line breaks within a cell do not. */
  number: number;
  cells: string[];
  /** The address that a workbook's cell links to, by column. */
  links?: Record<number, string>;
}

export interface Grid {
  /** Of a workbook's sheet. */
  name?: string;
  /** Those that hold anything. */
  lines: Line[];
  /** In such a file, a message that is not in quotes spills into the next cell at each delimiter. */
  isDelimited: boolean;
}

/** Splits at the delimiter under which the start of the file has the best `score`. */
export function csvGrid(file: string, score: (head: Grid) => number): Grid {
  const [separatorLine = "", named] = SEPARATOR_LINE.exec(file) ?? [];
  // A spreadsheet can save a million empty rows below the last.
  let end = file.length;
  while (end > 0 && "\r\n,;\t".includes(file.charAt(end - 1))) end--;
  const text = file.slice(separatorLine.length, end);
  const head = text.slice(0, HEAD.characters);
  const scores = DELIMITERS.map((each) =>
    named || !head.includes(each)
      ? -1
      : score({ lines: scan(head, each, HEAD.lines).lines, isDelimited: true }),
  );
  const delimiter = named ?? DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ",";

  const { lines, badQuoteAt } = scan(text, delimiter, MAX_LINES + 1);
  if (badQuoteAt !== undefined) {
    throw new Refusal(
      `Row ${badQuoteAt} has a quotation mark that is not closed or not doubled, so the rows from there on cannot be told apart. Put the whole cell in \`"\`, and write \`""\` for each one inside it.`,
    );
  }
  return withinLimits({ lines, isDelimited: true });
}

export function withinLimits(grid: Grid): Grid {
  if (grid.lines.length > MAX_LINES) throw tooLong();
  if (grid.lines.some(({ cells }) => cells.length > MAX_COLUMNS)) {
    throw new Refusal(`That sheet has over ${MAX_COLUMNS} columns. Delete those that are not needed.`);
  }
  return grid;
}

function tooLong(): Refusal {
  return new Refusal(
    `That sheet has over ${plural(MAX_LINES, "row")}, the most that Bellman reads. Split it.`,
  );
}

export function isFilled(cell: string | undefined): cell is string {
  return cell !== undefined && cell.trim() !== "";
}

/** As a spreadsheet names it: A to Z, then AA. */
export function columnLetter(index: number): string {
  return (
    (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26))
  );
}

/** The first `limit` lines that hold anything, without the empty cells at their ends. */
function scan(text: string, delimiter: string, limit: number): { lines: Line[]; badQuoteAt?: number } {
  const found: ReturnType<typeof scan> = { lines: [] };
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    // Its fast mode splits the whole file into lines at once.
    fastMode: false,
    step({ data, errors, meta }, parser) {
      if (++number > MAX_ROW_NUMBER) throw tooLong();
      const filled = data.slice(0, Math.min(data.findLastIndex(isFilled), MAX_COLUMNS) + 1);
      const cells = meta.linebreak === "\r" ? filled.map((cell) => cell.replaceAll("\r", "\n")) : filled;
      if (errors.length > 0) found.badQuoteAt = number;
      else if (cells.length > 0) found.lines.push({ number, cells });
      if (errors.length > 0 || found.lines.length === limit) parser.abort();
    },
  });
  return found;
}
