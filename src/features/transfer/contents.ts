// What an imported file holds, whatever its format.
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { NewTemplate } from "../../db/template-writes.ts";
import type { Message } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { scheduleText } from "../../time/describe.ts";
import type { Schedule } from "../../time/schedule.ts";
import type { Plan } from "../announcements/create.ts";

export const MAX_ROWS = 500;
export const MAX_FILE_MIB = 5;
export const MAX_FILE_BYTES = MAX_FILE_MIB * 1024 * 1024;

/** A channel or a forum's tag: the one with this id, or failing that, with this name. */
export interface Reference {
  id?: string | undefined;
  name?: string | undefined;
}

/** Where in the file something stands: "Row 12". */
interface Labelled {
  label: string;
}

export interface Entry extends Labelled, Pick<Plan, "maxSends" | "lateLimitMs" | "paused" | "notBefore"> {
  /** The announcement that it was exported from, which may have been edited since. */
  original?: Pick<Announcement, "id" | "createdAt"> | undefined;
  channel: Reference;
  /** Its zone and time as written. This tells the row again even when "tomorrow" has become another day. */
  when: string;
  /** A refusal is no fault if the row turns out to be here already, as one that has since been posted is. */
  schedule: Schedule | Refusal;
  message?: Message | undefined;
  /** One of the file's templates by `id`, or else one of the server's by name. */
  template?: { name: string; id?: number } | undefined;
  options?: PostOptions;
  tags?: Reference[] | undefined;
  warnings: string[];
}

export interface TemplateEntry extends Labelled, NewTemplate {
  id: number;
  /** It is hidden, and is there only for the announcements that still post from it. */
  deleted: boolean;
}

export interface Finding extends Labelled {
  text: string;
}

export interface Contents {
  /** A finding is a row that could not be read at all. */
  rows: (Entry | Finding)[];
  templates: TemplateEntry[];
  /** Rows that are sound, but have nothing left to post. */
  passed: Finding[];
  /** The format holds only a message's text, so only that tells its messages apart. */
  textOnly: boolean;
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
