// Tells what kind of file was brought, by what is in it, and reads it.
import type { Context } from "../../access/context.ts";
import { decode } from "../../base/decode.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { inMb } from "../../message/files.ts";
import type { ReadContext } from "../../time/read/read.ts";
import { type Entries, isArchive, unpack } from "./archive.ts";
import { BACKUP_ENTRY } from "./backup/format.ts";
import { readBackup } from "./backup/read.ts";
import { type Contents, MAX_ARCHIVE_BYTES, MAX_TEXT_BYTES } from "./contents.ts";
import { type ChannelName, channelsNamed } from "./directory.ts";
import type { Grid } from "./sheet/grid.ts";
import { openSheet, type SheetChoices, type SheetView } from "./sheet/open.ts";

/** A CSV file's title can begin with a bracket too. */
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*[[{"\]])/;
const NOT_A_SHEET: [RegExp, string][] = [
  [
    /^\s*BEGIN:VCALENDAR/i,
    "That is a calendar file (`.ics`). It lists events, and not what to post about them, so Bellman does not import it. Put the posts in a spreadsheet with a date, a time and a message, or make Discord events with `/announce-event create`.",
  ],
  [
    /^\s*<[!?a-z]/i,
    "That is a web page or XML, not a spreadsheet. Save or download the sheet as `.xlsx` or CSV.",
  ],
  [
    /^\s*https?:\/\/\S+\s*$/i,
    "That file holds only a link. For a Discohook link, use `/announce compose`. For a spreadsheet, download it as `.xlsx` or CSV.",
  ],
];

/** What reading a file depends on. It is kept with the file, so that the file reads the same each time. */
export interface Circumstances extends ReadContext {
  name: string;
  isZoneChosen: boolean;
  channels: ChannelName[];
}

export interface Opened {
  contents: Contents;
  /** For a sheet. */
  view?: SheetView;
  /** The files of a backup, by path. */
  files?: Entries;
}

export async function openFile(
  context: Context,
  { bytes, facts }: { bytes: Uint8Array; facts: Circumstances },
  choices: SheetChoices,
): Promise<Opened> {
  const asSheet = (source: string | Grid[]): Opened => {
    const named = channelsNamed(facts.channels);
    return openSheet(source, choices, { ...facts, isChannel: (name) => named(name).length > 0 });
  };
  if (isArchive(bytes)) {
    const names: string[] = [];
    unpack(bytes, (name) => names.push(name) < 0, 0);
    if (!names.includes("xl/workbook.xml")) return openArchive(context, bytes, names);
    const { workbookGrids } = await import("./sheet/workbook.ts");
    return asSheet(await workbookGrids(bytes));
  }

  refuseOversize(facts.name, bytes.length, MAX_TEXT_BYTES);
  const { text, notes } = decode(bytes);
  if (text.trim() === "") throw new Refusal(`${code(facts.name)} is empty.`);
  const advice = NOT_A_SHEET.find(([start]) => start.test(text))?.[1];
  if (advice) throw new Refusal(advice);
  const isJson = JSON_START.test(text) || /\.json$/i.test(facts.name);
  const opened = isJson ? { contents: readBackup(text, new Map(), context) } : asSheet(text);
  opened.contents.notes.unshift(...notes);
  return opened;
}

export function refuseOversize(name: string, size: number, maxBytes: number): void {
  if (size <= maxBytes) return;
  throw new Refusal(`${code(name)} is over ${inMb(maxBytes)}, the most that one import takes. Split it.`);
}

function openArchive(context: Context, bytes: Uint8Array, names: readonly string[]): Opened {
  // Whoever unpacks a backup and packs it again often adds a folder.
  const path = names.find((name) => name.split("/").at(-1) === BACKUP_ENTRY);
  if (path === undefined) {
    throw new Refusal(
      "That is neither an `.xlsx` workbook nor a backup from `/announce export`. If it is a spreadsheet, save it as `.xlsx` or CSV.",
    );
  }
  const folder = path.slice(0, -BACKUP_ENTRY.length);
  const entries = unpack(
    bytes,
    (name) => name === path || name.startsWith(`${folder}files/`),
    MAX_ARCHIVE_BYTES,
  );
  const files = new Map([...entries].map(([name, data]) => [name.slice(folder.length), data]));
  const json = files.get(BACKUP_ENTRY) ?? new Uint8Array();
  refuseOversize(BACKUP_ENTRY, json.length, MAX_TEXT_BYTES);
  return { contents: readBackup(decode(json).text, files, context), files };
}
