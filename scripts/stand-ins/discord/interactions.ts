/** https://discord.com/developers/docs/interactions/receiving-and-responding */
import { sign } from "node:crypto";
import { SECOND_MS } from "../../../src/base/instant.ts";
import { blankMessage, isEphemeral, whoIsPinged, write } from "./messages.ts";
import {
  type Interaction,
  InteractionType,
  isoTime,
  type MessageBody,
  MessageFlag,
  MessageType,
  ResponseType,
} from "./protocol.ts";
import type { Upload } from "./rules/body.ts";
import { checkMessage } from "./rules/message.ts";
import { type Message, newToken } from "./state.ts";
import type { World } from "./world.ts";

/** Real time, and far above Discord's 3 seconds: this ends a hang, and does not measure speed. */
export const PATIENCE_MS = 20 * SECOND_MS;

export function signedHeaders(world: World, body: string, at = world.now()): Record<string, string> {
  const timestamp = String(Math.floor(at / SECOND_MS));
  return {
    "content-type": "application/json",
    "x-signature-timestamp": timestamp,
    "x-signature-ed25519": sign(null, Buffer.from(timestamp + body), world.state.privateKeyPem).toString(
      "hex",
    ),
  };
}

export async function deliver(
  world: World,
  body: string,
  headers = signedHeaders(world, body),
  url = world.state.interactionsUrl,
): Promise<Response> {
  const init = { method: "POST", body, headers, signal: AbortSignal.timeout(PATIENCE_MS) };
  if (world.interactionsFetch)
    return world.interactionsFetch(new Request(url ?? "http://bot.invalid/interactions", init));
  if (!url) throw new Error("The application has no interactions URL.");
  if (!["127.0.0.1", "localhost", "[::1]"].includes(new URL(url).hostname)) {
    throw new Error(`The stand-in calls only loopback addresses, which ${url} is not.`);
  }
  return fetch(url, { ...init, redirect: "manual" });
}

/** Before it saves an endpoint, Discord wants a PING answered and a bad signature refused. */
export async function passesProbe(world: World, url: string): Promise<boolean> {
  const ping = {
    type: InteractionType.ping,
    id: world.nextId(),
    application_id: world.botId,
    token: newToken(),
    version: 1,
  };
  const body = JSON.stringify(ping);
  try {
    const signed = await deliver(world, body, signedHeaders(world, body), url);
    const forged = await deliver(world, body, signedHeaders(world, "something else"), url);
    return signed.ok && JSON.parse(await signed.text()).type === ResponseType.pong && forged.status === 401;
  } catch {
    return false;
  }
}

/** A new reply. Without a body it is the "thinking…" of a deferral. */
export function sendReply(
  world: World,
  interaction: Interaction,
  body: MessageBody,
  uploads: Upload[] | "deferred",
): Message {
  const { channel_id, guild_id } = interaction;
  const message = {
    ...blankMessage(world, { id: channel_id, guild_id }, world.state.bot),
    type: MessageType.commandReply,
    webhook_id: world.botId,
    flags: (body.flags ?? 0) | MessageFlag.loading,
  };
  if (uploads !== "deferred") fill(world, interaction, message, body, uploads);
  if (isEphemeral(message)) world.replies.set(message.id, message);
  else world.history(channel_id).push(message);
  if (uploads !== "deferred") world.emit({ kind: "reply", message, interaction });
  return message;
}

export function editReply(
  world: World,
  interaction: Interaction,
  message: Message,
  body: MessageBody,
  uploads: Upload[],
): Message {
  fill(world, interaction, message, body, uploads);
  message.edited_timestamp = isoTime(world.now());
  world.emit({ kind: "reply", message, interaction });
  if (message.type === MessageType.default) world.emit({ kind: "edit", message });
  return message;
}

function fill(
  world: World,
  interaction: Interaction,
  message: Message,
  body: MessageBody,
  uploads: Upload[],
): void {
  checkMessage(body, uploads, MessageFlag.ephemeral);
  write(world, message, body, uploads, interaction.attachment_size_limit);
  message.pinged = whoIsPinged(world, message, true);
}
