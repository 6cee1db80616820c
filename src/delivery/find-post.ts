// After a try whose outcome is unknown: is the post there or not?
import { HOUR_MS, type Instant, SECOND_MS } from "../base/instant.ts";
import type { Reminder } from "../db/reminders.ts";
import { failedAs } from "../discord/errors.ts";
import { Lookups } from "../discord/lookups.ts";
import { archivedThreads, HISTORY_PAGE_SIZE, messagesAfter, openThreads } from "../discord/messages.ts";
import { can } from "../discord/permissions.ts";
import { firstSnowflakeAt } from "../discord/snowflake.ts";
import { essence, isOwnPost, isPostOf, type Sought } from "./fingerprint.ts";
import type { ClaimContext } from "./outlet.ts";

/** Allows for our clock being ahead of Discord's. */
const CLOCK_SKEW_MS = 5 * SECOND_MS;
/** Few enough to be read well within a lease. */
const MAX_PAGES = 6;
/** The soonest that Discord archives a thread by itself. */
const ARCHIVE_AFTER_MS = HOUR_MS;

export interface Search {
  guildId: string;
  channelId: string;
  since: Instant;
  /** Posts that are known to be other runs'. */
  takenIds: readonly string[];
  reminder?: Reminder | null;
  /** It may have gone out with other words, so any post that the bot made by then leaves it open. */
  straysUntil?: Instant | null;
}

export type Finding = { messageId: string } | "absent" | "cannot tell";

export function findMessage(context: ClaimContext, search: Search, body: Sought): Promise<Finding> {
  return unlessForbidden(async () => {
    const { discord } = context;
    let after = firstSnowflakeAt(search.since - CLOCK_SKEW_MS);
    let hasStray = false;
    for (let page = 0; page < MAX_PAGES; page++) {
      const messages = await messagesAfter(discord, search.channelId, after);
      const own = messages.filter(
        ({ id, author }) => author.id === discord.applicationId && !search.takenIds.includes(id),
      );
      const found = own.find((posted) => isPostOf(posted, body, search.reminder));
      if (found) return { messageId: found.id };

      hasStray ||= own.some((posted) => isOwnPost(posted) && isStray(search, posted.id));

      const last = messages.at(-1);
      // Without the right to read it, a history is not refused: it is empty.
      if (!last && page === 0 && !(await mayReadHistory(context, search))) return "cannot tell";
      if (!last || messages.length < HISTORY_PAGE_SIZE) return hasStray ? "cannot tell" : "absent";
      after = BigInt(last.id);
    }
    return "cannot tell";
  });
}

export function findForumPost(context: ClaimContext, search: Search, title: string): Promise<Finding> {
  return unlessForbidden(async () => {
    const { discord } = context;
    const threads = await openThreads(discord, search.guildId);
    const mayBeArchived = context.now() - search.since >= ARCHIVE_AFTER_MS;
    if (mayBeArchived) threads.push(...(await archivedThreads(discord, search.channelId)));

    // A title is cut to length, so what follows an event variable may or may not be in it.
    const [opening = ""] = essence(title).split(/[{…]/);
    const own = threads.filter(
      ({ id, parent_id, owner_id }) =>
        parent_id === search.channelId &&
        owner_id === discord.applicationId &&
        BigInt(id) >= firstSnowflakeAt(search.since - CLOCK_SKEW_MS) &&
        !search.takenIds.includes(id),
    );
    const found = own.find(({ name }) =>
      search.reminder ? essence(name).startsWith(opening) : essence(name) === essence(title),
    );
    if (found) return { messageId: found.id };
    if (own.some(({ id }) => isStray(search, id))) return "cannot tell";
    // The listing leaves out what the bot cannot see.
    return (await new Lookups(discord, context.now()).channel(search.channelId)) ? "absent" : "cannot tell";
  });
}

function isStray({ straysUntil }: Search, id: string): boolean {
  return Boolean(straysUntil && BigInt(id) < firstSnowflakeAt(straysUntil));
}

async function unlessForbidden(search: () => Promise<Finding>): Promise<Finding> {
  try {
    return await search();
  } catch (error) {
    if (failedAs(error, "forbidden", "refused")) return "cannot tell";
    throw error;
  }
}

/** Never from a cache: an answer a minute old could double a post. */
async function mayReadHistory(context: ClaimContext, { guildId, channelId }: Search): Promise<boolean> {
  const lookups = new Lookups(context.discord, context.now());
  const channel = await lookups.channel(channelId);
  return channel !== undefined && can(await lookups.botPermissions(guildId, channel), "Read Message History");
}
