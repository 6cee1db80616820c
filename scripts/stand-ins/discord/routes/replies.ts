/** What a bot can do with an interaction's token: the webhook whose id is the application's. */
import {
  IncomingWebhookRequestPartialSchema,
  IncomingWebhookUpdateRequestPartialSchema,
} from "discord-api-spec/zod";
import { Hono } from "hono";
import { MINUTE_MS } from "../../../../src/base/instant.ts";
import { ApiError, found } from "../errors.ts";
import { editReply, sendReply } from "../interactions.ts";
import { remove } from "../messages.ts";
import { MessageFlag } from "../protocol.ts";
import { conform, readBody } from "../rules/body.ts";
import type { Message } from "../state.ts";
import { wireMessage } from "../wire.ts";
import type { Exchange, World } from "../world.ts";

const TOKEN_LIFE_MS = 15 * MINUTE_MS;

export function replyRoutes(world: World): Hono {
  const app = new Hono().basePath(`/webhooks/${world.botId}`);

  async function open(token: string): Promise<Exchange> {
    const exchange = found(world.exchanges.get(token), "unknownWebhook");
    // An edit can overtake the deferral. Waiting keeps tests steady; a fault can script Discord's 404.
    await exchange.acknowledged;
    if (world.now() - exchange.sentAt > TOKEN_LIFE_MS) throw new ApiError("invalidWebhookToken");
    found(exchange.original, "unknownWebhook");
    return exchange;
  }

  function messageOf({ original }: Exchange, id: string): Message {
    const wanted = id === "@original" && original ? original.id : id;
    return world.replies.get(wanted) ?? world.message(found(original, "unknownMessage").channel_id, wanted);
  }

  app.post("/:token", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const exchange = await open(c.req.param("token"));
    const body = conform(IncomingWebhookRequestPartialSchema, json);
    const { original, interaction } = exchange;
    // The first follow-up to a deferral fills it in, and so keeps its visibility.
    const message =
      original && original.flags & MessageFlag.loading
        ? editReply(world, interaction, original, body, uploads)
        : sendReply(world, interaction, body, uploads);
    return c.json(wireMessage(world, message));
  });

  app.get("/:token/messages/:message", async (c) => {
    const exchange = await open(c.req.param("token"));
    return c.json(wireMessage(world, messageOf(exchange, c.req.param("message"))));
  });

  app.patch("/:token/messages/:message", async (c) => {
    const { json, uploads } = await readBody(c.req.raw);
    const exchange = await open(c.req.param("token"));
    const body = conform(IncomingWebhookUpdateRequestPartialSchema, json);
    const message = messageOf(exchange, c.req.param("message"));
    return c.json(wireMessage(world, editReply(world, exchange.interaction, message, body, uploads)));
  });

  app.delete("/:token/messages/:message", async (c) => {
    const message = messageOf(await open(c.req.param("token")), c.req.param("message"));
    remove(world, message);
    // With the deferral gone, a follow-up is a message of its own.
    message.flags &= ~MessageFlag.loading;
    return c.body(null, 204);
  });

  return app;
}
