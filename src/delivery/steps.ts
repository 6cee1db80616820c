// What follows a post. Each step is safe to repeat, so an unknown outcome needs no more than another try.
import type { Instant } from "../base/instant.ts";
import { code, listed } from "../base/text.ts";
import type { NewStep } from "../db/runs/record.ts";
import type { PostRef } from "../db/schema/announcements.ts";
import type { StepDetail, StepKind } from "../db/schema/steps.ts";
import { AfterPostCode, addReaction, startThread, unpinMessage } from "../discord/after-post.ts";
import { DiscordError, ErrorCode, failedAs } from "../discord/errors.ts";
import { deletePost, pinMessage, publishMessage } from "../discord/messages.ts";
import type { Permission } from "../discord/permissions.ts";
import { customEmoji } from "../discord/reactions.ts";
import type { Discord } from "../discord/rest.ts";
import type { Snapshot } from "../message/snapshot.ts";
import { forumTitle } from "../message/summary.ts";
import type { RunFacts } from "../message/variables.ts";

interface Sent {
  post: PostRef;
  lastPost: PostRef | null;
  facts: RunFacts;
  at: Instant;
}

/** In the order in which they are tried. */
export function stepsAfter({ message, options }: Snapshot, { post, lastPost, facts, at }: Sent): NewStep[] {
  const { publish, pin, unpinPrevious, thread, reactions = [], replace, deleteAfterMs } = options;
  const steps: NewStep[] = [];
  if (thread) {
    steps.push({
      kind: "thread",
      at,
      ...post,
      detail: { threadName: forumTitle(message, thread.name, facts) },
    });
  }
  if (reactions.length > 0) steps.push({ kind: "react", at, ...post, detail: { reactions } });
  if (publish) steps.push({ kind: "publish", at, ...post });
  // Before the pin, which needs the room. The right to pin was checked for this channel only.
  if (pin && unpinPrevious && !replace && lastPost?.channelId === post.channelId) {
    steps.push({ kind: "unpin", at, ...lastPost });
  }
  if (pin) steps.push({ kind: "pin", at, ...post });
  if (replace && lastPost) steps.push({ kind: "replace", at, ...lastPost });
  if (deleteAfterMs) steps.push({ kind: "delete", at: at + deleteAfterMs, ...post });
  return steps;
}

interface StepAction {
  name: string;
  /** What it takes in a channel that the bot can see. */
  needs?: Permission[];
  /** Discord's audit log can show it. */
  isAudited?: true;
  /** It may note in `detail` how far it got, for the next try. */
  call(discord: Discord, channelId: string, messageId: string, detail: StepDetail): Promise<void>;
  /** Whether this error only means that there is nothing left to do. */
  needless?(error: unknown): boolean;
}

const alreadyGone = (error: unknown): boolean => failedAs(error, "gone");
const hasCode = (error: unknown, wanted: number): boolean =>
  error instanceof DiscordError && error.code === wanted;

export const STEPS: Record<StepKind, StepAction> = {
  thread: {
    name: "Starting its thread",
    needs: ["Create Public Threads"],
    isAudited: true,
    call: (discord, channelId, id, { threadName = "" }) => startThread(discord, channelId, id, threadName),
    needless: (error) => hasCode(error, AfterPostCode.hasThread),
  },
  react: { name: "Reacting", needs: ["Add Reactions", "Read Message History"], call: react },
  publish: {
    name: "Publishing",
    needs: ["Send Messages"],
    call: publishMessage,
    needless: (error) => hasCode(error, ErrorCode.alreadyPublished),
  },
  unpin: {
    name: "Unpinning the previous post",
    needs: ["Pin Messages"],
    isAudited: true,
    call: unpinMessage,
    needless: alreadyGone,
  },
  pin: { name: "Pinning", needs: ["Pin Messages"], isAudited: true, call: pinMessage },
  replace: { name: "Deleting the previous post", isAudited: true, call: deletePost, needless: alreadyGone },
  delete: { name: "Deleting the post", isAudited: true, call: deletePost, needless: alreadyGone },
};

/** One step for all, which keeps their order. Discord allows four a second, so a try seldom gets through them. */
async function react(discord: Discord, channelId: string, id: string, detail: StepDetail): Promise<void> {
  for (const reaction of detail.reactions ?? []) {
    await addReaction(discord, channelId, id, reaction).catch((error: unknown) => {
      if (!hasCode(error, AfterPostCode.unknownEmoji)) throw error;
      const custom = customEmoji(reaction);
      detail.unknown = [...(detail.unknown ?? []), custom ? code(`:${custom.name}:`) : reaction];
    });
    detail.reactions = detail.reactions?.slice(1);
  }
  if (!detail.unknown) return;
  throw new DiscordError("refused", `Discord no longer lets the bot use ${listed(detail.unknown)}.`);
}
