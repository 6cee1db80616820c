import { NeonDbError } from "@neondatabase/serverless";
import { DrizzleQueryError } from "drizzle-orm";
import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { DiscordError } from "../discord/errors.ts";

/** Postgres's codes for a table or column that does not exist. */
const SCHEMA_BEHIND = ["42P01", "42703"];

/** Whatever a use case threw, in words for its caller. What was not a refusal already is logged. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  logError("request_failed", error);
  return new Refusal(explain(error), { kind: "unavailable" });
}

function explain(error: unknown): string {
  if (error instanceof DiscordError) {
    const next =
      error.kind === "unauthorized" ? "Please tell the bot's maintainer." : "Try again in a minute.";
    return `Bellman could not check or do that with Discord. ${error.message} ${next}`;
  }
  const cause = error instanceof DrizzleQueryError ? error.cause : error;
  if (cause instanceof NeonDbError && SCHEMA_BEHIND.includes(cause.code ?? "")) {
    return "Bellman's database is not up to date. Its maintainer needs to run `npm run migrate`.";
  }
  const what =
    cause instanceof NeonDbError || cause !== error
      ? "Bellman's database did not answer"
      : "Something went wrong";
  return `${what}. Try again in a minute, but check \`/announce list\` first: a change may have been saved.`;
}
