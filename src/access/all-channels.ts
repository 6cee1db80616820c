import * as v from "valibot";
import { Refusal } from "../base/refusal.ts";
import { type Channel, channelSchema } from "../discord/channels.ts";
import { Lookups } from "../discord/lookups.ts";
import type { Discord } from "../discord/rest.ts";
import { snowflake } from "../discord/snowflake.ts";
import type { Context } from "./context.ts";

/** The lists leave out archived threads, and who is in a private one. Those cost a subrequest each. */
const MAX_FURTHER_LOOKUPS = 25;

/** Left as Discord sent them, for `Lookups` to parse. */
const listSchema = v.array(v.looseObject({ id: snowflake }));

/**
 * The server's channels and active threads, and a context that knows them already: checking posts in any
 * number of channels through it stays within one invocation's subrequests.
 */
export async function withAllChannels(context: Context): Promise<{ context: Context; channels: Channel[] }> {
  const { discord, caller, now } = context;
  const guildPath = `/guilds/${caller.guildId}`;
  const [channels, { threads }] = await Promise.all([
    discord.call({ method: "GET", path: `${guildPath}/channels` }, listSchema),
    discord.call({ method: "GET", path: `${guildPath}/threads/active` }, v.object({ threads: listSchema })),
  ]);
  const all = [...channels, ...threads].map((channel) => ({ ...channel, guild_id: caller.guildId }));
  const known = new Map(all.map((channel) => [`/channels/${channel.id}`, channel]));
  return {
    context: { ...context, lookups: new Lookups(answeringFrom(known, discord), now) },
    channels: v.parse(v.array(channelSchema), all),
  };
}

function answeringFrom(known: ReadonlyMap<string, unknown>, discord: Discord): Discord {
  let lookupsLeft = MAX_FURTHER_LOOKUPS;
  return {
    ...discord,
    async call(request, answer) {
      if (known.has(request.path)) return v.parse(answer, known.get(request.path));
      if (lookupsLeft-- > 0) return discord.call(request, answer);
      throw new Refusal("There are more archived or private threads here than Bellman can check at once.", {
        field: "channel",
      });
    },
  };
}
