// A request's fields, as a plan or an edit for the use cases.

import type { Context } from "../access/context.ts";
import { canonicalJson } from "../base/json.ts";
import { type Refusal, unlessNotFound } from "../base/refusal.ts";
import type { Announcement } from "../db/announcements/read.ts";
import type { Template } from "../db/templates.ts";
import type { Change } from "../features/announcements/change.ts";
import type { Edit } from "../features/announcements/edit.ts";
import { requireReadable } from "../features/announcements/find.ts";
import { foresee } from "../features/announcements/propose.ts";
import { webhookChannelId } from "../features/credentials/webhooks.ts";
import { literalWarnings } from "../features/directory/names.ts";
import { type IncomingFile, withFiles } from "../features/files/files.ts";
import { getTemplate } from "../features/templates/templates.ts";
import { fault } from "../message/fault.ts";
import { readOptions } from "../message/option-values.ts";
import { OPTION_NAMES } from "../message/post-options.ts";
import { replacing, withZone } from "../time/edit/change.ts";
import type { ReadContext, Reading } from "../time/read/read.ts";
import type { Schedule } from "../time/schedule/schedule.ts";
import type { ChangeInput } from "./change.ts";
import { changing } from "./change.ts";
import { blaming } from "./errors.ts";
import { filesLeft, readMessage } from "./schemas/message.ts";
import type { AnnouncementJson, ChangedAnnouncement } from "./schemas/scheduled.ts";
import { type CreateBody, showAnnouncement, type UpdateBody } from "./schemas/scheduled.ts";
import { readingIn, readTimingFields, SHOWN_WHEN_FIELDS, WHEN_FIELDS } from "./schemas/timing.ts";

interface Target {
  channelId: string;
  webhookId: number | null;
}

export async function create(
  context: Context,
  input: ChangeInput,
  body: CreateBody,
  uploads: IncomingFile[],
): Promise<ChangedAnnouncement> {
  const reading = await readingIn(context, body);
  const timing = await readTimingFields(body, reading);
  checkMaxSends(body, timing.schedule);
  const terms = readOptions(body, reading.locales);
  if (!body.template_id && !body.message_content && uploads.length === 0) {
    throw fault("message_content", "is required, or else `template_id`.");
  }
  const { template, warnings: templateWarnings } = await readTemplate(context, body, uploads.length > 0);
  const { message, warnings } = readMessage(body.message_content ?? {});
  const target = await readTarget(context, body);
  const literal = template ? [] : await literalWarnings(context, message.content);

  return saving(body, target, [...timing.warnings, ...warnings, ...templateWarnings, ...literal], () =>
    withFiles(context, uploads, (files) =>
      changing(context, input, {
        kind: "create",
        ...target,
        ...terms,
        message: { ...message, files },
        linkedTo: template,
        schedule: timing.schedule,
        maxSends: body.max_sends,
      }),
    ),
  );
}

export async function update(
  context: Context,
  input: ChangeInput,
  before: Announcement,
  given: UpdateBody,
  uploads: IncomingFile[],
): Promise<ChangedAnnouncement> {
  requireReadable(before);
  const body = changesIn(given, await showAnnouncement(context, before));
  if (body.status) throw fault("status", "cannot be set. Use `/pause`, `/resume`, `/cancel` or DELETE.");
  const reading = await readingIn(context, body, before.schedule.zone);
  const timing = await retime(before, body, reading);
  checkMaxSends(body, timing?.schedule ?? before.schedule);
  const terms =
    OPTION_NAMES.some((name) => body[name] !== undefined) &&
    readOptions(body, reading.locales, { ...before.options, lateLimitMs: before.lateLimitMs });

  const changesFiles = uploads.length > 0 || Boolean(body.remove_files?.length);
  const rewrites = !body.template_id && (Boolean(body.message_content) || body.template_id === null);
  if (changesFiles && before.templateId !== null && !rewrites) throw filesWithTemplate();
  const { template, warnings: templateWarnings } = await readTemplate(context, body, changesFiles);
  const written = body.message_content ? readMessage(body.message_content) : undefined;
  const message = written?.message ?? before.message;
  const kept = filesLeft(before.message.files, body.remove_files ?? []);

  const target = await retarget(context, before, body);
  const literal = written && rewrites ? await literalWarnings(context, message.content) : [];
  const moves = target.channelId !== before.channelId || target.webhookId !== before.webhookId;

  return saving(
    body,
    target,
    [...(timing?.warnings ?? []), ...(written?.warnings ?? []), ...templateWarnings, ...literal],
    () =>
      withFiles(context, uploads, (added) =>
        changing(
          context,
          input,
          asChange(body, timing, {
            ...(moves && target),
            ...terms,
            message: rewrites || changesFiles ? { ...message, files: [...kept, ...added] } : undefined,
            linkedTo: template,
            unsentOnly: input.door === "token",
          }),
          before,
        ),
      ),
  );
}

function asChange(
  { resume, max_sends }: UpdateBody,
  timing: Reading | undefined,
  parts: Edit,
): Extract<Change, { kind: "edit" | "resume" }> {
  const schedule = timing?.schedule;
  const edit = { ...parts, maxSends: schedule?.rule.kind === "once" ? null : max_sends };
  return resume ? { kind: "resume", schedule, edit } : { kind: "edit", schedule, ...edit };
}

/** What these fields would make of an announcement's timing, or of a new one's. */
export async function foreseeTiming(
  context: Context,
  before: Announcement | undefined,
  body: UpdateBody,
): Promise<{ after: Announcement; warnings: string[] }> {
  if (before) requireReadable(before);
  const reading = await readingIn(context, body, before?.schedule.zone);
  const { template: linkedTo } = await readTemplate(context, body, false);
  const { options } = readOptions(body, reading.locales, before?.options);
  if (!before) {
    const { schedule, warnings } = await readTimingFields(body, reading);
    const plan = { channelId: "", schedule, linkedTo, options, maxSends: body.max_sends };
    return { after: (await foresee(context, { kind: "create", ...plan })).after, warnings };
  }
  const timing = await retime(before, body, reading);
  const message = body.template_id === null ? before.message : undefined;
  const change = asChange(body, timing, { linkedTo, message, options });
  const { after, warnings } = await blaming("when", ["time"], () => foresee(context, change, before));
  return { after, warnings: [...(timing?.warnings ?? []), ...warnings] };
}

function checkMaxSends({ max_sends }: UpdateBody, { rule }: Schedule): void {
  if (max_sends && rule.kind === "once")
    throw fault("max_sends", "is only for repeats, and this is one time. Leave it out.");
}

async function retime(
  { schedule, kind }: Announcement,
  body: UpdateBody,
  reading: ReadContext,
): Promise<Reading | undefined> {
  const { zone, now } = reading;
  const given = (["schedule_type", ...WHEN_FIELDS] as const).findLast((name) => body[name]);
  if (given && kind === "reminder") {
    throw fault(
      given,
      "cannot be set: a reminder follows its event. `/announce edit` changes how long before.",
    );
  }
  if (given) return readTimingFields(body, replacing(schedule, reading));
  if (zone === schedule.zone) return undefined;
  return { schedule: await blaming("timezone", ["ends"], () => withZone(schedule, zone, now)), warnings: [] };
}

/** A webhook that stays is looked up again, so that rights are checked where it posts now. */
async function retarget(context: Context, before: Announcement, body: UpdateBody): Promise<Target> {
  if (body.webhook_id || body.channel_id) return readTarget(context, body);
  if (before.webhookId === null || body.webhook_id === null)
    return { channelId: before.channelId, webhookId: null };
  return readTarget(context, { webhook_id: before.webhookId });
}

async function readTarget(context: Context, { webhook_id, channel_id }: UpdateBody): Promise<Target> {
  if (webhook_id && channel_id) throw fault("channel_id", "cannot go with `webhook_id`. Give one of them.");
  if (webhook_id) return { webhookId: webhook_id, channelId: await webhookChannelId(context, webhook_id) };
  if (channel_id) return { webhookId: null, channelId: channel_id };
  throw fault("channel_id", "is required, or else `webhook_id`.");
}

async function readTemplate(
  context: Context,
  body: UpdateBody,
  hasFiles: boolean,
): Promise<{ template?: Template; warnings: string[] }> {
  if (!body.template_id) return { warnings: [] };
  if (hasFiles) throw filesWithTemplate();
  const template = await getTemplate(context, body.template_id).catch(unlessNotFound);
  if (!template) throw fault("template_id", "is not a template of this server.");
  const warnings = body.message_content
    ? ["The template will be posted, so `message_content` was left out."]
    : [];
  return { template, warnings };
}

function filesWithTemplate(): Refusal {
  return fault("files", "cannot go with a template, which brings its own. Change the template's instead.");
}

/** A request with a webhook has no `channel_id`, so a refusal about the channel names `webhook_id`. */
async function saving(
  body: UpdateBody,
  target: Target,
  earlier: string[],
  save: () => Promise<ChangedAnnouncement>,
): Promise<ChangedAnnouncement> {
  const saved = await blaming(target.webhookId ? "webhook" : "channel", ["channel"], save);
  const isLeftOut = !saved.announcement.options.forum && (body.forum_title || body.forum_tags?.length);
  const leftOut = isLeftOut
    ? ["That channel is no forum, so `forum_title` and `forum_tags` were left out."]
    : [];
  return { ...saved, warnings: [...earlier, ...(saved.warnings ?? []), ...leftOut] };
}

const COMPARED = [
  ...(["webhook_id", "template_id", "message_content", "max_sends", "status"] as const),
  ...(["timezone", "schedule_type", ...SHOWN_WHEN_FIELDS] as const),
  ...OPTION_NAMES,
];

/**
 * Leaves out what is so already. A client can then PUT back an object that shows both a webhook and its
 * channel, or both a pattern and its words, and the one that it changed decides.
 */
function changesIn(body: UpdateBody, shown: AnnouncementJson): UpdateBody {
  const changes = { ...body };
  for (const name of COMPARED) {
    if (canonicalJson(body[name]) === canonicalJson(shown[name])) delete changes[name];
  }
  // With a webhook, the channel is just the one that was read. Without one, it means "post as the bot".
  if (body.webhook_id && body.channel_id === shown.channel_id) delete changes.channel_id;
  // A template comes before a message, as in a create.
  if (body.template_id && changes.message_content) changes.template_id = body.template_id;

  if (WHEN_FIELDS.some((name) => changes[name])) changes.schedule_type = body.schedule_type;
  // An instant that is given holds in the new zone too.
  else if (changes.timezone) changes.scheduled_at = body.scheduled_at;
  return changes;
}
