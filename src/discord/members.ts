// https://docs.discord.com/developers/resources/guild#search-guild-members
import type { APIGuildMember } from "discord-api-types/v10";
import * as v from "valibot";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

export interface NamedMember {
  id: string;
  /** As the server shows it. */
  name: string;
  username?: string;
}

const memberSchema = reads<APIGuildMember>()(
  v.object({
    nick: v.nullish(v.string()),
    user: v.object({ id: snowflake, username: v.string(), global_name: v.nullish(v.string()) }),
  }),
);

/** Those whose name or nickname begins with `start`. Unlike listing them all, this needs no privileged intent. */
export async function searchMembers(
  discord: Discord,
  guildId: string,
  start: string,
  limit: number,
): Promise<NamedMember[]> {
  const query = new URLSearchParams({ query: start, limit: String(limit) });
  const found = await discord.call(
    { method: "GET", path: `/guilds/${guildId}/members/search?${query}` },
    v.array(memberSchema),
  );
  return found.map(({ nick, user: { id, username, global_name } }) => ({
    id,
    name: nick ?? global_name ?? username,
    username,
  }));
}
