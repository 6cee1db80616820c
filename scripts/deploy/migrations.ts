import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { NeonDbError, type NeonQueryFunction, neon, neonConfig } from "@neondatabase/serverless";
import { databaseFault } from "../../src/db/faults.ts";
import { messageOf } from "../base/errors.ts";
import { PROJECT_ROOT } from "../base/project.ts";

export interface MigrationTarget {
  databaseUrl: string;
  fetchEndpoint?: string | undefined;
  /** Where the .sql files are; by default, the project's `drizzle/`. */
  folder?: string;
}

const DRIZZLE_FOLDER = join(PROJECT_ROOT, "drizzle");
const UNDEFINED_TABLE = "42P01";

function connect({ databaseUrl, fetchEndpoint }: MigrationTarget): NeonQueryFunction<false, false> {
  if (fetchEndpoint) neonConfig.fetchEndpoint = fetchEndpoint;
  return neon(databaseUrl);
}

/** The names of the files not yet applied, in order. Writes nothing. */
export async function pendingMigrations(target: MigrationTarget): Promise<string[]> {
  const rows = await connect(target)`select name from bellman_migrations`.catch((error: unknown) => {
    if (error instanceof NeonDbError && error.code === UNDEFINED_TABLE) return [];
    if (databaseFault(error) === "quota") {
      throw new Error(
        "Neon's quota for this month is used up. Wait for the next month, or change Neon's plan.",
      );
    }
    const cause = messageOf((error instanceof NeonDbError && error.sourceError) || error);
    throw new Error(`The database could not be read (${cause}). Check DATABASE_URL against Neon's console.`);
  });
  const applied = new Set(rows.map((row) => row.name));
  const files = await readdir(target.folder ?? DRIZZLE_FOLDER);
  return files.filter((name) => name.endsWith(".sql") && !applied.has(name)).sort();
}

/** False when another run applied it first. */
async function apply(target: MigrationTarget, name: string): Promise<boolean> {
  const sql = connect(target);
  const text = await readFile(join(target.folder ?? DRIZZLE_FOLDER, name), "utf8");
  const statements = text.split("--> statement-breakpoint").filter((statement) => statement.trim());
  try {
    // The journal row goes first: a run that waited for the lock stops there, having changed nothing.
    await sql.transaction([
      sql`select pg_advisory_xact_lock(hashtext('bellman_migrations'))`,
      sql`create table if not exists bellman_migrations (
        name text primary key, applied_at timestamptz not null default now())`,
      sql`insert into bellman_migrations (name) values (${name})`,
      ...statements.map((statement) => sql.query(statement)),
    ]);
    return true;
  } catch (error) {
    if (!(error instanceof NeonDbError) || !error.code) throw error;
    if (error.constraint === "bellman_migrations_pkey") return false;
    throw new Error(`Migration ${name} failed and was rolled back: ${error.message}`);
  }
}

/** Applies what is pending and gives the names. Drizzle's own migrator uses no transaction over HTTP. */
export async function migrate(target: MigrationTarget): Promise<string[]> {
  const applied = [];
  for (const name of await pendingMigrations(target)) {
    if (await apply(target, name)) applied.push(name);
  }
  return applied;
}
