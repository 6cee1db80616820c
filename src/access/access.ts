// Who may do what. Each `require` returns, or throws a Refusal that says why not.

import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import type { Roster } from "../db/roster.ts";
import { can } from "../discord/permissions.ts";
import type { Caller, Context, Services } from "./context.ts";
import { createContext, recallSettings } from "./context.ts";

export async function isModerator({ caller, policy, settings, roster }: Context): Promise<boolean> {
  // Every member has the @everyone role, whose id is the server's.
  const holdsOneOf = (roleIds: readonly string[]): boolean =>
    roleIds.some((id) => id === caller.guildId || caller.roleIds.includes(id));

  if (can(caller.permissions, "Manage Server") || holdsOneOf(policy.moderatorRoleIds)) return true;
  try {
    // The remembered roster turns a member away without waking Neon. A yes is checked against Postgres itself.
    return holdsOneOf((await roster()).moderatorRoleIds) && holdsOneOf((await settings()).moderatorRoleIds);
  } catch (error) {
    logError("moderator_check_failed", error);
    throw new Refusal(
      "Bellman could not check your roles, because its database did not answer. Try again in a minute.",
      { kind: "unavailable" },
    );
  }
}

export async function requireModerator(context: Context): Promise<void> {
  if (await isModerator(context)) return;
  throw new Refusal(
    "This is for moderators only. You need Manage Server, or a role that an admin has added with `/announce-settings role add`.",
    { kind: "forbidden" },
  );
}

/** For what stays open to a former moderator: their own announcements, or their own tokens. */
export function moderatorOr(
  holders: (roster: Roster) => readonly string[],
): (context: Context) => Promise<void> {
  return async (context) => {
    if (await isModerator(context)) return;
    if (!holders(await context.roster()).includes(context.caller.userId)) await requireModerator(context);
  };
}

/**
 * For a request that does not come from Discord, and so says nothing of its member's roles. With `letsSleep`, it goes
 * by a copy of the settings, so that it does not wake Postgres.
 */
export async function moderatorContext(
  services: Services,
  { guildId, userId }: Pick<Caller, "guildId" | "userId">,
  requestKey: string,
  letsSleep = false,
): Promise<Context> {
  const { lookups } = services;
  const forbidden = (message: string): Refusal => new Refusal(message, { kind: "forbidden" });
  const [guild, member] = await Promise.all([lookups.guild(guildId), lookups.member(guildId, userId)]);
  if (!guild) throw forbidden("The bot is no longer in this server.");
  if (!member) throw forbidden("You are no longer a member of this server.");
  if (member.timedOut) throw forbidden("You are in a timeout in this server.");
  const permissions = await lookups.permissions(guildId, member);
  const context = createContext(services, { ...member, guildId, permissions, channels: {} }, requestKey);
  if (letsSleep) context.settings = () => recallSettings(services, guildId);
  requireAllowedGuild(context);
  await requireModerator(context);
  return context;
}

export function requireManager({ caller }: Context): void {
  if (can(caller.permissions, "Manage Server")) return;
  throw new Refusal("You need the Manage Server permission for this.", { kind: "forbidden" });
}

export function requireAllowedGuild({ caller, policy }: Context): void {
  if (policy.allowedGuildIds.length === 0 || policy.allowedGuildIds.includes(caller.guildId)) return;
  throw new Refusal("This server is not allowed to use this bot. Ask the bot's maintainer to add it.", {
    kind: "forbidden",
  });
}

/** Why nothing is being posted, or undefined while all is on. */
export async function whyOff(context: Context): Promise<string | undefined> {
  return offText(context, context.policy.enabled && !(await context.settings()).enabled);
}

export function offText({ policy }: Context, isOffHere: boolean): string | undefined {
  if (!policy.enabled)
    return "Announcements are switched off by the bot's maintainer (`ANNOUNCE_ENABLED`), so nothing is being posted.";
  return isOffHere
    ? "Announcements are switched off in this server, so nothing is being posted. An admin can use `/announce-settings on`."
    : undefined;
}

/** For what would be posted at once. */
export async function requireOn(context: Context): Promise<void> {
  const reason = await whyOff(context);
  if (reason) throw new Refusal(reason, { kind: "forbidden" });
}

/** A server that is off can still plan. A deployment that is off cannot, since its upkeep has stopped too. */
export async function requireRunning(context: Context): Promise<void> {
  if (!context.policy.enabled) await requireOn(context);
}
