import { InteractionResponseType, InteractionType, verifyKey } from "discord-interactions";
import { bodyLimit } from "hono/body-limit";
import { type Context, createContext, type Services } from "../access/context.ts";
import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { complete, refuseAtOnce, respond, suggest } from "./boundary.ts";
import type { Choice } from "./options.ts";
import { type Interaction, parsePayload } from "./payload.ts";
import type { Router } from "./router.ts";

const MAX_BODY_BYTES = 256 * 1024;
/** A captured request cannot be replayed later than this. */
const MAX_AGE_MS = 5 * MINUTE_MS;

export interface Endpoint {
  router: Router;
  publicKey: string;
  now: Instant;
  /** Throws a Refusal while the deployment's settings are wrong. */
  services(): Services;
  waitUntil(work: Promise<unknown>): void;
  /** Passes a heavy task's interaction to `completeInteraction`, in a Durable Object. */
  handOver(interaction: Interaction): Promise<void>;
}

export const limitInteractionSize = bodyLimit({
  maxSize: MAX_BODY_BYTES,
  onError: (c) => c.json({ message: "The request body is too large." }, 413),
});

export async function receiveInteraction(request: Request, endpoint: Endpoint): Promise<Response> {
  const body = await request.arrayBuffer();
  if (!(await isFromDiscord(request.headers, body, endpoint))) {
    return Response.json({ message: "Invalid request signature." }, { status: 401 });
  }
  const payload = parsePayload(body);
  if (!payload) return Response.json({ message: "The body is not an interaction." }, { status: 400 });
  if (payload.type === InteractionType.PING) return Response.json({ type: InteractionResponseType.PONG });
  return Response.json(await firstResponse(payload, endpoint));
}

/** The rest of an interaction that has been verified and deferred already. */
export function completeInteraction(
  interaction: Interaction,
  router: Router,
  services: Services,
): Promise<void> {
  return complete(router.task(interaction), contextOf(interaction, services), interaction.token);
}

async function isFromDiscord(
  headers: Headers,
  body: ArrayBuffer,
  { publicKey, now }: Endpoint,
): Promise<boolean> {
  const signature = headers.get("x-signature-ed25519") ?? "";
  const timestamp = headers.get("x-signature-timestamp") ?? "";
  // verifyKey checks neither of these.
  const isWellFormed = /^[\da-f]{128}$/i.test(signature);
  const isFresh = Math.abs(now - Number(timestamp) * SECOND_MS) <= MAX_AGE_MS;
  return isWellFormed && isFresh && verifyKey(body, signature, timestamp, publicKey);
}

async function firstResponse(interaction: Interaction, endpoint: Endpoint): Promise<object> {
  const { router, waitUntil } = endpoint;
  const isAutocomplete = interaction.type === InteractionType.APPLICATION_COMMAND_AUTOCOMPLETE;
  try {
    const context = contextOf(interaction, endpoint.services());
    if (!isAutocomplete) {
      const handOver = (): Promise<void> => endpoint.handOver(interaction);
      return await respond(router.task(interaction), {
        context,
        token: interaction.token,
        waitUntil,
        handOver,
      });
    }
    const suggesting = router.suggesting(interaction.data);
    return offer(suggesting ? await suggest(suggesting, context) : []);
  } catch (error) {
    const refusal = refuseAtOnce(error);
    return isAutocomplete ? offer([]) : refusal;
  }
}

function offer(choices: Choice[]): object {
  return { type: InteractionResponseType.APPLICATION_COMMAND_AUTOCOMPLETE_RESULT, data: { choices } };
}

function contextOf({ id, guild_id: guildId, member, data }: Interaction, services: Services): Context {
  if (!guildId || !member) throw new Refusal("Bellman works only inside a server.");
  const { user, roles: roleIds, permissions } = member;
  // A member in a timeout cannot use commands at all.
  const caller = {
    guildId,
    userId: user.id,
    roleIds,
    timedOut: false,
    permissions,
    channels: data.resolved.channels,
  };
  return createContext(services, caller, `interaction:${id}`);
}
