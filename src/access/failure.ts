import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { type DatabaseFault, databaseFault, isDatabaseError } from "../db/faults.ts";
import { DiscordError } from "../discord/errors.ts";

const DATABASE_FAULTS: Record<DatabaseFault, string> = {
  quota:
    "Bellman's database has used up its quota for this month, so nothing can be saved or posted. Please tell the bot's maintainer.",
  full: "Bellman's database is full, so nothing can be saved. Please tell the bot's maintainer.",
  schema: "Bellman's database is not up to date. Its maintainer needs to run `npm run migrate`.",
};

/** Whatever a use case threw, in words for its caller. What was not a refusal already is logged. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  logError("request_failed", error);
  return new Refusal(explain(error), { kind: "unavailable" });
}

function explain(error: unknown): string {
  if (error instanceof DiscordError) {
    const next =
      error.kind === "unauthorized" || error.blocked
        ? "Please tell the bot's maintainer."
        : "Try again in a minute.";
    return `Bellman could not check or do that with Discord. ${error.message} ${next}`;
  }
  const fault = databaseFault(error);
  if (fault) return DATABASE_FAULTS[fault];
  const what = isDatabaseError(error) ? "Bellman's database did not answer" : "Something went wrong";
  return `${what}. Try again in a minute, but check \`/announce list\` first: a change may have been saved.`;
}
