import { listed } from "../../../src/base/text.ts";
import { pendingMigrations } from "../../deploy/migrations.ts";
import { database, readSettings } from "../settings.ts";
import { migrateDatabase } from "../steps.ts";
import type { Subcommand } from "../subcommand.ts";

export const migrate: Subcommand = {
  name: "migrate",
  summary: "Bring the database's schema up to date",
  flags: { "dry-run": "List what is pending, and change nothing" },
  async run(flags, context) {
    const target = database(readSettings(context));
    if (!flags["dry-run"]) return migrateDatabase(target, context);
    context.print(`Pending: ${listed(await pendingMigrations(target)) || "nothing"}.`);
  },
};
