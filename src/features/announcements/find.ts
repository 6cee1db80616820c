import type { Context } from "../../access/context.ts";
import { canSee, ifVisible, sightOf } from "../../access/sight.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Filter } from "../../db/announcements/filter.ts";
import type { Listed, Listing } from "../../db/announcements/read.ts";
import { type Announcement, findAnnouncement, listAnnouncements } from "../../db/announcements/read.ts";
import { findReceipt, type Receipt } from "../../db/receipts.ts";
import type { RecordedRun } from "../../db/runs/history.ts";
import { findRun } from "../../db/runs/history.ts";
import type { Status } from "../../db/schema/announcements.ts";
import type { Page } from "../../db/sql.ts";
import type { Webhook } from "../../db/webhooks.ts";
import { listWebhooks } from "../../db/webhooks.ts";
import { isReadable } from "../posts/standing.ts";

export { OPEN } from "../../db/announcements/filter.ts";
export { UNSENT } from "../../db/runs/history.ts";

/** One that the caller may not see is not found, just as one that does not exist. */
export async function getAnnouncement(context: Context, id: number): Promise<Announcement> {
  return visibleOrRefused(context, id, await findAnnouncement(context.db, context.caller.guildId, id));
}

/** Its author can always cancel it, so what this returns must not be shown. */
export async function getToCancel(context: Context, id: number): Promise<Announcement> {
  const found = await findAnnouncement(context.db, context.caller.guildId, id);
  return found?.authorId === context.caller.userId ? found : visibleOrRefused(context, id, found);
}

/** By its id or that of its post, with its announcement. Undefined unless the caller can see that, and where it went. */
export async function getRun(
  context: Context,
  which: number | string,
): Promise<{ run: RecordedRun; announcement: Announcement } | undefined> {
  const run = await findRun(context.db, context.caller.guildId, which);
  const announcement = run && (await getAnnouncement(context, run.announcementId));
  return announcement && (await canSee(context, run.channelId, announcement.authorId))
    ? { run, announcement }
    : undefined;
}

/** Refuses one that the caller may not see. One that has been deleted is not refused. */
export async function requireNotHidden(context: Context, id: number): Promise<void> {
  const found = await findAnnouncement(context.db, context.caller.guildId, id);
  if (found) await visibleOrRefused(context, id, found);
}

/** What an earlier request with this key did. */
export function receiptFor({ db, caller, requestKey }: Context): Promise<Receipt | undefined> {
  return findReceipt(db, caller.guildId, requestKey);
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
  window: Listing,
): Promise<Page<Listed> & { hidden: number }> {
  const sight = await sightOf(context, filter);
  return listAnnouncements(context.db, { ...filter, guildId: context.caller.guildId }, { ...window, sight });
}

/** The webhooks that these post through. */
export async function webhooksOf({ db, caller }: Context, of: readonly Announcement[]): Promise<Webhook[]> {
  const ids = of.flatMap(({ webhookId }) => webhookId ?? []);
  return ids.length > 0 ? listWebhooks(db, { guildId: caller.guildId }, ids) : [];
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

export function requireReadable(announcement: Announcement): void {
  if (isReadable(announcement)) return;
  throw new Refusal(
    `#${announcement.id} is stored in a form that cannot be read. Delete it and schedule it anew.`,
    {
      kind: "conflict",
    },
  );
}

export function changedMeanwhile({ id }: Announcement): Refusal {
  return new Refusal(
    `#${id} was changed by someone else just now, so your change was not made. Look at it and try again.`,
    {
      kind: "conflict",
    },
  );
}

/** A window that holds all of a server's open announcements. */
export const ALL: Listing = { limit: 100_000 };
