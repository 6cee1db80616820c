// A row that would be a new announcement gets every check that a command would.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Channel } from "../../discord/channels.ts";
import { customEmoji } from "../../discord/reactions.ts";
import { emojiTag } from "../../message/names.ts";
import type { Known, Proposal } from "../announcements/change.ts";
import { propose } from "../announcements/propose.ts";
import { checkUploads } from "../files/files.ts";
import type { Entry } from "./contents.ts";
import { findTagId } from "./directory.ts";
import type { Identity } from "./identity.ts";
import type { TemplateReview } from "./review-templates.ts";

export interface Located extends Identity {
  entry: Entry;
  channel: Channel | Refusal;
}

export interface Accepted {
  entry: Entry;
  proposal: Proposal;
}

export async function reviewRow(
  context: Context,
  { entry, channel, key }: Located,
  templates: TemplateReview,
  known: Known,
): Promise<{ accepted: Accepted; warnings: string[] }> {
  const { schedule, template, message, options, tags = [] } = entry;
  if (schedule instanceof Refusal || channel instanceof Refusal) {
    throw new Refusal(
      [schedule, channel].flatMap((part) => (part instanceof Refusal ? part.message : [])).join(" "),
    );
  }
  const linkedTo = template && templates.sourceOf(template);
  const forum = options?.forum && { ...options.forum, tagIds: tags.map((tag) => findTagId(channel, tag)) };
  const { reactions, warnings: unmatched } = await ownReactions(context, options?.reactions);
  const plan = {
    ...entry,
    channelId: channel.id,
    schedule,
    linkedTo,
    progress: entry.progress && { ...entry.progress, used: templates.usedBy(entry) },
    options: { ...options, forum, reactions },
  };
  await checkUploads(context, message?.files ?? []);
  const proposal = await propose(
    { ...context, requestKey: key },
    { ...plan, kind: "create" },
    undefined,
    known,
  );
  return { accepted: { entry, proposal }, warnings: [...entry.warnings, ...unmatched, ...proposal.warnings] };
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
