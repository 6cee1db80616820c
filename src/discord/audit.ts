// https://docs.discord.com/developers/resources/audit-log#audit-log-entry-object
import { truncate } from "../base/text.ts";
import type { Lookups } from "./lookups.ts";
import type { Discord } from "./rest.ts";

/** Discord allows 512 characters, and a letter can take nine once it is encoded. */
const MAX_NAME = 40;

/** A client whose changes stand in the audit log as "`lead` Name (id)", since that would name only the bot. */
export async function onBehalfOf(
  { discord, lookups }: { discord: Discord; lookups: Lookups },
  { guildId, userId }: { guildId: string; userId: string },
  lead = "Asked for by",
): Promise<Discord> {
  // The id alone will do, so the name is not worth failing for.
  const member = await lookups.member(guildId, userId).catch(() => undefined);
  const reason = `${lead} ${truncate(member?.name.toWellFormed() || "member", MAX_NAME)} (${userId})`;
  return {
    ...discord,
    call: (request, answer) =>
      discord.call(request.method === "GET" ? request : { ...request, reason }, answer),
  };
}
