import { messageOf } from "../../base/errors.ts";
import { isNotFound } from "../discord.ts";
import type { Trial } from "./trial.ts";

/** Goes on past any failure, and then names what is left. */
export async function cleanUp(trial: Trial): Promise<string> {
  const left: string[] = [];
  const attempt = (what: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: unknown) => isNotFound(error) || left.push(`${what}: ${messageOf(error)}`));

  // The announcement goes first, so that nothing is posted behind the search.
  for (const { what, remove } of trial.leftovers) await attempt(what, remove);
  await attempt("Any post whose answer was lost", () => findUnlisted(trial));
  for (const id of trial.messageIds) await attempt(`The message ${id}`, () => trial.call("DELETE", `/${id}`));

  if (left.length === 0) return "All that the check made is removed.";
  throw new Error(`These are left to remove. ${left.join(" ")}`);
}

/** Posts whose answers were lost, and Discord's own line about the pin. */
async function findUnlisted(trial: Trial): Promise<void> {
  for (const { id, author, content, message_reference } of await trial.history()) {
    const isOurs = content.includes(trial.mark) || trial.messageIds.has(message_reference?.message_id ?? "");
    if (isOurs && author.id === trial.app.id) trial.messageIds.add(id);
  }
}
