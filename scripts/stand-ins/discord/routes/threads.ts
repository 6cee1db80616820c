/** https://discord.com/developers/docs/topics/threads */
import {
  CreateTextThreadWithMessageRequestSchema,
  UpdateThreadRequestPartialSchema,
} from "discord-api-spec/zod";
import { Hono } from "hono";
import { ApiError, demand, found } from "../errors.ts";
import { needActive, remove } from "../messages.ts";
import { need, needUnlocked, readableChannel } from "../permissions.ts";
import { ChannelType, isoTime, isThread, MessageFlag } from "../protocol.ts";
import { conform, readBody } from "../rules/body.ts";
import { newThread } from "../threads.ts";
import { wireChannel } from "../wire.ts";
import type { World } from "../world.ts";

export function threadRoutes(world: World): Hono {
  const app = new Hono().basePath("/channels/:channel");

  app.post("/messages/:message/threads", async (c) => {
    const { json } = await readBody(c.req.raw);
    const name = conform(CreateTextThreadWithMessageRequestSchema, json).name.trim();
    demand(name, "name", "This field is required");
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    if (channel.type !== ChannelType.text && channel.type !== ChannelType.announcement) {
      throw new ApiError("wrongChannelType");
    }
    need(held, "CreatePublicThreads");
    const message = world.message(channel.id, c.req.param("message"));
    if (world.state.channels[message.id]) throw new ApiError("threadExists");
    const thread = { ...newThread(world, channel, name, world.botId), id: message.id };
    world.state.channels[thread.id] = thread;
    message.flags |= MessageFlag.hasThread;
    world.emit({ kind: "edit", message, what: `started the thread "${name}"` });
    return c.json(wireChannel(thread), 201);
  });

  app.patch("/", async (c) => {
    const { json } = await readBody(c.req.raw);
    const { name, archived, locked } = conform(UpdateThreadRequestPartialSchema, json);
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    const metadata = found(channel.thread_metadata, "unknownRoute");
    if (archived !== false) needActive(channel);
    needUnlocked(channel, held);
    if (typeof locked === "boolean" || ((name || archived) && channel.owner_id !== world.botId))
      need(held, "ManageThreads");
    else need(held, "SendMessagesInThreads");

    channel.name = name ?? channel.name;
    metadata.locked = locked ?? metadata.locked;
    if (archived === !metadata.archived)
      Object.assign(metadata, { archived, archive_timestamp: isoTime(world.now()) });
    return c.json(wireChannel(channel));
  });

  app.delete("/", (c) => {
    const { channel, held } = readableChannel(world, c.req.param("channel"));
    need(held, isThread(channel) ? "ManageThreads" : "ManageChannels");
    for (const message of world.history(channel.id)) remove(world, message);
    delete world.state.channels[channel.id];
    return c.json(wireChannel(channel));
  });

  return app;
}
