import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import type { Memory } from "./memory.ts";

/** Cron may run late or skip a minute, and a burst takes a while, so less than this is no cause for alarm. */
const STUCK_AFTER_MS = 5 * MINUTE_MS;

export interface Health {
  status: "ok" | "off" | "stuck";
  problems: string[];
  last_tick_at: string | null;
  next_due_at: string | null;
  backlog_late_seconds: number;
}

/** From the Dispatcher's memory alone, so that a monitor does not keep Postgres awake. */
export function healthOf(memory: Memory, enabled: boolean, now: Instant): Health {
  const lateMs = enabled ? Math.max(0, now - (memory.dueAt ?? now)) : 0;
  const problems: string[] = [];
  if (now - (memory.lastTickAt ?? memory.startedAt) > STUCK_AFTER_MS) {
    problems.push("The Cron Trigger has not run for over five minutes.");
  }
  if (enabled && memory.tokenRejectedAt !== null) {
    problems.push("Discord rejects the token in DISCORD_BOT_TOKEN (401), so nothing is being sent.");
  }
  if (enabled && memory.failures > 0) {
    problems.push("The database is failing. Check DATABASE_URL, and that the migrations have been applied.");
  }
  if (lateMs > STUCK_AFTER_MS) problems.push("A run is over five minutes late.");

  return {
    status: problems.length > 0 ? "stuck" : enabled ? "ok" : "off",
    problems,
    last_tick_at: iso(memory.lastTickAt),
    next_due_at: iso(memory.dueAt),
    backlog_late_seconds: Math.floor(lateMs / SECOND_MS),
  };
}

/** For when the Dispatcher cannot even be asked. */
export function unknownHealth(problems: string[]): Health {
  return { status: "stuck", problems, last_tick_at: null, next_due_at: null, backlog_late_seconds: 0 };
}

function iso(at: Instant | null): string | null {
  return at === null ? null : new Date(at).toISOString();
}
