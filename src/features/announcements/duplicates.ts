// The same post twice. For a reminder that is refused, and for any other it is a warning.

import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { postsOf } from "../posts/posts-of.ts";
import { isReadable } from "../posts/standing.ts";
import { listVisible } from "./find.ts";

/** Enough of them to find one that posts at the same time. */
export const MAX_ALIKE = 20;
const POSTS_CHECKED = 10;

type Parts = Pick<Announcement, "channelId" | "schedule" | "options"> & {
  message: { content: string } | null;
};

function areSameReminder(a: Parts, b: Parts): boolean {
  const keyOf = ({ channelId, schedule: { rule }, options, message }: Parts): string | false =>
    rule.kind === "event" &&
    JSON.stringify([rule.eventId, rule.leadMs, channelId, message?.content, !options.pingInterested]);
  return keyOf(a) !== false && keyOf(a) === keyOf(b);
}

export async function remindersIn(context: Context, channelId: string): Promise<Announcement[]> {
  const filter = { kinds: ["reminder"], channelId } as const;
  return (await listVisible(context, filter, { limit: context.policy.maxActive })).items;
}

export function sameReminderAmong(
  others: readonly Announcement[],
  reminder: Parts,
): Announcement | undefined {
  return others.find(
    (other) => OPEN.includes(other.status) && isReadable(other) && areSameReminder(other, reminder),
  );
}

/** Two that are alike and stored already can still be changed. */
export function requireNoDuplicate(
  before: Announcement,
  after: Announcement,
  others: readonly Announcement[],
): void {
  if (
    before.kind !== "reminder" ||
    !isReadable(before) ||
    (OPEN.includes(before.status) && areSameReminder(before, after))
  )
    return;
  const same = sameReminderAmong(
    others.filter(({ id }) => id !== before.id),
    after,
  );
  if (!same) return;
  throw new Refusal(`#${same.id} is that very reminder already, so #${before.id} was left as it is.`, {
    kind: "conflict",
  });
}

export function duplicateWarnings(
  after: Announcement,
  others: readonly Announcement[],
  now: Instant,
): string[] {
  if (after.status !== "active") return [];
  const { id, channelId, templateId } = after;
  const says = ({ message }: Announcement): string =>
    canonicalJson({ ...message, files: message.files.map(({ name }) => name) });
  // The cheap tests come first, since an import asks this of each row.
  const alike = others
    .filter(
      (other) =>
        other.id !== id &&
        other.status === "active" &&
        other.channelId === channelId &&
        other.templateId === templateId,
    )
    .filter(({ message }) => message.content === after.message.content)
    .slice(0, MAX_ALIKE)
    .filter((other) => isReadable(other) && says(other) === says(after));
  const postsAt = (of: Announcement, at: Instant): boolean =>
    postsOf(of, { now, from: at, to: at + 1 }).some(({ ownText }) => ownText === undefined);
  for (const other of alike) {
    // Either may be the rarer one, whose next posts reach further.
    const times = [after, other].flatMap((of) =>
      postsOf(of, { now, limit: POSTS_CHECKED }).map(({ at }) => at),
    );
    const at = times.find((each) => postsAt(after, each) && postsAt(other, each));
    if (at)
      return [
        `#${other.id} posts the same in that channel on ${timestamp(at)}, so it will appear twice. Cancel one of them if that is not meant.`,
      ];
  }
  return [];
}
