import { isModerator } from "../access/access.ts";
import type { Context } from "../access/context.ts";
import { unlessNotFound } from "../base/refusal.ts";
import type { Status } from "../db/schema/announcements.ts";
import { getAnnouncement, listVisible } from "../features/announcements/find.ts";
import { directoryOf } from "../features/directory/names.ts";
import { searchWords } from "../features/directory/search.ts";
import { nextPosts } from "../features/posts/shown.ts";
import { isReadable, pausedUntil } from "../features/posts/standing.ts";
import { integerOption, MAX_CHOICES, type Option, type Typing } from "../interactions/options.ts";
import { hasTags, NO_NAMES } from "../message/names.ts";
import type { Schedule } from "../time/schedule/schedule.ts";
import { plainPreview } from "./views/announcement.ts";

/** Suggests announcements in these states, by number or by text. Someone who is no moderator sees only their own. */
export function idOption(statuses?: readonly Status[]): Option<number> {
  return integerOption("The announcement's number, or part of its text", {
    min: 1,
    autocomplete: {
      async suggest(context, { text }) {
        const authorId = (await isModerator(context)) ? undefined : context.caller.userId;
        // A pasted label begins with its number.
        const search = searchWords(context, text.trim().replace(/^(#\d+) · .*/, "$1"));
        // One in a pause that ends by itself can be resumed, and can be paused for longer.
        const asOf = statuses?.includes("active") ? undefined : context.now;
        const { items } = await listVisible(
          context,
          { authorId, statuses, asOf },
          { limit: MAX_CHOICES, search },
        );
        const posts = await nextPosts(context, items);
        const needsNames = posts.some(({ message }) => hasTags(JSON.stringify(message)));
        const directory = needsNames ? await directoryOf(context) : NO_NAMES;
        return posts.map(({ of: item, ...post }) => ({
          name: `#${item.id} · ${pausedUntil(item, context.now) ? "paused" : item.status === "active" ? item.kind : item.status} · ${plainPreview(post, 80, directory)}`,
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
