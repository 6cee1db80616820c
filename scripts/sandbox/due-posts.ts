import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import type { Sandbox } from "./sandbox.ts";

const HORIZON_MS = 2 * MINUTE_MS;
const POLL_MS = 100;
/** Longer than a channel's rate limit can hold a post back. */
const PATIENCE_MS = 10 * SECOND_MS;

type Outstanding = { count: number; last_due: Date | null; switched_off: boolean };

const OUTSTANDING = `
  select count(*)::int as count, max(due) as last_due,
    exists (select from guild_settings where not enabled) as switched_off
  from (
    select next_run_at as due from scheduled_messages where status = 'active' and kind <> 'recurring'
    union all
    select attempt_at from runs where status = 'pending'
  ) as outstanding
  where due <= $1`;

/** Waits for the one-time posts due within two minutes. Gives the number that turned out to be stuck. */
export async function waitForDuePosts(
  { databaseUrl, discord }: Sandbox,
  signal: AbortSignal,
): Promise<number> {
  const horizon = new Date(Date.now() + HORIZON_MS);
  let lastChangeAt = Date.now();
  const stopListening = discord.onChange(() => {
    lastChangeAt = Date.now();
  });
  const client = new pg.Client({ connectionString: databaseUrl, ssl: false });
  await client.connect();
  try {
    while (!signal.aborted) {
      const { rows } = await client.query<Outstanding>(OUTSTANDING, [horizon]);
      const [outstanding] = rows;
      if (!outstanding?.last_due) break;
      const quietSince = Math.max(outstanding.last_due.getTime(), lastChangeAt);
      if (outstanding.switched_off || Date.now() > quietSince + PATIENCE_MS) return outstanding.count;
      await sleep(POLL_MS);
    }
    return 0;
  } finally {
    stopListening();
    await client.end();
  }
}
