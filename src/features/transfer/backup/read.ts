import * as v from "valibot";
import type { Context } from "../../../access/context.ts";
import type { Instant } from "../../../base/instant.ts";
import { parseJson } from "../../../base/json.ts";
import { Refusal } from "../../../base/refusal.ts";
import { code, listedUpTo, oneLine } from "../../../base/text.ts";
import { checkStorable } from "../../../message/fault.ts";
import { contentTypeOf, safeFileName } from "../../../message/files.ts";
import type { Message } from "../../../message/message.ts";
import { refuseBeyondLimit } from "../../../time/read/words/moment.ts";
import { nextRun } from "../../../time/schedule/next-run.ts";
import type { Entries } from "../archive.ts";
import {
  type Contents,
  type Entry,
  MAX_ROWS,
  onlyRefusal,
  type TemplateEntry,
  tooManyRows,
} from "../contents.ts";
import { timingOf } from "../identity.ts";
import { LIST_ADVICE } from "../sheet/open.ts";
import { withoutFiles } from "../without-files.ts";
import {
  announcementSchema,
  type BackupAnnouncement,
  type BackupMessage,
  type BackupTemplate,
  backupSchema,
  envelopeSchema,
  VERSION,
} from "./format.ts";

/** In a schedule: a skipped post, an event that does not repeat, and one that is over. */
const NULL_HAS_MEANING = ["to", "repeat", "series"];
const MAX_FILES_NAMED = 10;
const ELSEWHERE = "The file is from another server, so channels and tags are matched by name.";
const OLD_MENTIONS = "Mentions within its messages stay as they were.";

export function readBackup(text: string, files: Entries, { caller, now }: Context): Contents {
  const envelope = openEnvelope(text);
  const backup = parse(backupSchema, envelope);
  if (backup.announcements.length > MAX_ROWS) throw tooManyRows();
  const isForeign = backup.guildId !== undefined && backup.guildId !== caller.guildId;
  const templates = backup.templates.map((template) => toTemplate(template, files));
  if (new Set(templates.map(({ id }) => id)).size < templates.length) {
    throw new Refusal("Two templates in the file have the same `id`. Give each its own.");
  }
  const contents: Contents = {
    format: envelope.version === 1 ? "backup 1" : "backup 2",
    rows: [],
    settings: backup.settings,
    mentions: isForeign ? backup.mentions : undefined,
    templates,
    passed: [],
    notes: [
      ...(isForeign ? [envelope.version === 1 ? `${ELSEWHERE} ${OLD_MENTIONS}` : ELSEWHERE] : []),
      ...partNotes(backup.part),
    ],
  };

  for (const [index, given] of backup.announcements.entries()) {
    const exportedAs = v.is(v.object({ id: v.number() }), given) ? ` (was #${given.id})` : "";
    const label = `Announcement ${index + 1}${exportedAs}`;
    try {
      const saved = parse(announcementSchema, given);
      // Another server's ids are not worth a look-up.
      if (isForeign && saved.channel.name) saved.channel.id = undefined;
      if (hasRunLeft(saved, now) || saved.paused) contents.rows.push(toEntry(label, saved, templates, files));
      else contents.passed.push({ label, text: "Its last post has passed." });
    } catch (error) {
      contents.rows.push({ label, text: onlyRefusal(error).message });
    }
  }
  return contents;
}

function partNotes(part: { number: number; isLast: boolean } | undefined): string[] {
  if (!part) return [];
  const rest = part.isLast ? "It is the last." : `Import part ${part.number + 1} next.`;
  return [`This is part ${part.number} of a backup. ${rest}`];
}

function openEnvelope(text: string): v.InferOutput<typeof envelopeSchema> {
  // A null counts as left out, as it does in the HTTP API.
  const json = parseJson(text, (key, value) =>
    NULL_HAS_MEANING.includes(key) ? value : (value ?? undefined),
  );
  if (v.is(v.pipe(v.array(v.string()), v.nonEmpty()), json)) {
    throw new Refusal(`That is a list of texts, with no dates or times. ${LIST_ADVICE}`);
  }
  if (!v.is(envelopeSchema, json)) {
    throw new Refusal(
      "That JSON is not from `/announce export`. For messages from Discohook or another editor, use `/announce compose`, or `json_file` in `/announce-template save`.",
    );
  }
  if (json.version <= VERSION) return json;
  throw new Refusal(
    `That file is of version ${json.version}, from a newer Bellman; this one reads up to version ${VERSION}. Ask the bot's maintainer to update it.`,
  );
}

function parse<T>(schema: v.GenericSchema<unknown, T>, given: unknown): T {
  const { success, output, issues } = v.safeParse(schema, given, { abortEarly: true });
  if (success) return output;
  const [issue] = issues;
  const path = v.getDotPath(issue);
  const subject = path ? code(path) : "It";
  if (issue.expected === "never") throw new Refusal(`${subject} is not a field of this format.`);
  if (issue.input === undefined) throw new Refusal(`${subject} is missing.`);
  if (issue.type === "multiple_of") throw new Refusal(`${subject} must be whole seconds, in milliseconds.`);
  if (issue.type === "check" && issue.message.startsWith("must"))
    throw new Refusal(`${subject} ${issue.message}.`);
  const expected = issue.expected ? `: expected ${code(issue.expected, 80)}` : "";
  throw new Refusal(`${subject} cannot be ${code(issue.received, 40)}${expected}.`);
}

function hasRunLeft({ schedule, nextRunAt = 0 }: BackupAnnouncement, now: Instant): boolean {
  // That depends on the event as it is now.
  if (schedule.rule.kind === "event") return true;
  const run = nextRun(schedule, Math.max(now, nextRunAt - 1));
  if (run !== undefined) refuseBeyondLimit(run, { zone: schedule.zone, now }, "schedule");
  return run !== undefined;
}

function toEntry(
  label: string,
  saved: BackupAnnouncement,
  templates: readonly TemplateEntry[],
  files: Entries,
): Entry {
  const { id, createdAt, channel, message, templateId, schedule, forum, ...terms } = saved;
  const { nextRunAt, paused, sendsLeft, lateLimitMs, sent = 0, used = [], ...options } = terms;
  const template = templates.find((each) => each.id === templateId);
  if (message ? templateId !== undefined : !template) {
    throw new Refusal("It needs either a `message`, or the `templateId` of a template in the file.");
  }
  checkStorable("forum.title", forum?.title ?? "");
  const own = message && toMessage(message, files);
  if (message && !own) throw new Refusal("It has nothing but files to post, and they are not in this file.");
  return {
    label,
    original: id && createdAt ? { id, createdAt } : undefined,
    channel,
    when: timingOf(schedule),
    schedule,
    notBefore: nextRunAt,
    paused,
    maxSends: sendsLeft && sent + sendsLeft,
    progress: { sent, used },
    lateLimitMs,
    message: own,
    template: template && { id: template.id, name: oneLine(template.name) },
    options: { ...options, forum: forum && { title: forum.title, tagIds: [] } },
    tags: forum?.tags,
    warnings: missingFiles(message ? [message] : [], files),
  };
}

function toTemplate(saved: BackupTemplate, files: Entries): TemplateEntry {
  const { id, name, shuffle = false, open = false, deleted = false, follows = 0, messages } = saved;
  return {
    label: `Template ${code(name.toWellFormed())}`,
    id,
    name,
    shuffle,
    open,
    deleted,
    follows,
    messages: messages.flatMap((message) => toMessage(message, files) ?? []),
    warnings: missingFiles(messages, files),
  };
}

/** Undefined if its files are missing, and it has nothing else. */
function toMessage(
  { filesLeftOut: _, files: saved = [], ...rest }: BackupMessage,
  files: Entries,
): Message | undefined {
  const message = {
    ...rest,
    files: saved.map(({ name, path }) => ({
      key: path,
      name: safeFileName(name),
      contentType: contentTypeOf(name),
      size: files.get(path)?.length ?? 0,
    })),
  };
  return saved.every(({ path }) => files.has(path)) ? message : withoutFiles(message);
}

function missingFiles(messages: readonly BackupMessage[], files: Entries): string[] {
  const named = (names: string[]): string =>
    listedUpTo(MAX_FILES_NAMED, [...new Set(names)], (name) => code(name.toWellFormed()));
  const neverKept = messages.flatMap(({ filesLeftOut = [] }) => filesLeftOut);
  const absent = messages.flatMap(({ files: saved = [] }) =>
    saved.every(({ path }) => files.has(path)) ? [] : saved.map(({ name }) => name),
  );
  return [
    ...(neverKept.length > 0 ? [`It comes without ${named(neverKept)}: older backups kept no files.`] : []),
    ...(absent.length > 0
      ? [`It comes without ${named(absent)}. To keep files, import the whole ZIP file.`]
      : []),
  ];
}
