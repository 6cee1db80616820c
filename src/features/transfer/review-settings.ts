// A backup fills in the settings that a server has not made, and changes none that it has.
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listed } from "../../base/text.ts";
import type { SettingsChange } from "../../db/guild-settings.ts";
import { can } from "../../discord/permissions.ts";
import { checkSettings, MAX_MODERATOR_ROLES } from "../settings/settings.ts";
import { type Finding, onlyRefusal, type SettingsEntry } from "./contents.ts";
import type { Directory } from "./directory.ts";

export interface SettingsReview {
  change: SettingsChange;
  /** What would be set, a phrase for each. */
  lines: string[];
  warnings: Finding[];
}

export async function reviewSettings(
  directory: Directory,
  saved: SettingsEntry | undefined,
): Promise<SettingsReview> {
  const review: SettingsReview = { change: {}, lines: [], warnings: [] };
  if (!saved) return review;
  const { context } = directory;
  const { change, lines } = review;
  const now = await context.settings();
  const warn = (text: string): void => void review.warnings.push({ label: "Settings", text });

  for (const [key, noun] of [
    ["zone", "time zone"],
    ["language", "language"],
  ] as const) {
    const value = saved[key];
    if (value === undefined || value === now[key]) continue;
    if (now[key] !== null)
      warn(`This server keeps its ${noun}, ${code(now[key])}. The backup has ${code(value)}.`);
    else {
      change[key] = value;
      lines.push(`the ${noun} ${code(value)}`);
    }
  }
  if (saved.logChannel && now.logChannelId === null) {
    const id = await directory
      .find(saved.logChannel)
      .then(({ id: logChannelId }) => checkSettings(context, { logChannelId }).then(() => logChannelId))
      .catch(onlyRefusal);
    if (id instanceof Refusal) warn(`The log channel is not set. ${id.message}`);
    else {
      change.logChannelId = id;
      lines.push(`the log in <#${id}>`);
    }
  }
  const added = await newRoleIds(context, saved, warn);
  if (added.length > 0) {
    change.moderatorRoleIds = [...now.moderatorRoleIds, ...added];
    lines.push(`${listed(added.map((id) => `<@&${id}>`))} as moderators`);
  }
  if (saved.enabled === false) {
    change.enabled = false;
    lines.push("**announcements switched off**, as they were");
  }

  if (lines.length === 0 || can(context.caller.permissions, "Manage Server")) return review;
  const text =
    "They are left out, since setting them takes Manage Server. An admin can import the same file.";
  return { change: {}, lines: [], warnings: [{ label: "Settings", text }] };
}

async function newRoleIds(
  context: Context,
  { moderatorRoles = [] }: SettingsEntry,
  warn: (text: string) => void,
): Promise<string[]> {
  const { moderatorRoleIds: held } = await context.settings();
  const roles = (await context.lookups.guild(context.caller.guildId))?.roles ?? [];
  const ids = moderatorRoles.flatMap(({ id, name }) => {
    const named = roles.filter((role) => role.name === name);
    const role = roles.find((each) => each.id === id) ?? (named.length === 1 ? named[0] : undefined);
    if (!role)
      warn(
        `The moderator role ${code(name ?? id ?? "")} is left out: this server has no single role of that name.`,
      );
    return role && !held.includes(role.id) ? role.id : [];
  });
  return [...new Set(ids)].slice(0, Math.max(0, MAX_MODERATOR_ROLES - held.length));
}
