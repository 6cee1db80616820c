import { neededToCarry, neededToSendIn, permissionsIn } from "../access/place.ts";
import type { Instant } from "../base/instant.ts";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import type { ClaimedRun } from "../db/runs/claim.ts";
import { DiscordError, ErrorCode, failedAs } from "../discord/errors.ts";
import { Lookups } from "../discord/lookups.ts";
import type { Snapshot } from "../message/snapshot.ts";
import type { ClaimContext } from "./outlet.ts";

const MAX_BACKOFF_MS = 5 * MINUTE_MS;
const PATIENCE_MS = DAY_MS;
/** Discord remembers a nonce for "a few minutes". This is the part of that we rely on. */
export const NONCE_WINDOW_MS = 2 * MINUTE_MS;

export interface Tries {
  failures: number;
  failingSince: Instant | null;
  /** Set for work that is dropped rather than kept waiting for a rate limit beyond this. */
  expiresAt?: Instant | null;
}

export type Verdict =
  /** No fault: a rate limit, which has a `reason`, or else a lease that is running out or a wrong token. */
  | { next: "wait"; at: Instant; reason?: string }
  | { next: "retry"; at: Instant; reason: string }
  | { next: "give up"; reason: string; targetGone: boolean };

/** What to do about a try that threw. Runs, steps and notices all follow this. */
export function judge(context: ClaimContext, tries: Tries, error: unknown): Verdict {
  const now = context.now();
  if (!(error instanceof DiscordError)) {
    logError("delivery_fault", error);
    return { next: "give up", reason: "Bellman ran into a fault of its own.", targetGone: false };
  }
  if (error.kind === "unauthorized" && context.tokenRejected) return { next: "wait", at: now };
  if (error.kind === "rate-limited") {
    const at = now + error.retryAfterMs;
    if (at === now && !error.blocked) return { next: "wait", at };
    if (error.global || at <= (tries.expiresAt ?? at)) return { next: "wait", at, reason: error.message };
    return {
      next: "give up",
      reason: "Discord does not allow this so often in one channel.",
      targetGone: false,
    };
  }
  if (error.kind !== "unknown" && error.kind !== "unavailable") {
    const reason = error.kind === "unauthorized" ? "The webhook's token no longer works." : error.message;
    return { next: "give up", reason, targetGone: error.kind === "gone" || error.kind === "unauthorized" };
  }
  if (now - (tries.failingSince ?? now) >= PATIENCE_MS) {
    const reason = `${error.message} Bellman gave up after 24 hours; look in the channel before trying again.`;
    return { next: "give up", reason, targetGone: false };
  }
  return {
    next: "retry",
    at: now + backoffMs(tries.failures, context.services.random()),
    reason: error.message,
  };
}

/** Doubles from 2 seconds. The jitter keeps a batch that failed together from coming back together. */
export function backoffMs(failures: number, random: number): number {
  return Math.round(Math.min(MAX_BACKOFF_MS, 2 * SECOND_MS * 2 ** failures) * (0.5 + random / 2));
}

/** A failed run's reason with its remedy, for the failures that a moderator can mend. */
export async function adviceFor(
  context: ClaimContext,
  { announcementId, channelId }: ClaimedRun,
  { message, viaWebhook }: Snapshot,
  error: unknown,
): Promise<string | undefined> {
  if (failedAs(error, "gone") && error.code === ErrorCode.unknownChannel) {
    return `${error.message} Choose another with \`/announce edit id: ${announcementId} channel:\`, then resume it.`;
  }
  if (viaWebhook || !failedAs(error, "forbidden")) return undefined;
  try {
    // Discord does not say what is missing, and what it takes depends on the kind of channel.
    const channel = await new Lookups(context.discord, context.now()).channel(channelId);
    if (!channel)
      return `The bot needs ${permissionsIn(channelId, ["View Channel"])}, or has left the server.`;
    const needed = [...neededToSendIn(channel), ...neededToCarry(message)];
    return `A permission is missing. The bot needs ${permissionsIn(channelId, needed)}.`;
  } catch {
    // Discord's own reason will do.
    return undefined;
  }
}
