// https://docs.discord.com/developers/resources/user#get-current-user-guilds
import * as v from "valibot";
import { patient } from "./patient.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";

const PAGE_SIZE = 200;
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
    const path = `/users/@me/guilds?limit=${PAGE_SIZE}&after=${upTo}`;
    // Without the wait, a bot with several pages might never get past the first.
    const ids = (await patient(discord).call({ method: "GET", path }, pageSchema)).map(({ id }) => id);
    guildIds.push(...ids);
    if (ids.length < PAGE_SIZE) return { guildIds, upTo: undefined };
    upTo = ids.reduce((highest, id) => (BigInt(id) > BigInt(highest) ? id : highest));
  }
  return { guildIds, upTo };
}
