// Rights, limits and warnings. They follow from how an announcement would differ, whatever was done to it.

import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { canSendIn } from "../../access/place.ts";
import type { Instant } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import { Refusal } from "../../base/refusal.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findAnnouncements, readNeighbours } from "../../db/announcements/read.ts";
import type { Template } from "../../db/templates.ts";
import { findTemplate } from "../../db/templates.ts";
import { layoutTexts } from "../../message/layout.ts";
import { textMessage } from "../../message/message.ts";
import { variableWarnings } from "../../message/variables.ts";
import { comingExceptions } from "../../time/edit/exceptions.ts";
import { ruleOf } from "../../time/edit/heirs.ts";
import { requireFilesKept } from "../files/files.ts";
import { postsOf, withOwnText } from "../posts/posts-of.ts";
import { shown } from "../posts/shown.ts";
import { isReadable, lookFrom } from "../posts/standing.ts";
import { samplesIn } from "../templates/template-checks.ts";
import type { Intent, Known } from "./change.ts";
import { kindOfSchedule } from "./create.ts";
import { duplicateWarnings, MAX_ALIKE, requireNoDuplicate } from "./duplicates.ts";
import { tooOftenWarnings } from "./too-often.ts";

/** A template can have one for each of its messages. */
const MAX_WARNINGS = 8;

interface Checked {
  /** With the channel that its webhook is in now, its options fitted to that, and its place in its template. */
  after: Announcement;
  warnings: string[];
  /** The template that was checked. */
  template?: Template | undefined;
}

export function reopens(before: Announcement | undefined, after: Announcement): boolean {
  return OPEN.includes(after.status) && !(before && OPEN.includes(before.status));
}

export async function checkResult(
  context: Context,
  before: Announcement | undefined,
  given: Announcement,
  { lets, template: linked }: Pick<Intent, "lets" | "template">,
  known: Known | undefined,
): Promise<Checked> {
  if (lets === "stop" || !isReadable(given)) return { after: given, warnings: [] };
  const { db, now, policy } = context;
  const template =
    linked ??
    known?.templates?.find(({ id }) => id === given.templateId) ??
    (await templateOf(context, given));
  const after = withTemplate(given, template);
  const differs = (key: keyof Announcement): boolean =>
    canonicalJson(after[key]) !== canonicalJson(before?.[key]);
  const isRewritten = after.templateId === null ? differs("message") : differs("templateId");
  after.lostTemplate &&= !isRewritten;
  if (after.lostTemplate && reopens(before, after)) throw templateLost(after);

  const texts = ownTexts(after, now);
  const newTexts = texts.filter((text) => !before || !ownTexts(before, now).includes(text));
  if (
    !template &&
    layoutTexts(after.message.layout).length > 0 &&
    (isRewritten ? texts : newTexts).length > 0
  ) {
    throw new Refusal(
      "A layout holds its text in its components, so one post of it cannot have a text of its own. Change the layout for every post, or skip that one and use **Duplicate**.",
      { field: "content" },
    );
  }

  const warnings: string[] = [];
  const usual = template?.messages.map(({ message }) => message) ?? [after.message];
  if (!lets) {
    // An event's variables can make any one of a template's messages too long.
    const samples = template && after.kind !== "reminder" ? samplesIn(template) : usual;
    const {
      channelId,
      options,
      warnings: found,
    } = await checkPost(context, after, [...samples, ...texts.map((text) => withOwnText(after, text))]);
    Object.assign(after, { channelId, options });
    warnings.push(...found);
    if (!(await mayReplaceLastPost(context, after))) after.lastPost = null;
  }
  if (!known && !template) await requireFilesKept(context, after.message.files);

  let others = known?.others ?? [];
  if (!known) {
    const { openCount, alikeIds, rotation } = await readNeighbours(db, after);
    if (reopens(before, after) && openCount >= policy.maxActive) throw limitReached(context);
    if (alikeIds.length > 0)
      others = await findAnnouncements(
        db,
        after.guildId,
        alikeIds.slice(0, after.kind === "reminder" ? undefined : MAX_ALIKE),
      );
    if (after.rotation && rotation)
      after.rotation = { ...after.rotation, seen: rotation.seen.filter((entry) => entry <= usual.length) };
  }
  if (!OPEN.includes(after.status)) return { after, warnings, template };
  if (before) requireNoDuplicate(before, after, others);

  const [next] = postsOf(after, { now, limit: 1 });
  const names = differs("options")
    ? [after.options.thread?.name ?? [], after.options.forum?.title ?? []].flat()
    : [];
  const written = [...(isRewritten ? usual : []), ...[...newTexts, ...names].map(textMessage)];
  const facts = next && shown({ ...next, of: after }).facts;
  const isRetimed = !before || ruleOf(before.schedule) !== ruleOf(after.schedule);
  warnings.push(
    ...written.flatMap((message) => variableWarnings(message, facts)),
    ...(isRetimed || differs("options")
      ? tooOftenWarnings({ ...after, sendsLeft: after.maxSends && after.maxSends - after.sendCount }, now)
      : []),
    ...duplicateWarnings(after, others, now),
  );
  return { after, warnings: [...new Set(warnings)].slice(0, MAX_WARNINGS), template };
}

/** Its template, deleted or not. */
export async function templateOf(
  { db }: Context,
  { guildId, templateId }: Announcement,
): Promise<Template | undefined> {
  if (templateId === null) return undefined;
  const template = await findTemplate(db, guildId, templateId);
  if (template) return template;
  throw new Refusal("Its template has been deleted since.", { kind: "conflict", field: "template" });
}

export function limitReached({ policy }: Context): Refusal {
  return new Refusal(
    `This server is at its limit of ${policy.maxActive} active announcements, paused ones included. Cancel some to make room.`,
    { kind: "conflict" },
  );
}

function withTemplate(announcement: Announcement, template: Template | undefined): Announcement {
  const kind = kindOfSchedule(announcement.schedule);
  if (!template) return { ...announcement, kind, rotation: null };
  const { name, shuffle, deletedAt, messages } = template;
  if (!messages[0]) {
    throw new Refusal(
      "That template is empty, so there would be nothing to post. Add a message to it first.",
      { field: "template" },
    );
  }
  const rotation = {
    name,
    shuffle,
    isDeleted: deletedAt !== null,
    size: messages.length,
    seen: announcement.rotation?.seen ?? [],
  };
  return { ...announcement, kind, rotation, message: messages[0].message };
}

/** A post that is on its way takes its own text to wherever its announcement now is. */
function ownTexts(announcement: Announcement, now: Instant): string[] {
  const coming = isReadable(announcement)
    ? comingExceptions(announcement.schedule, lookFrom(announcement, now))
    : [];
  return [
    ...coming.flatMap(({ to, text }) => (to === null ? [] : (text ?? []))),
    ...announcement.underWay.flatMap(({ ownText }) => ownText ?? []),
  ];
}

function templateLost({ id }: Announcement): Refusal {
  return new Refusal(
    `The template of #${id} was changed or deleted after it ended, so it would post one message every time. Schedule it anew with \`/announce-template schedule\`.`,
    { kind: "conflict" },
  );
}

/** `replace` deletes the last post, which is not for someone who could not have made it. */
async function mayReplaceLastPost(
  context: Context,
  { lastPost, webhookId, channelId, options }: Announcement,
): Promise<boolean> {
  if (!options.replace || !lastPost) return true;
  return (
    webhookId === null && (lastPost.channelId === channelId || (await canSendIn(context, lastPost.channelId)))
  );
}
