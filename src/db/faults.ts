import { NeonDbError } from "@neondatabase/serverless";
import { DrizzleQueryError } from "drizzle-orm";

/** What trying again does not mend: a spent monthly quota, no room left, or a migration that was not applied. */
export type DatabaseFault = "quota" | "full" | "schema";

const DISK_FULL = "53100";
/** A table or a column that does not exist. */
const SCHEMA_BEHIND = ["42P01", "42703"];
/** Neon answers 402, or passes on the error with which it refused the connection. */
const OVER_QUOTA = /^Server error \(HTTP status 402\)|has exceeded the [\w ]*quota/;

/** Drizzle wraps the error of one query, but not that of a batch. */
function causeOf(error: unknown): unknown {
  return error instanceof DrizzleQueryError ? error.cause : error;
}

export function isDatabaseError(error: unknown): boolean {
  return error instanceof NeonDbError || error instanceof DrizzleQueryError;
}

export function databaseFault(error: unknown): DatabaseFault | undefined {
  const cause = causeOf(error);
  if (!(cause instanceof NeonDbError)) return undefined;
  if (OVER_QUOTA.test(cause.message)) return "quota";
  if (cause.code === DISK_FULL) return "full";
  return SCHEMA_BEHIND.includes(cause.code ?? "") ? "schema" : undefined;
}
