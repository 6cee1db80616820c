import type { Context } from "../../access/context.ts";
import { findPlace, neededToSendIn, requirePermissions } from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { type GuildSettings, type SettingsChange, writeSettings } from "../../db/guild-settings.ts";
import { waking } from "../files/wake.ts";

export const MAX_MODERATOR_ROLES = 25;

export async function checkSettings(context: Context, change: SettingsChange): Promise<void> {
  if (change.logChannelId) {
    const place = await findPlace(context, change.logChannelId);
    for (const who of ["caller", "bot"] as const) {
      requirePermissions(place, who, neededToSendIn(place.channel), "to keep the log there");
    }
  }
  if (change.addRoleId && (await context.settings()).moderatorRoleIds.length >= MAX_MODERATOR_ROLES) {
    throw new Refusal(`A server can have ${MAX_MODERATOR_ROLES} moderator roles. Remove one first.`);
  }
}

export async function changeSettings(context: Context, change: SettingsChange): Promise<GuildSettings> {
  await checkSettings(context, change);
  return waking(context, () => writeSettings(context.db, context.caller.guildId, change));
}
