// https://docs.discord.com/developers/resources/user#get-current-user-guilds
import * as v from "valibot";
import { SECOND_MS } from "../base/instant.ts";
import { sleep } from "../base/timers.ts";
import { failedAs } from "./errors.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";

const PAGE_SIZE = 200;
const LONGEST_WAIT_MS = 2 * SECOND_MS;
const pageSchema = v.array(v.object({ id: snowflake }));

/** The bot's servers with ids above `after`. If there may be more, `upTo` is the highest id reached. */
export async function listOwnGuilds(
  discord: Discord,
  after: string,
  maxPages: number,
): Promise<{ guildIds: string[]; upTo: string | undefined }> {
  const guildIds: string[] = [];
  let upTo = after;
  for (let pages = 0; pages < maxPages; pages++) {
    const ids = (await readPage(discord, upTo)).map(({ id }) => id);
    guildIds.push(...ids);
    if (ids.length < PAGE_SIZE) return { guildIds, upTo: undefined };
    upTo = ids.reduce((highest, id) => (BigInt(id) > BigInt(highest) ? id : highest));
  }
  return { guildIds, upTo };
}

/** A short rate limit is waited out, or a bot with several pages might never get past the first. */
async function readPage(discord: Discord, after: string): Promise<{ id: string }[]> {
  const request = { method: "GET", path: `/users/@me/guilds?limit=${PAGE_SIZE}&after=${after}` } as const;
  try {
    return await discord.call(request, pageSchema);
  } catch (error) {
    if (!failedAs(error, "rate-limited") || error.retryAfterMs > LONGEST_WAIT_MS) throw error;
    await sleep(error.retryAfterMs);
    return discord.call(request, pageSchema);
  }
}
