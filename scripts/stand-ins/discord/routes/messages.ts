/** https://discord.com/developers/docs/resources/message */
import { CreateForumThreadRequestSchema, MessageCreateRequestSchema } from "discord-api-spec/zod";
import { Hono } from "hono";
import { MINUTE_MS } from "../../../../src/base/instant.ts";
import { ApiError, demand } from "../errors.ts";
import { blankMessage, compose, post, remove, wireMessage } from "../messages.ts";
import { has, need, readableChannel } from "../permissions.ts";
import { byId, ChannelType, isThread, type MessageBody, MessageFlag, MessageType } from "../protocol.ts";
import { conform, page, pageSize, readBody, type Upload } from "../rules/body.ts";
import { checkMessage } from "../rules/message.ts";
import type { Message } from "../state.ts";
import { startForumPost } from "../threads.ts";
import type { World } from "../world.ts";

/** Discord promises only "a few minutes". */
const NONCE_WINDOW_MS = 3 * MINUTE_MS;
const MAX_PINS = 250;

export function messageRoutes(world: World): Hono {
  const app = new Hono();
  const { bot, nonces } = world.state;

  /** Without the Message Content intent, a bot reads only its own messages and those that mention it. */
  function asRead(message: Message): object {
    const isOpen = message.author.id === bot.id || message.pinged.users.includes(bot.id);
    const hidden = { content: "", embeds: [], attachments: [], components: [], poll: undefined };
    return wireMessage(world, isOpen ? message : { ...message, ...hidden });
  }

  app.post("/channels/:channel/messages", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const body = conform(MessageCreateRequestSchema, json);
    checkMessage(body, uploads);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (channel.type === ChannelType.forum || channel.type === ChannelType.category) {
      throw new ApiError("notTextChannel");
    }
    need(held, isThread(channel) ? "SendMessagesInThreads" : "SendMessages");
    needForContent(held, body, uploads);
    if (channel.thread_metadata?.locked && !has(held, "ManageThreads")) throw new ApiError("threadLocked");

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
    if (channel.type !== ChannelType.forum) throw new ApiError("wrongChannelType");
    need(held, "SendMessages");
    needForContent(held, body, uploads);
    const tags = applied_tags ?? [];
    if (channel.available_tags?.some((tag) => tag.moderated && tags.includes(tag.id)))
      need(held, "ManageThreads");
    const message = startForumPost(world, channel, name, tags, { author: bot, body, uploads });
    return c.json({ ...world.channel(message.channel_id), message: wireMessage(world, message) }, 201);
  });

  app.get("/channels/:channel/messages", (c) => {
    const { before, after, around, limit } = c.req.query();
    demand(!around && !(before && after), "before", "Give one of before and after.");
    const size = pageSize(limit, 50, 100);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const all = has(held, "ReadMessageHistory") ? world.history(channel.id).toSorted(byId) : [];
    const messages = before || after ? page(all, c.req.query(), size) : all.slice(-size);
    return c.json(messages.reverse().map(asRead));
  });

  app.get("/channels/:channel/messages/:message", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (!has(held, "ReadMessageHistory")) throw new ApiError("missingAccess");
    return c.json(asRead(world.message(channel.id, c.req.param("message"))));
  });

  app.delete("/channels/:channel/messages/:message", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const message = world.message(channel.id, c.req.param("message"));
    if (message.author.id !== bot.id) need(held, "ManageMessages");
    if (channel.thread_metadata?.archived && channel.thread_metadata.locked)
      throw new ApiError("threadArchived");
    remove(world, message);
    return c.body(null, 204);
  });

  app.delete("/channels/:channel", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    need(held, isThread(channel) ? "ManageThreads" : "ManageChannels");
    for (const message of world.history(channel.id)) remove(world, message);
    delete world.state.channels[channel.id];
    return c.json(channel);
  });

  app.put("/channels/:channel/messages/pins/:message", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    need(held, "PinMessages");
    if (channel.thread_metadata?.archived) throw new ApiError("threadArchived");
    const message = world.message(channel.id, c.req.param("message"));
    if (message.pinned) return c.body(null, 204);
    const history = world.history(channel.id);
    if (history.filter(({ pinned }) => pinned).length >= MAX_PINS) throw new ApiError("tooManyPins");
    message.pinned = true;
    history.push({ ...blankMessage(world, channel, bot), type: MessageType.pinNotice });
    world.emit({ kind: "edit", message });
    return c.body(null, 204);
  });

  app.post("/channels/:channel/messages/:message/crosspost", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (channel.type !== ChannelType.announcement) throw new ApiError("wrongChannelType");
    const message = world.message(channel.id, c.req.param("message"));
    need(held, "SendMessages");
    if (message.author.id !== bot.id) need(held, "ManageMessages");
    if (message.flags & MessageFlag.crossposted) throw new ApiError("alreadyCrossposted");
    message.flags |= MessageFlag.crossposted;
    world.emit({ kind: "edit", message });
    return c.json(asRead(message));
  });

  return app;
}

function needForContent(held: bigint, body: MessageBody, uploads: Upload[]): void {
  if (body.embeds?.length) need(held, "EmbedLinks");
  if (uploads.length) need(held, "AttachFiles");
  if (body.poll) need(held, "SendPolls");
}
