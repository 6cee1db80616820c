import { isModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { sightOf } from "../../access/sight.ts";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Notice } from "../../db/notices.ts";
import { deleteNotices, unseenNotices } from "../../db/notices.ts";
import type { Run, RunScope } from "../../db/runs/history.ts";
import { countListedRuns, listRuns } from "../../db/runs/history.ts";

type Window = { limit: number; offset?: number; until?: Instant };

/** Newest first: one announcement's, or those of all that the caller can see. */
export async function readHistory(
  context: Context,
  of: Announcement | undefined,
  window: Window,
): Promise<Run[]> {
  return listRuns(context.db, await scopeOf(context, of), window);
}

export async function countHistory(context: Context, of: Announcement): Promise<number> {
  return countListedRuns(context.db, await scopeOf(context, of));
}

async function scopeOf(context: Context, of: Announcement | undefined): Promise<RunScope> {
  return {
    guildId: context.caller.guildId,
    announcementId: of?.id,
    sight: await sightOf(context, { id: of?.id, past: true }),
  };
}

/** Trouble that had no log channel to go to. It waits until `dismissNotices` says that it has been shown. */
export async function waitingNotices(context: Context, limit: number): Promise<Notice[]> {
  if (!(await isModerator(context)) || !(await context.settings()).hasUnseenNotices) return [];
  return unseenNotices(context.db, context.caller.guildId, limit, await sightOf(context));
}

export function dismissNotices({ db }: Context, shown: readonly Notice[]): Promise<void> {
  return deleteNotices(
    db,
    shown.map(({ id }) => id),
  );
}
