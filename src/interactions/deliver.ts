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
  { keepOriginal = false } = {},
): Promise<void> {
  const path = `/webhooks/${discord.applicationId}/${encodeURIComponent(token)}`;
  for (const [index, reply] of pack(replies).entries()) {
    const { uploads } = reply;
    await persist(
      discord,
      index === 0 && !keepOriginal
        ? { method: "PATCH", path: `${path}/messages/@original`, body: bodyOf(reply), uploads }
        : { method: "POST", path, body: { ...bodyOf(reply), flags: MessageFlag.ephemeral }, uploads },
    );
  }
  for (const reply of replies) await reply.onShown?.();
}

/** An ephemeral reply shown twice does no harm, so an unknown outcome is simply tried again. */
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
