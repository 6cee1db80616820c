// The same reminder twice would post twice.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { OPEN } from "../../db/announcements/read.ts";
import { isReadable, listVisible } from "./find.ts";

type Parts = Pick<Announcement, "channelId" | "schedule" | "options"> & {
  message: { content: string } | null;
};

function areTwins(a: Parts, b: Parts): boolean {
  const keyOf = ({ channelId, schedule: { rule }, options, message }: Parts): string | false =>
    rule.kind === "event" &&
    JSON.stringify([rule.eventId, rule.leadMs, channelId, message?.content, !options.pingInterested]);
  return keyOf(a) !== false && keyOf(a) === keyOf(b);
}

export async function remindersIn(context: Context, channelId: string): Promise<Announcement[]> {
  const filter = { kinds: ["reminder"], channelId } as const;
  return (await listVisible(context, filter, { limit: context.policy.maxActive })).items;
}

export function twinAmong(others: readonly Announcement[], reminder: Parts): Announcement | undefined {
  return others.find(
    (other) => OPEN.includes(other.status) && isReadable(other) && areTwins(other, reminder),
  );
}

/** For a change that leaves `before` open. Twins that are stored already can still be changed. */
export async function requireNoTwin(context: Context, before: Announcement, after: Parts): Promise<void> {
  if (before.kind !== "reminder" || !isReadable(before)) return;
  if (OPEN.includes(before.status) && areTwins(before, after)) return;
  const twin = twinAmong(await remindersIn(context, after.channelId), after);
  if (!twin) return;
  throw new Refusal(`#${twin.id} is that very reminder already, so #${before.id} was left as it is.`, {
    kind: "conflict",
  });
}
