import * as v from "valibot";
import { sleep } from "../base/timers.ts";
import { DiscordError, ErrorCode, failedAs } from "../discord/errors.ts";
import { MessageFlag } from "../discord/messages.ts";
import type { Discord, DiscordRequest } from "../discord/rest.ts";
import { bodyOf, pack, type Reply } from "./reply.ts";

const RETRY_DELAYS_MS = [200, 400, 800, 1600, 3200];
const LONGEST_WAIT_MS = 5000;

/** Shows replies after a deferral. The first takes the deferral's place, unless `keepOriginal` is set. */
export async function deliver(
  discord: Discord,
  token: string,
  replies: readonly Reply[],
  { keepOriginal = false, isPublic = false } = {},
): Promise<void> {
  const path = pathOf(discord, token);
  const flags = isPublic ? 0 : MessageFlag.ephemeral;
  for (const [index, reply] of pack(replies).entries()) {
    const { uploads } = reply;
    const body = bodyOf(reply);
    await persist(
      discord,
      index === 0 && !keepOriginal
        ? { method: "PATCH", path: `${path}/messages/@original`, body, uploads }
        : { method: "POST", path, body: { ...body, flags: flags | (body.flags ?? 0) }, uploads },
    );
  }
  for (const reply of replies) await reply.onShown?.();
}

/** A follow-up would fill in a public deferral and be as public, so that has to go before a private word. */
export function withdrawDeferral(discord: Discord, token: string): Promise<void> {
  return persist(discord, { method: "DELETE", path: `${pathOf(discord, token)}/messages/@original` });
}

function pathOf({ applicationId }: Discord, token: string): string {
  return `/webhooks/${applicationId}/${encodeURIComponent(token)}`;
}

/** A reply shown twice does little harm, so an unknown outcome is simply tried again. */
async function persist(discord: Discord, request: DiscordRequest): Promise<void> {
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      return void (await discord.call(request, v.unknown()));
    } catch (error) {
      if (!(error instanceof DiscordError) || !mayPass(error) || error.retryAfterMs > LONGEST_WAIT_MS)
        throw error;
      await sleep(Math.max(delayMs, error.retryAfterMs));
    }
  }
  await discord.call(request, v.unknown());
}

function mayPass(error: DiscordError): boolean {
  // For some seconds after a deferral, Discord may not know the interaction yet.
  const tooEarly = error.code === ErrorCode.unknownWebhook || error.code === ErrorCode.unknownMessage;
  return tooEarly || failedAs(error, "unknown", "unavailable", "rate-limited");
}
