// What more than one subcommand does, each with its line of progress.
import { listed, plural } from "../../src/base/text.ts";
import { commands } from "../../src/commands/registry.ts";
import { registrationJson } from "../../src/interactions/registration.ts";
import { type MigrationTarget, migrate } from "../deploy/migrations.ts";
import type { DiscordApp } from "./discord.ts";
import type { Context } from "./subcommand.ts";

export const COMMANDS = registrationJson(commands);

export function scopeOf(guildId: string | undefined): string {
  return guildId ? `in server ${guildId}` : "globally";
}

export async function migrateDatabase(target: MigrationTarget, { print }: Context): Promise<void> {
  const applied = await migrate(target);
  print(applied.length > 0 ? `Applied ${listed(applied)}.` : "The database is up to date.");
}

export async function registerCommands(
  app: DiscordApp,
  guildId: string | undefined,
  { print }: Context,
): Promise<void> {
  await app.overwriteCommands(guildId, COMMANDS);
  print(`Registered ${plural(COMMANDS.length, "command")} for ${app.name} ${scopeOf(guildId)}.`);
}
