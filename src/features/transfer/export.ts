import { withAllChannels } from "../../access/all-channels.ts";
import type { Context } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listedUpTo, plural } from "../../base/text.ts";
import type { Upload } from "../../discord/multipart.ts";
import { contentTypeOf } from "../../message/files.ts";
import type { Message } from "../../message/message.ts";
import { isBlank } from "../../message/texts.ts";
import { runsBetween } from "../announcements/agenda.ts";
import { isReadable } from "../announcements/find.ts";
import { writeBackup } from "./backup-write.ts";
import { MAX_ROWS } from "./contents.ts";
import { writeCsv } from "./csv.ts";
import { writeCalendar } from "./ical.ts";
import { type Exported, openAnnouncements, takeSnapshot, withoutFiles } from "./snapshot.ts";

const CALENDAR_DAYS = 366;
const MAX_RUNS_EACH = 100;
/** Shared among the repeats, so that many of them still make a small file. */
const MAX_REPEATED_RUNS = 2000;
const MAX_IDS_NAMED = 15;

const NEVER_EXPORTED = [
  "the files attached to messages",
  "webhooks, API tokens and settings",
  "history, authors, drafts and each rotation's place",
  "event reminders",
  "ended announcements",
];

export interface Export {
  /** More than one only if one import could not take it all. */
  files: Upload[];
  /** Completes "Exported …". */
  holds: string;
  leftOut: string[];
}

export async function exportJson(context: Context): Promise<Export> {
  const { announcements: all, templates: stored, unreadableIds } = await takeSnapshot(context);
  const messagesOf = ({ message, template }: Exported): Message[] =>
    message ? [message] : (template?.messages.map((entry) => entry.message) ?? []);
  const announcements = all.filter((each) => messagesOf(each).some(withoutFiles));
  const templates = stored.filter(
    ({ id, deletedAt }) => deletedAt === null || announcements.some(({ templateId }) => templateId === id),
  );
  const leftOut = [
    ...NEVER_EXPORTED,
    ...naming(
      idsOf(all, (each) => !announcements.includes(each)),
      (ids) => `${ids}, with nothing but files to post`,
    ),
    ...naming(
      idsOf(announcements, ({ webhookId }) => webhookId !== null),
      (ids) => `the webhook of ${ids}, so the bot itself would post`,
    ),
    ...naming(unreadableIds, (ids) => `${ids}, stored in a form that cannot be read`),
  ];
  return {
    files: inParts(announcements, "json", (part) => writeBackup(context, part, templates, leftOut)),
    holds:
      plural(announcements.length, "announcement") +
      (templates.length > 0 ? ` and ${plural(templates.length, "template")}` : ""),
    leftOut,
  };
}

export async function exportCsv(context: Context): Promise<Export> {
  const { announcements: all, unreadableIds } = await takeSnapshot(context);
  const announcements = all.filter(({ message }) => !message || !isBlank(message.content));
  return {
    files: inParts(announcements, "csv", writeCsv),
    holds: plural(announcements.length, "announcement"),
    leftOut: [
      "embeds, buttons, polls, posting options, skipped runs and the templates themselves, which `json` keeps",
      ...NEVER_EXPORTED,
      ...naming(
        idsOf(all, (each) => !announcements.includes(each)),
        (ids) => `${ids}, with no text`,
      ),
      ...naming(unreadableIds, (ids) => `${ids}, stored in a form that cannot be read`),
    ],
  };
}

export async function exportCalendar(context: Context): Promise<Export> {
  const { now } = context;
  const [open, { channels }] = await Promise.all([openAnnouncements(context), withAllChannels(context)]);
  const active = open.filter((each) => each.status === "active" && isReadable(each));
  const repeats = active.filter(({ kind }) => kind !== "once").length;
  const runsEach = Math.min(MAX_RUNS_EACH, Math.ceil(MAX_REPEATED_RUNS / repeats));
  const entries = active.map((announcement) => {
    const { channelId, maxSends, sendCount } = announcement;
    const limit = Math.min(runsEach, (maxSends ?? Number.POSITIVE_INFINITY) - sendCount);
    const runs = runsBetween(announcement, now, now + CALENDAR_DAYS * DAY_MS, limit);
    return { announcement, runs, channelName: channels.find(({ id }) => id === channelId)?.name };
  });
  const count = entries.reduce((sum, { runs }) => sum + runs.length, 0);
  if (count === 0) throw new Refusal("Nothing is due in the coming year, so there is no calendar to export.");

  const holds = `${plural(count, "run")} of the coming year, up to ${runsEach} of each announcement`;
  const data = new Blob([writeCalendar(entries, holds, now)], { type: "text/calendar" });
  return { files: [{ name: "announcements.ics", data }], holds, leftOut: ["paused announcements"] };
}

function inParts(
  all: readonly Exported[],
  extension: "json" | "csv",
  write: (part: Exported[]) => string,
): Upload[] {
  const count = Math.ceil(all.length / MAX_ROWS) || 1;
  return Array.from({ length: count }, (_, index) => {
    const name = `announcements${count > 1 ? `-${index + 1}` : ""}.${extension}`;
    const text = write(all.slice(index * MAX_ROWS, (index + 1) * MAX_ROWS));
    return { name, data: new Blob([text], { type: contentTypeOf(name) }) };
  });
}

function idsOf(announcements: readonly Exported[], matches: (each: Exported) => boolean): number[] {
  return announcements.filter(matches).map(({ id }) => id);
}

/** The phrase about these announcements, or nothing if there are none. */
function naming(ids: readonly number[], phrase: (named: string) => string): string[] {
  return ids.length > 0 ? [phrase(listedUpTo(MAX_IDS_NAMED, ids, (id) => `#${id}`))] : [];
}
