/** https://discord.com/developers/docs/resources/message */
import {
  CreateForumThreadRequestSchema,
  MessageCreateRequestSchema,
  MessageEditRequestPartialSchema,
} from "discord-api-spec/zod";
import { Hono } from "hono";
import { MINUTE_MS } from "../../../../src/base/instant.ts";
import { ApiError, demand } from "../errors.ts";
import { compose, edit, needActive, post, remove } from "../messages.ts";
import { has, need, needUnlocked, readableChannel } from "../permissions.ts";
import { byId, ChannelType, isForum, isThread, type MessageBody } from "../protocol.ts";
import { conform, page, pageSize, readBody, type Upload } from "../rules/body.ts";
import { checkMessage } from "../rules/message.ts";
import { startForumPost } from "../threads.ts";
import { asBotReads, wireChannel, wireMessage } from "../wire.ts";
import type { World } from "../world.ts";

/** Discord promises only "a few minutes". */
const NONCE_WINDOW_MS = 3 * MINUTE_MS;

export function messageRoutes(world: World): Hono {
  const app = new Hono();
  const { bot, nonces } = world.state;

  app.post("/channels/:channel/messages", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const body = conform(MessageCreateRequestSchema, json);
    checkMessage(body, uploads);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (isForum(channel) || channel.type === ChannelType.category) {
      throw new ApiError("notTextChannel");
    }
    need(held, isThread(channel) ? "SendMessagesInThreads" : "SendMessages");
    needForContent(held, body, uploads);
    needUnlocked(channel, held);

    const key = `${channel.id} ${body.nonce}`;
    const earlier = body.enforce_nonce ? nonces[key] : undefined;
    if (earlier && world.now() - earlier.at < NONCE_WINDOW_MS) {
      return c.json({
        ...wireMessage(world, world.message(channel.id, earlier.messageId)),
        nonce: body.nonce,
      });
    }
    const message = post(world, compose(world, channel, { author: bot, body, uploads }));
    if (body.nonce) nonces[key] = { messageId: message.id, at: message.at };
    return c.json({ ...wireMessage(world, message), nonce: body.nonce });
  });

  app.post("/channels/:channel/threads", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const { name, applied_tags, message: body } = conform(CreateForumThreadRequestSchema, json);
    checkMessage(body, uploads);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (!isForum(channel)) throw new ApiError("wrongChannelType");
    need(held, "SendMessages");
    needForContent(held, body, uploads);
    const tags = applied_tags ?? [];
    if (channel.available_tags?.some((tag) => tag.moderated && tags.includes(tag.id)))
      need(held, "ManageThreads");
    const message = startForumPost(world, channel, name, tags, { author: bot, body, uploads });
    return c.json(
      { ...wireChannel(world.channel(message.channel_id)), message: wireMessage(world, message) },
      201,
    );
  });

  app.get("/channels/:channel/messages", (c) => {
    const { before, after, around, limit } = c.req.query();
    demand(!around && !(before && after), "before", "Give one of before and after.");
    const size = pageSize(limit, 50, 100);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const all = has(held, "ReadMessageHistory") ? world.history(channel.id).toSorted(byId) : [];
    const messages = before || after ? page(all, c.req.query(), size) : all.slice(-size);
    return c.json(messages.reverse().map((message) => asBotReads(world, message)));
  });

  app.get("/channels/:channel/messages/:message", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (!has(held, "ReadMessageHistory")) throw new ApiError("missingAccess");
    return c.json(asBotReads(world, world.message(channel.id, c.req.param("message"))));
  });

  app.patch("/channels/:channel/messages/:message", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const body = conform(MessageEditRequestPartialSchema, json);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const message = world.message(channel.id, c.req.param("message"));
    if (message.author.id !== bot.id) throw new ApiError("notAuthor");
    needForContent(held, body, uploads);
    needUnlocked(channel, held);
    return c.json(wireMessage(world, edit(world, message, body, uploads)));
  });

  app.delete("/channels/:channel/messages/:message", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const message = world.message(channel.id, c.req.param("message"));
    if (message.author.id !== bot.id) need(held, "ManageMessages");
    needActive(channel);
    remove(world, message);
    return c.body(null, 204);
  });

  return app;
}

function needForContent(held: bigint, body: MessageBody, uploads: Upload[]): void {
  if (body.embeds?.length) need(held, "EmbedLinks");
  if (uploads.length) need(held, "AttachFiles");
  if (body.poll) need(held, "SendPolls");
}
