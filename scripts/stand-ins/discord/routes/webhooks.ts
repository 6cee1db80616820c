/** https://discord.com/developers/docs/resources/webhook */
import { IncomingWebhookRequestPartialSchema } from "discord-api-spec/zod";
import { Hono } from "hono";
import { ApiError, demand, found } from "../errors.ts";
import { compose, post, remove, wireMessage } from "../messages.ts";
import { type Channel, ChannelType, isThread, leaves, type Webhook } from "../protocol.ts";
import { conform, readBody } from "../rules/body.ts";
import { checkMessage } from "../rules/message.ts";
import { newUser } from "../state.ts";
import { startForumPost } from "../threads.ts";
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

  app.get("/webhooks/:id/:token", (c) =>
    c.json({ ...authorised(c.req.param()), type: INCOMING_WEBHOOK, avatar: null, application_id: null }),
  );

  app.post("/webhooks/:id/:token", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const webhook = authorised(c.req.param());
    const { wait, thread_id, with_components } = c.req.query();
    const body = conform(IncomingWebhookRequestPartialSchema, json);
    if (with_components !== "true") body.components = [];
    checkMessage(body, uploads);
    demand(
      leaves(body.components).every(({ url }) => url),
      "components",
      "This webhook can send only link buttons.",
    );
    demand(
      !/clyde|discord/i.test(body.username ?? ""),
      "username",
      'Username cannot contain "clyde" or "discord"',
    );

    if (thread_id && body.thread_name) throw new ApiError("threadNameAndId");
    const channel = target(webhook, thread_id);
    const inForum = channel.type === ChannelType.forum;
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

  app.delete("/webhooks/:id/:token/messages/:message", (c) => {
    const webhook = authorised(c.req.param());
    const message = world.message(target(webhook, c.req.query("thread_id")).id, c.req.param("message"));
    if (message.webhook_id !== webhook.id) throw new ApiError("unknownMessage");
    remove(world, message);
    return c.body(null, 204);
  });

  return app;
}
