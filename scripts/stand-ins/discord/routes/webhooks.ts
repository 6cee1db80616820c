/** https://discord.com/developers/docs/resources/webhook */
import {
  IncomingWebhookRequestPartialSchema,
  IncomingWebhookUpdateRequestPartialSchema,
} from "discord-api-spec/zod";
import type { APIWebhook } from "discord-api-types/v10";
import { Hono } from "hono";
import { ApiError, demand, found } from "../errors.ts";
import { compose, edit, needActive, post, remove } from "../messages.ts";
import { type Channel, isForum, isThread, leaves, type MessageBody, type Webhook } from "../protocol.ts";
import { conform, readBody } from "../rules/body.ts";
import { checkMessage } from "../rules/message.ts";
import { type Message, newUser } from "../state.ts";
import { startForumPost } from "../threads.ts";
import { wireMessage } from "../wire.ts";
import type { World } from "../world.ts";

const INCOMING_WEBHOOK = 1;

export function webhookRoutes(world: World): Hono {
  const app = new Hono();

  function authorised({ id, token }: { id: string; token: string }): Webhook {
    const webhook = found(world.state.webhooks[id], "unknownWebhook");
    if (webhook.token !== token) throw new ApiError("invalidWebhookToken");
    return webhook;
  }

  function target(webhook: Webhook, threadId: string | undefined): Channel {
    const channel = world.channel(threadId ?? webhook.channel_id);
    if (threadId && !(isThread(channel) && channel.parent_id === webhook.channel_id)) {
      throw new ApiError("unknownChannel");
    }
    return channel;
  }

  function ownMessage(
    path: { id: string; token: string; message: string },
    threadId: string | undefined,
  ): Message {
    const webhook = authorised(path);
    const message = world.message(target(webhook, threadId).id, path.message);
    if (message.webhook_id !== webhook.id) throw new ApiError("unknownMessage");
    return message;
  }

  app.get("/webhooks/:id/:token", (c) =>
    c.json({
      ...authorised(c.req.param()),
      type: INCOMING_WEBHOOK,
      avatar: null,
      application_id: null,
    } satisfies APIWebhook),
  );

  app.post("/webhooks/:id/:token", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const webhook = authorised(c.req.param());
    const { wait, thread_id, with_components } = c.req.query();
    const body = conform(IncomingWebhookRequestPartialSchema, json);
    limitComponents(body, with_components);
    checkMessage(body, uploads);
    demand(
      !/clyde|discord/i.test(body.username ?? ""),
      "username",
      'Username cannot contain "clyde" or "discord"',
    );

    if (thread_id && body.thread_name) throw new ApiError("threadNameAndId");
    const channel = target(webhook, thread_id);
    const inForum = isForum(channel);
    if (inForum !== !!body.thread_name)
      throw new ApiError(inForum ? "forumNeedsThread" : "threadNameOutsideForum");
    if (channel.thread_metadata?.locked) throw new ApiError("threadLocked");

    const author = { ...newUser(webhook.id, body.username ?? webhook.name), bot: true };
    const draft = { author, body, uploads, webhookId: webhook.id };
    const message = body.thread_name
      ? startForumPost(world, channel, body.thread_name, body.applied_tags ?? [], draft)
      : post(world, compose(world, channel, draft));
    return wait === "true" ? c.json(wireMessage(world, message)) : c.body(null, 204);
  });

  app.get("/webhooks/:id/:token/messages/:message", (c) =>
    c.json(wireMessage(world, ownMessage(c.req.param(), c.req.query("thread_id")))),
  );

  app.patch("/webhooks/:id/:token/messages/:message", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const message = ownMessage(c.req.param(), c.req.query("thread_id"));
    const body = conform(IncomingWebhookUpdateRequestPartialSchema, json);
    limitComponents(body, c.req.query("with_components"));
    if (world.channel(message.channel_id).thread_metadata?.locked) throw new ApiError("threadLocked");
    return c.json(wireMessage(world, edit(world, message, body, uploads)));
  });

  app.delete("/webhooks/:id/:token/messages/:message", (c) => {
    const message = ownMessage(c.req.param(), c.req.query("thread_id"));
    needActive(world.channel(message.channel_id));
    remove(world, message);
    return c.body(null, 204);
  });

  return app;
}

/** A member's webhook has its components ignored unless it asks, and can send none that answer to a click. */
function limitComponents(body: MessageBody, withComponents: string | undefined): void {
  if (withComponents !== "true") delete body.components;
  const isPassive = leaves(body.components).every(({ custom_id }) => !custom_id);
  demand(isPassive, "components", "This webhook cannot send interactive components.");
}
