import { isModerator } from "../access/access.ts";
import type { Context } from "../access/context.ts";
import { unlessNotFound } from "../base/refusal.ts";
import type { Status } from "../db/schema/announcements.ts";
import { getAnnouncement, isReadable, listVisible } from "../features/announcements/find.ts";
import { integerOption, MAX_CHOICES, type Option, type Typing } from "../interactions/options.ts";
import type { Schedule } from "../time/schedule.ts";
import { plainPreview } from "./views/announcement.ts";

/** Suggests announcements in these states, by number or by text. Someone who is no moderator sees only their own. */
export function idOption(statuses?: readonly Status[]): Option<number> {
  return integerOption("The announcement's number, or part of its text", {
    min: 1,
    autocomplete: {
      async suggest(context, { text }) {
        const authorId = (await isModerator(context)) ? undefined : context.caller.userId;
        const filter = { authorId, statuses, text: text.trim() };
        const { items } = await listVisible(context, filter, { limit: MAX_CHOICES });
        return items.map((item) => ({
          name: `#${item.id} · ${item.status === "active" ? item.kind : item.status} · ${plainPreview(item, 80)}`,
          value: item.id,
        }));
      },
    },
  });
}

/** The schedule of the announcement whose `id` has been typed, for reading a new time for it. */
export async function scheduleOfId(context: Context, { others }: Typing): Promise<Schedule | undefined> {
  const id = Number(others.id);
  const found = Number.isSafeInteger(id)
    ? await getAnnouncement(context, id).catch(unlessNotFound)
    : undefined;
  return found && isReadable(found) ? found.schedule : undefined;
}
