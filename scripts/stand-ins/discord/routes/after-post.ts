/** Pinning, publishing and reacting. https://discord.com/developers/docs/resources/message */
import type { RESTGetAPIChannelMessagesPinsResult } from "discord-api-types/v10";
import { Hono } from "hono";
import { ApiError } from "../errors.ts";
import { blankMessage, needActive } from "../messages.ts";
import { has, need, readableChannel } from "../permissions.ts";
import {
  type Channel,
  ChannelType,
  isVoice,
  MessageFlag,
  MessageType,
  type Reaction,
  type Wire,
} from "../protocol.ts";
import { pageSize } from "../rules/body.ts";
import type { Message } from "../state.ts";
import { asBotReads, botMayUseEmoji } from "../wire.ts";
import type { World } from "../world.ts";

const MAX_PINS = 250;
const MAX_REACTIONS = 20;
const ONE_EMOJI = /^(?:\p{RGI_Emoji}|\p{Regional_Indicator})$/v;

export function afterPostRoutes(world: World): Hono {
  const app = new Hono().basePath("/channels/:channel/messages");
  const pinsOf = ({ id }: Channel): Message[] => world.history(id).filter(({ pinned }) => pinned);

  function toPin(path: { channel: string; message: string }): { channel: Channel; message: Message } {
    const { channel, held } = readableChannel(world, path.channel);
    if (isVoice(channel)) throw new ApiError("wrongChannelType");
    need(held, "PinMessages");
    needActive(channel);
    return { channel, message: world.message(channel.id, path.message) };
  }

  /** A Unicode emoji, with or without its variation selector, or a custom one as `name:id`. */
  function emojiOf(text: string, channel: Channel): Reaction {
    const [, name, id] = /^(?:a:|:)?(\w+):(\d+)$/.exec(text) ?? [];
    if (name && id && botMayUseEmoji(world, channel.id, id)) return { id, name };
    if (ONE_EMOJI.test(text) || ONE_EMOJI.test(`${text}\uFE0F`)) return { id: null, name: text };
    throw new ApiError("unknownEmoji");
  }

  app.get("/pins", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const size = pageSize(c.req.query("limit"), 50, 50);
    const pins = has(held, "ReadMessageHistory") ? pinsOf(channel).reverse() : [];
    const items = pins
      .slice(0, size)
      .map((each) => ({ pinned_at: each.timestamp, message: asBotReads(world, each) }));
    return c.json({
      items,
      has_more: pins.length > size,
    } satisfies Wire<RESTGetAPIChannelMessagesPinsResult>);
  });

  app.put("/pins/:message", (c) => {
    const { channel, message } = toPin(c.req.param());
    if (message.pinned) return c.body(null, 204);
    if (pinsOf(channel).length >= MAX_PINS) throw new ApiError("tooManyPins");
    message.pinned = true;
    const notice = blankMessage(world, channel, world.state.bot);
    world.history(channel.id).push({ ...notice, type: MessageType.pinNotice, about: message.id });
    world.emit({ kind: "edit", message, what: "pinned" });
    return c.body(null, 204);
  });

  app.delete("/pins/:message", (c) => {
    const { message } = toPin(c.req.param());
    if (!message.pinned) return c.body(null, 204);
    message.pinned = false;
    world.emit({ kind: "edit", message, what: "unpinned" });
    return c.body(null, 204);
  });

  app.post("/:message/crosspost", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (channel.type !== ChannelType.announcement) throw new ApiError("wrongChannelType");
    const message = world.message(channel.id, c.req.param("message"));
    need(held, "SendMessages");
    if (message.author.id !== world.botId) need(held, "ManageMessages");
    if (message.poll) throw new ApiError("wrongMessageType");
    if (message.flags & MessageFlag.crossposted) throw new ApiError("alreadyCrossposted");
    message.flags |= MessageFlag.crossposted;
    world.emit({ kind: "edit", message, what: "published" });
    return c.json(asBotReads(world, message));
  });

  app.put("/:message/reactions/:emoji/@me", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    need(held, "ReadMessageHistory");
    const message = world.message(channel.id, c.req.param("message"));
    needActive(channel);
    const emoji = emojiOf(c.req.param("emoji"), channel);
    const { reactions = [] } = message;
    if (reactions.some(({ id, name }) => (id ?? name) === (emoji.id ?? emoji.name))) return c.body(null, 204);
    need(held, "AddReactions");
    if (reactions.length >= MAX_REACTIONS) throw new ApiError("tooManyReactions");
    message.reactions = [...reactions, emoji];
    world.emit({ kind: "edit", message, what: `reacted with ${emoji.id ? `:${emoji.name}:` : emoji.name}` });
    return c.body(null, 204);
  });

  return app;
}
