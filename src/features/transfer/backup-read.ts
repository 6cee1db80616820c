import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listed, oneLine } from "../../base/text.ts";
import { checkStorable } from "../../message/fault.ts";
import type { Message } from "../../message/message.ts";
import { nextRun } from "../../time/next-run.ts";
import { refuseBeyondLimit } from "../../time/words/moment.ts";
import {
  announcementSchema,
  backupSchema,
  envelopeSchema,
  RULE_KINDS,
  type SavedAnnouncement,
  type SavedMessage,
  type SavedTemplate,
  VERSION,
} from "./backup-format.ts";
import {
  type Contents,
  type Entry,
  MAX_ROWS,
  onlyRefusal,
  type TemplateEntry,
  tooManyRows,
  whenText,
} from "./contents.ts";

const ELSEWHERE =
  "The file is from another server. Channels and tags are matched by name, but mentions within messages stay as they were.";

export function readBackup(text: string, { caller, now }: Context): Contents {
  const backup = parse(backupSchema, openEnvelope(text));
  if (backup.announcements.length > MAX_ROWS) throw tooManyRows();
  const isForeign = backup.guildId !== undefined && backup.guildId !== caller.guildId;
  const templates = backup.templates.map(toTemplate);
  if (new Set(templates.map(({ id }) => id)).size < templates.length) {
    throw new Refusal("Two templates in the file have the same `id`. Give each its own.");
  }
  const contents: Contents = {
    rows: [],
    templates,
    passed: [],
    textOnly: false,
    notes: isForeign ? [ELSEWHERE] : [],
  };

  for (const [index, given] of backup.announcements.entries()) {
    const exportedAs = v.is(v.object({ id: v.number() }), given) ? ` (was #${given.id})` : "";
    const label = `Announcement ${index + 1}${exportedAs}`;
    try {
      const saved = parse(announcementSchema, given);
      // Another server's ids are not worth a look-up.
      if (isForeign && saved.channel.name) saved.channel.id = undefined;
      if (hasRunLeft(saved, now) || saved.paused) contents.rows.push(toEntry(label, saved, templates));
      else contents.passed.push({ label, text: "Its last run has passed." });
    } catch (error) {
      contents.rows.push({ label, text: onlyRefusal(error).message });
    }
  }
  return contents;
}

/** A null counts as left out, as it does in the HTTP API. */
function readJson(text: string): unknown {
  try {
    return JSON.parse(text, (_key, value: unknown) => value ?? undefined);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new Refusal(`That file is not valid JSON: ${code(error.message, 120)}.`);
  }
}

function openEnvelope(text: string): unknown {
  const json = readJson(text);
  if (!v.is(envelopeSchema, json)) {
    throw new Refusal(
      "That JSON is not from `/announce export`. For one message's JSON, use `/announce compose`.",
    );
  }
  if (json.version === VERSION) return json;
  throw new Refusal(
    `That file is of version ${json.version}, from a newer Bellman; this one reads version ${VERSION}. Ask the bot's maintainer to update it.`,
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
  const expected = issue.expected ? `: expected ${code(issue.expected, 80)}` : "";
  throw new Refusal(`${subject} cannot be ${code(issue.received, 40)}${expected}.`);
}

function hasRunLeft({ schedule, nextRunAt = 0 }: SavedAnnouncement, now: Instant): boolean {
  if (!RULE_KINDS.includes(schedule.rule.kind)) throw new Refusal("Event reminders cannot be imported.");
  const timesMs = "timesMs" in schedule.rule ? schedule.rule.timesMs : [];
  if (timesMs.some((timeMs, index) => timeMs <= (timesMs[index - 1] ?? -1))) {
    throw new Refusal("`schedule.rule.timesMs` must be in order, earliest first.");
  }
  const run = nextRun(schedule, Math.max(now, nextRunAt - 1));
  if (run !== undefined) refuseBeyondLimit(run, { zone: schedule.zone, now }, "schedule");
  return run !== undefined;
}

function toEntry(label: string, saved: SavedAnnouncement, templates: readonly TemplateEntry[]): Entry {
  const { id, createdAt, channel, message, templateId, schedule, forum, ...terms } = saved;
  const { nextRunAt, paused, sendsLeft, lateLimitMs, ...options } = terms;
  const template = templates.find((each) => each.id === templateId);
  if (message ? templateId !== undefined : !template) {
    throw new Refusal("It needs either a `message`, or the `templateId` of a template in the file.");
  }
  checkStorable("forum.title", forum?.title ?? "");
  const files = message?.filesLeftOut?.map((name) => code(name)) ?? [];
  return {
    label,
    original: id && createdAt ? { id, createdAt } : undefined,
    channel,
    when: `${schedule.zone} ${whenText(schedule)}`,
    schedule,
    notBefore: nextRunAt,
    paused,
    maxSends: sendsLeft,
    lateLimitMs,
    message: message && toMessage(message),
    template: template && { id: template.id, name: oneLine(template.name) },
    options: { ...options, forum: forum && { title: forum.title, tagIds: [] } },
    tags: forum?.tags,
    warnings: files.length > 0 ? [`It comes without ${listed(files)}.`] : [],
  };
}

function toTemplate({ id, name, shuffle = false, deleted = false, messages }: SavedTemplate): TemplateEntry {
  return {
    label: `Template ${code(name.toWellFormed())}`,
    id,
    name,
    shuffle,
    deleted,
    messages: messages.map(toMessage),
  };
}

function toMessage({ filesLeftOut: _, ...message }: SavedMessage): Message {
  return { ...message, files: [] };
}
