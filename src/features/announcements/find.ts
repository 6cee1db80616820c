import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import { ifVisible, sightOf } from "../../access/sight.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Filter, Link, Page } from "../../db/announcements/read.ts";
import {
  type Announcement,
  findAnnouncement,
  findByRequestKey,
  findLinks,
  listAnnouncements,
} from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { messageSchema } from "../../message/message.ts";
import { nextRuns } from "../../time/next-run.ts";
import { scheduleSchema } from "../../time/schedule.ts";
import { postsLeft } from "../templates/pool.ts";

export { OPEN } from "../../db/announcements/read.ts";

/** One that the caller may not see is not found, just as one that does not exist. */
export async function getAnnouncement(context: Context, id: number): Promise<Announcement> {
  return visibleOrRefused(context, id, await findAnnouncement(context.db, context.caller.guildId, id));
}

/** Its author can always cancel it, so what this returns must not be shown. */
export async function getToCancel(context: Context, id: number): Promise<Announcement> {
  const found = await findAnnouncement(context.db, context.caller.guildId, id);
  return found?.authorId === context.caller.userId ? found : visibleOrRefused(context, id, found);
}

/** Passes for one that has been deleted. */
export async function requireNotHidden(context: Context, id: number): Promise<void> {
  const found = await findAnnouncement(context.db, context.caller.guildId, id);
  if (found) await visibleOrRefused(context, id, found);
}

/** What an earlier request with this key made. */
export async function madeBy(context: Context, requestKey: string): Promise<Announcement | undefined> {
  const found = await findByRequestKey(context.db, context.caller.guildId, requestKey);
  return found && visibleOrRefused(context, found.id, found);
}

async function visibleOrRefused(
  context: Context,
  id: number,
  found: Announcement | undefined,
): Promise<Announcement> {
  const announcement = found && (await ifVisible(context, found));
  if (announcement) return announcement;
  throw new Refusal(`Announcement #${id} was not found in this server. \`/announce list\` shows the ids.`, {
    kind: "not-found",
  });
}

/** `hidden` counts those in channels that the caller cannot view. It must not be shown for a search by text. */
export async function listVisible(
  context: Context,
  filter: Omit<Filter, "guildId">,
  window: { limit: number; offset?: number },
): Promise<Page<Announcement> & { hidden: number }> {
  const sight = await sightOf(context, filter);
  return listAnnouncements(context.db, { ...filter, guildId: context.caller.guildId }, { ...window, sight });
}

/** The webhooks and templates that these use. */
export function linksOf({ db, caller }: Context, of: readonly Announcement[]): Promise<Link[]> {
  return findLinks(db, caller.guildId, of);
}

/** `verb` completes "so it cannot be …". */
export function requireStatus({ id, status }: Announcement, allowed: readonly Status[], verb: string): void {
  if (allowed.includes(status)) return;
  const states: Partial<Record<Status, string>> = {
    failed: "has failed",
    completed: "has made its last post",
  };
  const state = states[status] ?? `is ${status === verb ? "already " : ""}${status}`;
  throw new Refusal(`#${id} ${state}${status === verb ? "" : `, so it cannot be ${verb}`}.`, {
    kind: "conflict",
  });
}

/** False for a row that was damaged, or written by a later release. It can still be listed and removed. */
export function isReadable({ schedule, message }: Announcement): boolean {
  return v.is(scheduleSchema, schedule) && v.is(messageSchema, message);
}

export function requireReadable(announcement: Announcement): void {
  if (isReadable(announcement)) return;
  throw new Refusal(
    `#${announcement.id} is stored in a form that cannot be read. Delete it and schedule it anew.`,
    {
      kind: "conflict",
    },
  );
}

/** The next runs, as far as the announcement's status, skips and limit on sends allow. */
export function upcomingRuns(announcement: Announcement, count: number): Instant[] {
  const { status, nextRunAt, schedule } = announcement;
  if (status !== "active" || nextRunAt === null || !isReadable(announcement)) return [];
  const wanted = Math.min(count, postsLeft(announcement));
  if (wanted < 1) return [];
  return [nextRunAt, ...(wanted > 1 ? nextRuns(schedule, nextRunAt, wanted - 1) : [])];
}

export function changedMeanwhile({ id }: Announcement): Refusal {
  return new Refusal(
    `#${id} was changed by someone else just now, so your change was not made. Look at it and try again.`,
    {
      kind: "conflict",
    },
  );
}
