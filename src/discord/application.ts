// https://docs.discord.com/developers/resources/application#get-current-application

import type { APIApplication } from "discord-api-types/v10";
import * as v from "valibot";
import { patient } from "./patient.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

export type Application = Pick<APIApplication, "id" | "verify_key">;

/** The application that the bot token belongs to. */
export function ownApplication(discord: Discord): Promise<Application> {
  const answer = reads<APIApplication>()(v.object({ id: snowflake, verify_key: v.string() }));
  return discord.call({ method: "GET", path: "/applications/@me" }, answer);
}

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
