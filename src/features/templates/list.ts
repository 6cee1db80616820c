// Many messages in one file: a line each, a column of a CSV, or a JSON list.
import Papa from "papaparse";
import * as v from "valibot";
import { parseJson } from "../../base/json.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, plural } from "../../base/text.ts";
import { MAX_TEMPLATE_MESSAGES } from "./template-checks.ts";

/** Duplicates and a heading are left out later, so a file may have more rows than a template has messages. */
const MAX_ROWS = 4 * MAX_TEMPLATE_MESSAGES;
const HEADING =
  /^(?:questions?(?: of the day)?|qotd|messages?|texte?|content|prompts?|facts?|tips?|quotes?|fragen?|nachricht(?:en)?|preguntas?|perguntas?|mensajes?|mensage[mn]s?|texto):?$/i;
const SEPARATOR_LINE = /^"?sep=.*\n/i;
/** No text has it, so with this a row is one cell. */
const NO_DELIMITER = "\x1f";
const MARKER = /^(?:(\d+)[.)]|[-*•])\s+/;

export interface Listed {
  text: string;
  /** Where it stands in the file, such as "line 12". */
  label: string;
}

export interface List {
  entries: Listed[];
  /** What was left out or taken off. */
  notes: string[];
  /** JSON has its own way to write a line break, so a `\n` that is left in its text is meant as it stands. */
  isJson?: true;
}

type Row = { number: number; cells: string[] };

function isJsonList(text: string, fileName: string): boolean {
  return /\.json$/i.test(fileName) || /^\s*(?:\[\s*["{\]]|\{\s*")/.test(text);
}

export function readList(text: string, fileName = ""): List {
  const plain = text.replace(/\r\n?/g, "\n");
  const list = isJsonList(text, fileName)
    ? fromJson(parseJson(text))
    : withoutMarkers(/\.[ct]sv$/i.test(fileName) ? fromCsv(plain) : fromLines(plain));
  const entries = list.entries.filter((entry) => entry.text !== "");
  if (entries.length === 0) throw refusal("That list has no messages in it. Write one on each line.");
  if (entries.length > MAX_ROWS) throw tooLong();
  return { ...list, entries };
}

/** The list may be all that an object holds, as in `{"questions": […]}`. */
function textsIn(json: unknown): string[] | undefined {
  const lists = json instanceof Object && !Array.isArray(json) ? Object.values(json) : [json];
  const [texts] = lists;
  return lists.length === 1 && v.is(v.array(v.string()), texts) ? texts : undefined;
}

function fromJson(json: unknown): List {
  const texts = textsIn(json);
  if (!texts)
    throw refusal(
      'That JSON is not a list of texts, such as `["First question", "Second question"]`. Messages from an editor go in `json_file`.',
    );
  const entries = texts.map((text, index) => ({ text: text.trim(), label: `item ${index + 1}` }));
  return { entries, notes: [], isJson: true };
}

function fromLines(text: string): List {
  const entries: Listed[] = [];
  let number = 1;
  for (const [piece] of text.matchAll(/[^\n]+|\n+/g)) {
    if (piece.startsWith("\n")) number += piece.length;
    else if (piece.trim()) entries.push({ text: piece.trim(), label: `line ${number}` });
    if (entries.length > MAX_ROWS) throw tooLong();
  }
  return withoutHeading(entries);
}

function fromCsv(file: string): List {
  const text = file.replace(SEPARATOR_LINE, "");
  for (const delimiter of ["\t", ";", ","]) {
    const rows = parse(text, delimiter);
    if (rows && isTable(rows)) return fromTable(rows);
  }
  // Quotation marks that no spreadsheet would have written are part of the text.
  const rows = parse(text, NO_DELIMITER);
  if (!rows) return fromLines(text);
  return withoutHeading(rows.map((row) => entryOf(row, 0)));
}

/** The rows that hold anything. Undefined if its quotation marks do not pair up. */
function parse(text: string, delimiter: string): Row[] | undefined {
  const rows: Row[] = [];
  let [number, isValid] = [0, true];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    // Its fast mode splits the whole file into lines at once.
    fastMode: false,
    step({ data: cells, errors }, parser) {
      number++;
      isValid &&= errors.length === 0;
      if (cells.some((cell) => cell.trim())) rows.push({ number, cells });
      if (!isValid || rows.length > MAX_ROWS) parser.abort();
    },
  });
  if (rows.length > MAX_ROWS) throw tooLong();
  return isValid ? rows : undefined;
}

/** A sentence has a space after its comma, and a spreadsheet writes none after its delimiter. */
function isTable(rows: readonly Row[]): boolean {
  const isSplit = ({ cells }: Row): boolean => cells.slice(1).some((cell) => !cell.startsWith(" "));
  const [first] = rows;
  const hasHeadings =
    first && first.cells.length > 1 && first.cells.some((cell) => HEADING.test(cell.trim()));
  return hasHeadings || rows.filter(isSplit).length > Math.max(1, rows.length / 2);
}

/** Of several columns, only one may hold words, or else one must be headed as the messages. */
function fromTable(rows: readonly Row[]): List {
  const headings = rows[0]?.cells.map((cell) => cell.trim()) ?? [];
  const spilt = rows.find(({ cells }) => cells.slice(headings.length).some((cell) => cell.trim()));
  if (spilt) {
    throw refusal(
      `Row ${spilt.number} has more cells than the first. Put a message that has a comma in \`"\`.`,
    );
  }
  const columns = (test: (index: number) => boolean): number[] => [...headings.keys()].filter(test);
  const worded = columns((index) => rows.slice(1).some(({ cells }) => /\p{L}/u.test(cells[index] ?? "")));
  const headed = columns((index) => HEADING.test(headings[index] ?? ""));
  const [column, rival] = headed.length === 1 ? headed : worded;
  if (column === undefined || rival !== undefined) {
    throw refusal(
      "That file has several columns. Head the one with the messages `message`, or delete the others.",
    );
  }
  const list = withoutHeading(rows.map((row) => entryOf(row, column)));
  const isAlone = rows.every(({ cells }) => cells.every((cell, index) => index === column || !cell.trim()));
  return isAlone ? list : { ...list, notes: [...list.notes, `Only column ${column + 1} was read.`] };
}

function entryOf({ number, cells }: Row, column: number): Listed {
  return { text: cells[column]?.trim() ?? "", label: `row ${number}` };
}

function withoutHeading(entries: Listed[]): List {
  const [first, ...rest] = entries;
  if (!first || !HEADING.test(first.text)) return { entries, notes: [] };
  return { entries: rest, notes: [`${code(first.text)} was taken for a heading, and left out.`] };
}

/** Only where every line has one, since a single `-` or `1.` may be meant. */
function withoutMarkers(list: List): List {
  const { entries, notes } = list;
  if (entries.length < 2 || !entries.every(({ text }) => MARKER.test(text) && !text.includes("\n")))
    return list;
  const numbers = entries.map(({ text }) => MARKER.exec(text)?.[1]);
  const isCounted = numbers.every((number, index) => Number(number) === Number(numbers[0]) + index);
  if (!isCounted && numbers.some((number) => number !== undefined)) return list;
  return {
    entries: entries.map((entry) => ({ ...entry, text: entry.text.replace(MARKER, "") })),
    notes: [...notes, `The list's ${isCounted ? "numbers" : "bullets"} were taken off.`],
  };
}

function tooLong(): Refusal {
  return refusal(
    `That list is too long: a template holds ${plural(MAX_TEMPLATE_MESSAGES, "message")}. Split it.`,
  );
}

function refusal(message: string): Refusal {
  return new Refusal(message, { field: "list" });
}
