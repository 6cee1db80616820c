// A row that would be a new announcement gets every check that a command would.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { NewAnnouncement } from "../../db/announcements/insert.ts";
import type { Channel } from "../../discord/channels.ts";
import { customEmoji } from "../../discord/reactions.ts";
import { emojiTag } from "../../message/names.ts";
import { checkPlan } from "../announcements/create.ts";
import { checkUploads } from "../servers/files.ts";
import type { Entry, TemplateEntry } from "./contents.ts";
import { findTagId } from "./directory.ts";
import type { Identity } from "./identity.ts";
import type { TemplateReview } from "./review-templates.ts";

export interface Located extends Identity {
  entry: Entry;
  channel: Channel | Refusal;
}

export interface Accepted {
  entry: Entry;
  row: NewAnnouncement;
  /** Its template, if that comes with the file and so has no id here yet. */
  fresh: TemplateEntry | undefined;
}

export async function reviewRow(
  context: Context,
  { entry, channel, key }: Located,
  templates: TemplateReview,
): Promise<{ accepted: Accepted; warnings: string[] }> {
  const { schedule, template, message, options, tags = [] } = entry;
  if (schedule instanceof Refusal || channel instanceof Refusal) {
    throw new Refusal(
      [schedule, channel].flatMap((part) => (part instanceof Refusal ? part.message : [])).join(" "),
    );
  }
  const source = template && templates.sourceOf(template);
  const forum = options?.forum && { ...options.forum, tagIds: tags.map((tag) => findTagId(channel, tag)) };
  const { reactions, warnings: unmatched } = await ownReactions(context, options?.reactions);
  const plan = {
    ...entry,
    kind: schedule.rule.kind === "event" ? ("reminder" as const) : ("recurring" as const),
    channelId: channel.id,
    schedule,
    templateId: source?.stored?.id,
    options: { ...options, forum, reactions },
  };
  await checkUploads(context, message?.files ?? []);
  const { row, warnings } = await checkPlan(context, plan, source?.samples);
  // A template that this import adds to is sure to have changed by then.
  const templateRevision =
    source?.stored === templates.continued?.stored ? undefined : source?.stored?.revision;
  return {
    accepted: { entry, row: { ...row, requestKey: key, templateRevision }, fresh: source?.fresh },
    warnings: [...entry.warnings, ...unmatched, ...warnings],
  };
}

/** Another server's emoji give way to this server's of the same name. */
async function ownReactions(
  { lookups, caller }: Context,
  saved: readonly string[] | undefined,
): Promise<{ reactions: string[] | undefined; warnings: string[] }> {
  const emojis = (saved && (await lookups.guild(caller.guildId))?.emojis) || [];
  const warnings: string[] = [];
  const reactions = saved?.flatMap((reaction) => {
    const wanted = customEmoji(reaction);
    if (!wanted || emojis.some(({ id }) => id === wanted.id)) return reaction;
    const own = emojis.find(({ name }) => name === wanted.name);
    if (own) return emojiTag(own);
    warnings.push(`It will not react with ${code(`:${wanted.name}:`)}, which this server does not have.`);
    return [];
  });
  return { reactions, warnings };
}
