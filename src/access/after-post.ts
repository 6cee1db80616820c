// What follows a post takes its own rights, from its author and from the bot.

import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { ChannelType, FORUM_TYPES } from "../discord/channels.ts";
import { checkReactions, customEmoji } from "../discord/reactions.ts";
import { checkForumTitle } from "../message/check.ts";
import type { Message } from "../message/message.ts";
import type { PostOptions } from "../message/post-options.ts";
import type { Context } from "./context.ts";
import { type Place, requirePermissions } from "./place.ts";

const HAS_THREADS: readonly number[] = [ChannelType.text, ChannelType.announcement];

/** The bot starts the thread and reacts even where a webhook posts, so it needs the rights there too. */
export async function checkAfterPost(
  context: Context,
  place: Place,
  { thread, reactions = [], noPreviews }: PostOptions,
  messages: readonly Message[],
): Promise<void> {
  if (noPreviews && messages.some(({ embeds }) => embeds.length > 0)) {
    throw new Refusal(
      "Discord would hide the message's embeds along with its link previews. Leave the previews on, and put a link between `<` and `>` to hide its own.",
      { field: "link_previews" },
    );
  }
  if (thread) checkThread(place, thread.name);
  if (reactions.length > 0) await checkEmojis(context, reactions);
  for (const who of ["caller", "bot"] as const) {
    if (thread)
      requirePermissions(place, who, ["View Channel", "Create Public Threads"], "to start a thread");
    if (reactions.length > 0) {
      requirePermissions(place, who, ["View Channel", "Add Reactions", "Read Message History"], "to react");
    }
  }
}

function checkThread({ channel }: Place, name = ""): void {
  if (!HAS_THREADS.includes(channel.type)) {
    const why = FORUM_TYPES.includes(channel.type)
      ? `Each post in <#${channel.id}> is a thread already.`
      : `A thread cannot be started in <#${channel.id}>.`;
    throw new Refusal(`${why} Leave out the thread, or choose a text channel.`, { field: "thread" });
  }
  checkThreadName(name);
}

/** It is held to the rules of a forum post's title, which is a thread's name too. */
export function checkThreadName(name: string): void {
  try {
    checkForumTitle(name);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.message.replace("`title`", "The thread's name"), { field: "thread" });
  }
}

export async function checkEmojis({ lookups, caller }: Context, reactions: readonly string[]): Promise<void> {
  checkReactions(reactions);
  const custom = reactions.flatMap((reaction) => customEmoji(reaction) ?? []);
  if (custom.length === 0) return;
  const own = (await lookups.guild(caller.guildId))?.emojis ?? [];
  const foreign = custom.find(({ id }) => !own.some((emoji) => emoji.id === id));
  if (!foreign) return;
  throw new Refusal(
    `${code(`:${foreign.name}:`)} is not one of this server's emojis, so the bot cannot react with it.`,
    {
      field: "reactions",
    },
  );
}
