import type { Channel } from "../discord/channels.ts";
import type { Context } from "./context.ts";

export async function withAllChannels(context: Context): Promise<{ context: Context; channels: Channel[] }> {
  return { context, channels: await context.lookups.channels(context.caller.guildId) };
}
