import { decrypt } from "../base/secrets.ts";
import type { ClaimedRun } from "../db/runs/claim.ts";
import type { PostRef } from "../db/schema/announcements.ts";
import { BOT_REMOVED, DiscordError } from "../discord/errors.ts";
import {
  createForumPost,
  createMessage,
  executeWebhook,
  MessageFlag,
  type Outgoing,
} from "../discord/messages.ts";
import { loadFiles } from "../features/files/files.ts";
import { renderMessage } from "../message/render.ts";
import type { Snapshot } from "../message/snapshot.ts";
import { forumTitle } from "../message/summary.ts";
import type { RunFacts } from "../message/variables.ts";
import { type Finding, findForumPost, findMessage, type Search } from "./find-post.ts";
import type { ClaimContext } from "./outlet.ts";

/** The three ways to post differ in how a try whose outcome is unknown can be cleared up. */
export interface Route {
  hasNonce: boolean;
  send(outgoing: Outgoing): Promise<PostRef>;
  find(search: Search): Promise<Finding>;
  refTo(messageId: string): PostRef;
}

export function routeFor(context: ClaimContext, run: ClaimedRun, snapshot: Snapshot, facts: RunFacts): Route {
  const { discord } = context;
  const { channelId } = run;
  const { message, options } = snapshot;
  const refTo = (messageId: string): PostRef => ({ channelId, messageId });
  // An earlier try saw the event as it was then, so its post is looked for with the event left unfilled.
  const { event: _, ...fixed } = facts;

  if (snapshot.viaWebhook) {
    return {
      hasNonce: false,
      async send(outgoing) {
        // A webhook outlives the bot in a server, where nobody could then stop its announcements.
        if (await context.hasLeft(run.guildId)) throw new DiscordError("gone", BOT_REMOVED);
        return executeWebhook(discord, await openWebhook(context, run), outgoing);
      },
      find: async () => "cannot tell",
      refTo,
    };
  }
  if (options.forum) {
    const { title, tagIds } = options.forum;
    const forum = { title: forumTitle(message, title, facts), tagIds };
    const refTo = (messageId: string): PostRef => ({ channelId: messageId, messageId });
    return {
      hasNonce: false,
      send: (outgoing) => createForumPost(discord, channelId, forum, outgoing).then(refTo),
      find: (search) => findForumPost(context, search, forumTitle(message, title, fixed)),
      refTo,
    };
  }
  // The due time keeps a restored database's ids from colliding with nonces that Discord still remembers.
  const nonce = `r${run.id.toString(36)}-${run.dueAt.toString(36)}`;
  return {
    hasNonce: true,
    async send(outgoing) {
      const messageId = await createMessage(discord, channelId, nonce, outgoing);
      // A run with the same text has found this post in the history and taken it, so this one needs another.
      const isTaken = run.takenIds.includes(messageId);
      return refTo(isTaken ? await createMessage(discord, channelId, `${nonce}-2`, outgoing) : messageId);
    },
    find: (search) => findMessage(context, search, renderMessage(message, fixed)),
    refTo,
  };
}

/** Undefined while one of its files cannot be read. */
export async function prepare(
  context: ClaimContext,
  { message, options }: Snapshot,
  facts: RunFacts,
): Promise<Outgoing | undefined> {
  const body = renderMessage(message, facts);
  const files = message.files.map((file, index) => ({
    ...file,
    name: body.attachments?.[index]?.filename ?? file.name,
  }));
  const uploads = await loadFiles(context.services.files, files).catch(() => undefined);
  const flags =
    (body.flags ?? 0) |
    (options.silent ? MessageFlag.silent : 0) |
    (options.noPreviews ? MessageFlag.noPreviews : 0);
  return uploads && { body: { ...body, flags: flags || undefined }, uploads };
}

async function openWebhook(
  { services }: ClaimContext,
  { webhook }: ClaimedRun,
): Promise<{ id: string; token: string }> {
  const key = services.policy.encryptionKey;
  const token = key && webhook && (await decrypt(key, webhook.encryptedToken));
  if (webhook && token) return { id: webhook.id, token };
  throw new DiscordError(
    "gone",
    "The webhook cannot be used, because ENCRYPTION_KEY is missing or has changed.",
  );
}
