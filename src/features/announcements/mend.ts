// Editing or deleting a post that is out, which nobody but its sender can do.

import type { Context } from "../../access/context.ts";
import type { Place } from "../../access/place.ts";
import { findPlace, neededToSendIn, requirePermissions } from "../../access/place.ts";
import { liveWebhook, requireVoice } from "../../access/webhook.ts";
import { SECOND_MS } from "../../base/instant.ts";
import type { JsonObject } from "../../base/json.ts";
import { isObject } from "../../base/json.ts";
import { logError } from "../../base/log.ts";
import { Refusal, unlessNotFound } from "../../base/refusal.ts";
import { sha256 } from "../../base/secrets.ts";
import { plural, timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { RecordedRun, Run } from "../../db/runs/history.ts";
import { leaseRun, recordMend } from "../../db/runs/history.ts";
import { onBehalfOf } from "../../discord/audit.ts";
import { MAX_INPUT_CHARACTERS } from "../../discord/components.ts";
import { failedAs } from "../../discord/errors.ts";
import { messageLink } from "../../discord/messages.ts";
import type { Sent, Whereabouts } from "../../discord/posted.ts";
import { deleteSent, editSent, getSent } from "../../discord/posted.ts";
import type { WebhookKey } from "../../discord/webhooks.ts";
import type { Correction } from "../../message/correction.ts";
import { corrected, correctionsOf } from "../../message/correction.ts";
import { LAYOUT_FLAG } from "../../message/layout.ts";
import { countCharacters, MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { waking } from "../files/wake.ts";
import { isReadable } from "../posts/standing.ts";
import { getTemplate, withChanged } from "../templates/templates.ts";
import { getRun } from "./find.ts";
import { changeTemplate, makeChange } from "./save.ts";

/** Longer than a command may take. */
const LEASE_MS = 30 * SECOND_MS;

export interface OutPost {
  run: RecordedRun;
  announcement: Announcement;
  where: Whereabouts;
  link: string;
  sent: Sent;
}

export interface PostText {
  label: string;
  value: string;
  maxCharacters: number;
  /** The part of the post that holds it, and the object and key within that. */
  part: "content" | "embeds" | "components";
  owner: JsonObject;
  key: string;
}

/** By its run, or by its message. It takes the rights of posting there. */
export async function getOutPost(context: Context, which: number | string): Promise<OutPost> {
  const { caller, discord } = context;
  const { run, announcement } = (await getRun(context, which)) ?? {};
  if (run?.status === "sent" && !run.post)
    throw new Refusal("That post has been deleted.", { kind: "not-found" });
  if (!run?.post || !announcement) {
    throw new Refusal(
      "That is not a post that Bellman has a record of. It keeps those of the last 90 days, until their announcement is deleted.",
      { kind: "not-found" },
    );
  }

  const { channelId, messageId } = run.post;
  const place = await findPlace(context, channelId);
  requirePermissions(place, "caller", neededToSendIn(place.channel), "to change a post");

  const read = (where: Whereabouts): Promise<Sent> => getSent(discord, where).catch(refuseIfGone);
  const own = await webhookOf(context, announcement, place);
  // Its announcement may have had another sender when this was posted.
  const sent = await (own
    ? getSent(discord, { ...run.post, webhook: own }).catch(() => read({ channelId, messageId }))
    : read({ channelId, messageId }));
  if (sent.webhook_id && sent.webhook_id !== own?.id) {
    throw new Refusal(
      "That was posted through a webhook that its announcement no longer has, so Bellman cannot change it.",
    );
  }
  const where = { channelId, messageId, webhook: sent.webhook_id ? own : undefined };
  return { run, announcement, where, sent, link: messageLink(caller.guildId, channelId, messageId) };
}

async function webhookOf(
  context: Context,
  { webhookId }: Announcement,
  place: Place,
): Promise<WebhookKey | undefined> {
  if (webhookId === null) return undefined;
  const webhook = await liveWebhook(context, webhookId);
  requireVoice(context, webhook, place);
  return webhook.channelId === place.channel.id ? webhook.key : undefined;
}

function refuseIfGone(error: unknown): never {
  if (failedAs(error, "gone")) throw new Refusal("That post has been deleted.", { kind: "not-found" });
  if (failedAs(error, "forbidden"))
    throw new Refusal(
      "The bot needs **Read Message History** in that channel to change a post. An admin can grant it.",
      { kind: "forbidden" },
    );
  throw error;
}

/** The texts that can be changed, the longest kinds first. */
export function textsOfPost(sent: Sent): PostText[] {
  if (sent.poll) throw new Refusal("Discord lets nobody edit a poll. You can delete it, and post it again.");
  const isLayout = (sent.flags & LAYOUT_FLAG) !== 0;
  const at = (
    part: PostText["part"],
    owner: unknown,
    key: string,
    label: string,
    maxCharacters: number,
  ): PostText[] => {
    const value = isObject(owner) ? owner[key] : undefined;
    return isObject(owner) && typeof value === "string" && value.length <= MAX_INPUT_CHARACTERS
      ? [{ part, owner, key, label, value, maxCharacters }]
      : [];
  };
  const blocks = (part: unknown): unknown[] =>
    isObject(part) && Array.isArray(part.components) ? part.components.flatMap(blocks) : [part];
  const embeds = ownEmbeds(sent);
  const numbered = (name: string, index: number): string =>
    embeds.length > 1 ? `${name} ${index + 1}` : name;
  return isLayout
    ? sent.components
        .flatMap(blocks)
        .flatMap((block) => at("components", block, "content", "Text", MAX_INPUT_CHARACTERS))
    : [
        ...at("content", sent, "content", "Message", MAX_CONTENT_CHARACTERS),
        ...embeds.flatMap((embed, index) => [
          ...at("embeds", embed, "title", numbered("Title of the embed", index), 256),
          ...at("embeds", embed, "description", numbered("Text of the embed", index), MAX_INPUT_CHARACTERS),
        ]),
        ...embeds
          .flatMap(({ fields }) => (Array.isArray(fields) ? fields : []))
          .flatMap((each: unknown) => at("embeds", each, "value", "Field", 1024)),
      ];
}

/** Not the previews that Discord adds for links. */
function ownEmbeds({ embeds }: Sent): JsonObject[] {
  return embeds.filter(isObject).filter(({ type = "rich" }) => type === "rich");
}

/** Stands for what a post says, so that a form can tell that it has been edited since. */
export async function versionOf({ sent }: OutPost): Promise<string> {
  return (await sha256(JSON.stringify(textsOfPost(sent).map(({ value }) => value)))).slice(0, 12);
}

/** Discord has no conditional edit, so one request at a time compares the post with `version` and writes. */
export async function mending<T>(
  context: Context,
  runId: number,
  version: string | undefined,
  work: (post: OutPost) => Promise<T>,
): Promise<T> {
  const { db, now } = context;
  const { run } = (await getRun(context, runId)) ?? {};
  const conflict = new Refusal(
    "That post was changed by someone else just now, so your change was not made. Look at it and try again.",
    { kind: "overtaken" },
  );
  if (run?.post && !(await leaseRun(db, run, now, now + LEASE_MS))) throw conflict;
  try {
    const post = await getOutPost(context, runId);
    if ((await versionOf(post)) !== version) throw conflict;
    return await work(post);
  } finally {
    if (run?.post)
      await leaseRun(db, run, now, null).catch((error: unknown) => logError("lease_kept", error));
  }
}

/** `values` stand in the order of `textsOfPost`. Returns what was corrected, which is nothing if all is the same. */
export async function editOutPost(
  context: Context,
  post: OutPost,
  values: readonly string[],
): Promise<Correction[]> {
  const sent = structuredClone(post.sent);
  const changed = textsOfPost(sent).flatMap((text, index) => {
    const is = values[index] ?? text.value;
    return is === text.value ? [] : { ...text, is };
  });
  if (changed.length === 0) return [];
  for (const { owner, key, is, label, maxCharacters } of changed) {
    if (countCharacters(is) > maxCharacters)
      throw new Refusal(`**${label}** is over Discord's ${plural(maxCharacters, "character")}.`);
    owner[key] = is;
  }
  const whole = { content: sent.content, embeds: ownEmbeds(sent), components: sent.components };
  const parts = Object.fromEntries(changed.map(({ part }) => [part, whole[part]]));
  await editSent(context.discord, post.where, parts).catch((error: unknown) => {
    if (!failedAs(error, "refused")) refuseIfGone(error);
    throw new Refusal(`The post was not changed. ${error.message} A post cannot be left empty.`);
  });
  const corrections = changed.flatMap(({ value, is }) => correctionsOf(value, is));
  const { snapshot } = post.run;
  const message =
    snapshot && (corrected(snapshot.message, corrections) ?? { ...snapshot.message, content: sent.content });
  await record(
    context,
    { ...post, run: { ...post.run, snapshot: snapshot && message && { ...snapshot, message } } },
    "edited",
  );
  return corrections;
}

export async function deleteOutPost(context: Context, post: OutPost): Promise<void> {
  const { channelId, messageId } = post.where;
  // A forum post takes other people's replies with it.
  if (channelId === messageId)
    requirePermissions(
      await findPlace(context, channelId),
      "bot",
      ["Manage Threads"],
      "to delete a forum post",
    );
  await deleteSent(await onBehalfOf(context, context.caller), post.where).catch(refuseIfGone);
  await record(context, post, "deleted");
}

function record(context: Context, { run, link }: OutPost, deed: "edited" | "deleted"): Promise<void> {
  const by = `by <@${context.caller.userId}>`;
  const isDeleted = deed === "deleted";
  const logText = `had its post of ${timestamp(run.dueAt)} ${deed} ${by}${isDeleted ? "." : `: ${link}`}`;
  return waking(context, () =>
    recordMend(context.db, run, {
      reason: `The post was ${deed} ${by}.`,
      logText,
      isDeleted,
      snapshot: run.snapshot,
      now: context.now,
    }),
  );
}

/** How to make the same corrections in what the post was made from. Undefined if they have no clear place there. */
export async function correcting(
  context: Context,
  announcement: Announcement,
  { templateMessageId }: Pick<Run, "templateMessageId">,
  corrections: readonly Correction[],
): Promise<(() => Promise<unknown>) | undefined> {
  if (!OPEN.includes(announcement.status) || !isReadable(announcement)) return undefined;
  if (announcement.templateId === null) {
    const message = corrected(announcement.message, corrections);
    return message && (() => makeChange(context, { kind: "edit", message }, announcement));
  }
  const template = await getTemplate(context, announcement.templateId).catch(unlessNotFound);
  const entry = template?.messages.find(({ id }) => id === templateMessageId);
  const message = entry && corrected(entry.message, corrections);
  return (
    template &&
    entry &&
    message &&
    (() => changeTemplate(context, { messages: withChanged(template, entry.id, message) }, template))
  );
}
