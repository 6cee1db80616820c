// Telling log channels that Postgres is down, which has to be done from memory.

import { type Instant, MINUTE_MS } from "../base/instant.ts";
import { timestamp } from "../base/text.ts";
import type { Outlook } from "../db/batches.ts";
import { failedAs } from "../discord/errors.ts";
import { createMessage, NO_PINGS } from "../discord/messages.ts";
import type { Discord } from "../discord/rest.ts";

const TOLD_AFTER_MS = 10 * MINUTE_MS;

export interface OutageState {
  /** `told` has the channels that have heard of it, and not yet of its end. */
  outage: { since: Instant; isOver: boolean; told: string[] } | null;
}

export function noteOutage(state: OutageState, isDown: boolean, now: Instant): void {
  const { since = now, told = [] } = state.outage ?? {};
  state.outage = isDown || told.length > 0 ? { since, told, isOver: !isDown } : null;
}

/** The channels that are owed a word. */
export function untold({ outage, watched }: OutageState & Outlook, now: Instant): string[] {
  if (!outage || outage.isOver) return outage?.told ?? [];
  const held = now - outage.since < TOLD_AFTER_MS ? [] : watched.filter(({ dueAt }) => dueAt <= now);
  return held.map(({ channelId }) => channelId).filter((id) => !outage.told.includes(id));
}

/** What does not get through is tried again at the next turn, unless the channel refuses it. */
export async function tellOfOutage(discord: Discord, state: OutageState, channelId: string): Promise<void> {
  if (!state.outage) return;
  const { since, isOver } = state.outage;
  const content = isOver
    ? "✅ **Bellman's database is back.** Posts that were held up are going out now: each one-time post, and the latest of each repeat."
    : `⚠️ **Posts are held up.** Bellman has not reached its database since ${timestamp(since, "f")}. Nothing is lost, and it will say when this is over. If that takes long, tell the bot's maintainer.`;
  const nonce = `${isOver ? "u" : "d"}${since.toString(36)}${BigInt(channelId).toString(36)}`;
  try {
    await createMessage(discord, channelId, nonce, { body: { content, allowed_mentions: NO_PINGS } });
  } catch (error) {
    if (!failedAs(error, "gone", "forbidden", "refused")) return;
  }
  const { told = [], ...rest } = state.outage ?? { since, isOver: true };
  const others = told.filter((id) => id !== channelId);
  state.outage = { ...rest, told: isOver ? others : [...others, channelId] };
  if (rest.isOver && state.outage.told.length === 0) state.outage = null;
}
