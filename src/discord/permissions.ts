// https://docs.discord.com/developers/topics/permissions
import * as v from "valibot";

/** Keyed by the name that Discord's own settings show, so that a refusal can name what is missing. */
export const PERMISSIONS = {
  Administrator: 1n << 3n,
  "Manage Channels": 1n << 4n,
  "Manage Server": 1n << 5n,
  "Add Reactions": 1n << 6n,
  "View Channel": 1n << 10n,
  "Send Messages": 1n << 11n,
  "Embed Links": 1n << 14n,
  "Attach Files": 1n << 15n,
  "Read Message History": 1n << 16n,
  "Mention Everyone": 1n << 17n,
  Connect: 1n << 20n,
  "Mute Members": 1n << 22n,
  "Move Members": 1n << 24n,
  "Manage Webhooks": 1n << 29n,
  "Manage Events": 1n << 33n,
  "Manage Threads": 1n << 34n,
  "Create Public Threads": 1n << 35n,
  "Send Messages in Threads": 1n << 38n,
  "Create Events": 1n << 44n,
  "Create Polls": 1n << 49n,
  "Pin Messages": 1n << 51n,
} as const;

export type Permission = keyof typeof PERMISSIONS;

export const permissionBits = v.pipe(v.string(), v.regex(/^\d{1,40}$/), v.toBigint());

export function can(granted: bigint, permission: Permission): boolean {
  return (granted & (PERMISSIONS.Administrator | PERMISSIONS[permission])) !== 0n;
}

/** Without View Channel the rest count for nothing, so then it alone is named. */
export function lacking(granted: bigint, needed: readonly Permission[]): Permission[] {
  const missing = needed.filter((permission) => !can(granted, permission));
  return missing.includes("View Channel") ? ["View Channel"] : missing;
}

export interface Guild {
  id: string;
  owner_id: string;
  roles: readonly { id: string; permissions: bigint }[];
}

export interface Member {
  userId: string;
  roleIds: readonly string[];
  timedOut: boolean;
}

interface Overwrite {
  id: string;
  allow: bigint;
  deny: bigint;
}

/** A member's permissions in the server or, given a channel's overwrites, in that channel. */
export function permissionsOf(guild: Guild, member: Member, overwrites: readonly Overwrite[] = []): bigint {
  // The @everyone role has the server's id.
  let granted = guild.roles
    .filter(({ id }) => id === guild.id || member.roleIds.includes(id))
    .reduce((bits, role) => bits | role.permissions, 0n);
  if (member.userId === guild.owner_id || can(granted, "Administrator")) return PERMISSIONS.Administrator;

  // Each layer overrides the one before it, and within a layer an allow beats a deny.
  for (const ids of [[guild.id], member.roleIds, [member.userId]]) {
    const layer = overwrites.filter(({ id }) => ids.includes(id));
    for (const { deny } of layer) granted &= ~deny;
    for (const { allow } of layer) granted |= allow;
  }
  const leftInTimeout = PERMISSIONS["View Channel"] | PERMISSIONS["Read Message History"];
  return member.timedOut ? granted & leftInTimeout : granted;
}
