import type { Context, UpkeepJob } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { log } from "../../base/log.ts";
import { deleteGuildRows, markRemovedGuilds } from "../../db/erase.ts";
import { listOwnGuilds } from "../../discord/application.ts";
import { releaseFiles } from "../files/files.ts";
import { waking } from "../files/wake.ts";

const KEPT_AFTER_REMOVAL_MS = 30 * DAY_MS;
const PAGES_PER_TURN = 5;
const ERASURES_PER_TURN = 5;

/** Deletes all that is stored for the caller's server. Files that it cannot reach go with the hourly sweep. */
export async function eraseGuild(context: Context): Promise<{ filesLeft: number }> {
  const { guildId } = context.caller;
  const files = await waking(context, () => deleteGuildRows(context.db, guildId));
  log("guild_erased", { guild: guildId, cause: "asked" });
  return { filesLeft: files.length - (await releaseFiles(context, files)) };
}

/**
 * Discord sends no word when the bot is removed, so its servers are listed. Each turn judges only the
 * range of ids that it has just listed in full; a failed listing throws, and judges nothing.
 */
export const forgetRemovedGuilds: UpkeepJob = async ({ db, discord, now }, after = "0") => {
  const listing = await listOwnGuilds(discord, after, PAGES_PER_TURN);
  const overdue = await markRemovedGuilds(
    db,
    { after, ...listing },
    { now, goneBy: now - KEPT_AFTER_REMOVAL_MS },
  );
  // Their files are now unused, and the sweep that ends this hour's upkeep takes them.
  for (const guildId of overdue.slice(0, ERASURES_PER_TURN)) {
    await deleteGuildRows(db, guildId);
    log("guild_erased", { guild: guildId, cause: "removed" });
  }
  return overdue.length > ERASURES_PER_TURN ? after : listing.upTo;
};
