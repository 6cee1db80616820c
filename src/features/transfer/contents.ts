// What an imported file holds, whatever its format.

import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { MB } from "../../message/files.ts";
import type { Message } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { scheduleText } from "../../time/describe/describe.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import type { Plan } from "../announcements/create.ts";

export const MAX_ROWS = 500;

/** Of a sheet, or of a backup's JSON. */
export const MAX_TEXT_BYTES = 10 * MB;
/** Of a backup with files: what one KV value holds, less room for what is kept beside it. */
export const MAX_ARCHIVE_BYTES = 25 * MB - 128 * 1024;

/** A channel, a role or a forum's tag: the one with this id, or failing that, with this name. */
export interface Reference {
  id?: string | undefined;
  name?: string | undefined;
}

/** Where in the file something stands: "Row 12". */
interface Labelled {
  label: string;
}

/** The parts of an exported row that can be told to have been edited. */
export const ROW_PARTS = ["timing", "channel", "message", "sends", "paused"] as const;
export type RowPart = (typeof ROW_PARTS)[number];

export interface Entry
  extends Labelled,
    Pick<Plan, "maxSends" | "lateLimitMs" | "paused" | "notBefore" | "progress"> {
  /** The announcement that it was exported from, which may have been edited since. */
  original?: Pick<Announcement, "id" | "createdAt"> | undefined;
  /** What was changed in the file since that export. */
  edited?: RowPart[] | undefined;
  channel: Reference;
  /** Its zone and time as written. This tells the row again even when "tomorrow" has become another day. */
  when: string;
  /** A sheet's text as written, before a link is added or a name becomes a mention. */
  written?: string | undefined;
  /** A refusal is no fault if the row turns out to be here already, as one that has since been posted is. */
  schedule: Schedule | Refusal;
  /** Until it is imported, a file's key is its path in the backup. */
  message?: Message | undefined;
  /** One of the file's templates by `id`, or else one of the server's by name. */
  template?: { name: string; id?: number } | undefined;
  options?: PostOptions;
  tags?: Reference[] | undefined;

  warnings: string[];
}

export interface TemplateEntry extends Labelled {
  id: number;
  name: string;
  shuffle: boolean;
  open: boolean;
  messages: Message[];
  /** It is hidden, and is there only for the announcements that still post from it. */
  deleted: boolean;
  /** How many of its messages were in earlier parts of the backup. */
  follows: number;
  warnings: string[];
}

export interface SettingsEntry {
  enabled?: boolean | undefined;
  zone?: string | undefined;
  language?: string | undefined;
  logChannel?: Reference | undefined;
  moderatorRoles?: Reference[] | undefined;
}

export interface Finding extends Labelled {
  text: string;
}

export interface Contents {
  /** A sheet holds only a message's text, so only that tells its messages apart. */
  format: "sheet" | "backup 1" | "backup 2";
  /** A finding is a row that could not be read at all. */
  rows: (Entry | Finding)[];
  templates: TemplateEntry[];
  settings?: SettingsEntry | undefined;
  /** In a backup of another server, the name behind each mention. */
  mentions?: Record<string, string> | undefined;
  /** Rows that are sound, but have nothing to post. */
  passed: Finding[];
  /** How the file was read, where that took judgement. */
  notes: string[];
}

/** With a `T`, a spreadsheet does not take a time for a date of its own and rewrite it. */
export function whenText(schedule: Schedule): string {
  const text = scheduleText(schedule);
  return schedule.rule.kind === "once" ? text.replace(" ", "T") : text;
}

export function tooManyRows(): Refusal {
  return new Refusal(`One import takes ${MAX_ROWS} announcements at most. Split the file.`);
}

/** For `catch`: one row's refusal must not hide the next row's. Any other error goes on. */
export function onlyRefusal(error: unknown): Refusal {
  if (error instanceof Refusal && error.kind !== "unavailable") return error;
  throw error;
}
