import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import type { DatabaseFault } from "../db/faults.ts";
import type { Application } from "../discord/application.ts";
import type { Memory } from "./memory.ts";

/** Cron may run late or skip a minute, and a burst takes a while, so less than this is no cause for alarm. */
const STUCK_AFTER_MS = 5 * MINUTE_MS;
/** A new Cron Trigger can take 15 minutes to start, and then waits for the full minute. */
const FIRST_TICK_MS = 16 * MINUTE_MS;
const UPKEEP_FAILURES_IN_A_ROW = 2;

const DATABASE_PROBLEMS: Record<DatabaseFault, string> = {
  quota:
    "Neon's quota for this month is used up, so nothing is being sent. Wait for the next month, or change Neon's plan.",
  full: "The database is full. Delete old data, or change Neon's plan.",
  schema: "The database lacks a migration. Run `npm run migrate`.",
};

export interface Health {
  status: "ok" | "off" | "stuck";
  /** Each says what to do, where there is something. */
  problems: string[];
  last_tick_at: string | null;
  next_due_at: string | null;
  backlog_late_seconds: number;
}

interface Settings {
  enabled: boolean;
  applicationId: string;
  publicKey: string;
}

/** From the Dispatcher's memory alone, so that a monitor does not keep Postgres awake. */
export function healthOf(
  memory: Memory,
  settings: Settings,
  application: Application | undefined,
  now: Instant,
): Health {
  const { enabled } = settings;
  const problems = [
    application && identityProblem(settings, application),
    ...sharedProblems(memory, enabled, now),
    enabled &&
      now - (memory.owedAt ?? now) > STUCK_AFTER_MS &&
      "A post is over five minutes late. The Worker's logs say why.",
  ].filter((problem) => typeof problem === "string");

  return {
    status: problems.length > 0 ? "stuck" : enabled ? "ok" : "off",
    problems,
    last_tick_at: iso(memory.lastTickAt),
    next_due_at: iso(memory.dueAt),
    backlog_late_seconds: enabled ? Math.floor(Math.max(0, now - (memory.dueAt ?? now)) / SECOND_MS) : 0,
  };
}

/** Those that bear on every server. */
export function sharedProblems(memory: Memory, enabled: boolean, now: Instant): string[] {
  return [cronProblem(memory, now), ...(enabled ? deliveryProblems(memory, now) : [])].filter(
    (each) => each !== false,
  );
}

/** For when the Dispatcher cannot even be asked. */
export function unknownHealth(problems: string[]): Health {
  return { status: "stuck", problems, last_tick_at: null, next_due_at: null, backlog_late_seconds: 0 };
}

function cronProblem({ lastTickAt, startedAt }: Memory, now: Instant): string | false {
  const remedy = "Look under the Worker's triggers at Cloudflare, or deploy again.";
  if (lastTickAt === null)
    return now - startedAt > FIRST_TICK_MS && `The Cron Trigger has never run. ${remedy}`;
  return now - lastTickAt > STUCK_AFTER_MS && `The Cron Trigger has not run for over five minutes. ${remedy}`;
}

function identityProblem(
  { applicationId, publicKey }: Settings,
  { id, verify_key }: Application,
): string | false {
  if (id !== applicationId) {
    return "DISCORD_APPLICATION_ID is not that of the bot token's application. Run setup to set it.";
  }
  return (
    verify_key !== publicKey.toLowerCase() &&
    "DISCORD_PUBLIC_KEY is not the application's, so every command is turned away. Run setup to set it."
  );
}

function deliveryProblems(memory: Memory, now: Instant): (string | false)[] {
  const { tokenRejectedAt, blockedSince, heldUntil, failures, fault, upkeepFailures } = memory;
  const failingJobs = Object.entries(upkeepFailures).flatMap(([job, count]) =>
    count >= UPKEEP_FAILURES_IN_A_ROW ? job : [],
  );
  return [
    tokenRejectedAt !== null &&
      "Discord rejects the token in DISCORD_BOT_TOKEN (401), so nothing is being sent. Run setup with a new one.",
    // With nothing left to send, nothing shows that a block is over, so it lapses.
    blockedSince !== null &&
      now < heldUntil + MINUTE_MS &&
      `Discord is blocking the address that the Worker sends from. The next try is at ${iso(heldUntil)}. If it lasts, set DISCORD_API_BASE to a relay.`,
    failures > 0 &&
      (fault ? DATABASE_PROBLEMS[fault] : "The database is failing. Check DATABASE_URL, and Neon's status."),
    failingJobs.length > 0 &&
      `The hourly upkeep keeps failing at ${failingJobs.join(", ")}. Look for upkeep_failed in the Worker's logs.`,
  ];
}

function iso(at: Instant | null): string | null {
  return at === null ? null : new Date(at).toISOString();
}
