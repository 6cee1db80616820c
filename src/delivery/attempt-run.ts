import * as v from "valibot";
import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import type { ClaimedRun } from "../db/runs/claim.ts";
import type { RunResult } from "../db/runs/record.ts";
import type { PostRef } from "../db/schema/announcements.ts";
import { ErrorCode, failedAs } from "../discord/errors.ts";
import { lookAtEvent } from "../features/events/due.ts";
import type { Snapshot } from "../message/snapshot.ts";
import { factsOfRun, snapshotSchema } from "../message/snapshot.ts";
import type { RunFacts } from "../message/variables.ts";
import { describeDuration } from "../time/describe/duration.ts";
import type { ClaimContext } from "./outlet.ts";
import { prepare, type Route, routeFor } from "./post.ts";
import { adviceFor, backoffMs, judge, NONCE_WINDOW_MS } from "./retry.ts";
import { stepsAfter } from "./steps.ts";

/** With no nonce to catch a slow first try, give it time to land before looking for it. */
const SETTLING_MS = 15 * SECOND_MS;
const FILE_PATIENCE_MS = 10 * MINUTE_MS;
const FILE_UNREADABLE = "One of its files could not be read from storage.";

type Outcome = Omit<RunResult, "id">;

/** One try at one run. It never throws: whatever happens is a result to record. */
export async function attemptRun(context: ClaimContext, run: ClaimedRun): Promise<RunResult> {
  const snapshot = v.safeParse(snapshotSchema, run.snapshot);
  if (snapshot.success)
    return { id: run.id, ...(await new Attempt(context, run, snapshot.output).outcome()) };
  const reason = "Its stored message cannot be read. Delete it and schedule it anew.";
  return { id: run.id, status: "failed", at: context.now(), reason, trouble: true, pause: true };
}

class Attempt {
  readonly #context: ClaimContext;
  readonly #run: ClaimedRun;
  readonly #snapshot: Snapshot;
  /** Since when Discord may have had this post. Null when it certainly has not. */
  #unsureSince: Instant | null;

  constructor(context: ClaimContext, run: ClaimedRun, snapshot: Snapshot) {
    this.#context = context;
    this.#run = run;
    this.#snapshot = snapshot;
    this.#unsureSince = run.unsureSince;
  }

  async outcome(): Promise<Outcome> {
    try {
      return await this.#deliver();
    } catch (error) {
      return this.#afterError(error);
    }
  }

  async #deliver(): Promise<Outcome> {
    const facts = factsOfRun(this.#run, this.#snapshot);
    const route = routeFor(this.#context, this.#run, this.#snapshot, facts);
    const instead = this.#insteadOfSending();

    // While Discord remembers the nonce, sending again cannot double the post. Otherwise the history is searched first.
    const nonceHolds =
      route.hasNonce &&
      !this.#run.isDoubted &&
      this.#now - (this.#unsureSince ?? this.#now) <= NONCE_WINDOW_MS;
    const earlier = instead || !nonceHolds ? await this.#clearDoubt(route) : undefined;
    if (earlier) return earlier;
    if (instead) return instead;

    const { reminder } = this.#run;
    if (!reminder) return this.#send(facts);
    const due = { ...this.#run, options: this.#snapshot.options };
    const { move, ...seen } = await lookAtEvent(this.#context.discord, reminder, due, this.#now);
    if ("event" in seen) return { ...(await this.#send({ ...facts, ...seen })), move };
    return (await this.#clearDoubt(route)) ?? { ...seen, at: this.#now, move };
  }

  async #send(facts: RunFacts): Promise<Outcome> {
    const route = routeFor(this.#context, this.#run, this.#snapshot, facts);
    const outgoing = await prepare(this.#context, this.#snapshot, facts);
    if (!outgoing) return this.#withoutFiles();

    const startedAt = this.#now;
    try {
      return this.#sent(await route.send(outgoing), facts);
    } catch (error) {
      if (failedAs(error, "gone") && error.code === ErrorCode.unknownMessage) {
        return { status: "sent", at: this.#now, reason: "The post has been deleted since." };
      }
      if (failedAs(error, "unknown")) this.#unsureSince ??= startedAt;
      // An earlier try may have got through, even though this one was refused.
      const found = failedAs(error, "forbidden", "refused") ? await this.#clearDoubt(route) : undefined;
      if (found) return found;
      throw error;
    }
  }

  /** The outcome of a run that must not be sent as it stands. */
  #insteadOfSending(): Outcome | undefined {
    const { withdrawn, reason, sendsUsedUp, dueAt, lateLimitMs, requested } = this.#run;
    const at = this.#now;
    // The next claim takes the new message.
    if (withdrawn === "changed") return { status: "pending", at, unsureSince: null };
    if (withdrawn) return { status: withdrawn, at, reason: reason ?? undefined };
    if (sendsUsedUp) return { status: "cancelled", at, reason: "It had been sent as often as it should." };
    if (lateLimitMs === null || requested || at - dueAt <= lateLimitMs) return undefined;
    const late = `It would have been later than its limit of ${describeDuration(lateLimitMs)}.`;
    return { status: "missed", at, reason: late, trouble: true };
  }

  /** Looks for an earlier try's post. Undefined means that there certainly is none. */
  async #clearDoubt(route: Route): Promise<Outcome | undefined> {
    if (this.#unsureSince === null) return undefined;
    const { straysUntil, dueAt } = this.#run;
    const finding = await route.find({ ...this.#run, since: this.#unsureSince });
    const mayBeDeleted =
      straysUntil !== null && dueAt + (this.#snapshot.options.deleteAfterMs || Infinity) <= this.#now;
    if (finding === "cannot tell" || (finding === "absent" && mayBeDeleted)) return this.#unconfirmed();
    if (finding !== "absent") return this.#sent(route.refTo(finding.messageId));
    this.#unsureSince = null;
    return undefined;
  }

  async #afterError(error: unknown): Promise<Outcome> {
    const verdict = judge(this.#context, this.#run, error);
    if (verdict.next === "wait") {
      // In a long wait, look for the post once the nonce has lapsed. If it is absent, the run can be moved or dropped.
      const lookAt = (this.#unsureSince ?? 0) + NONCE_WINDOW_MS + SECOND_MS;
      const at = lookAt > this.#now ? Math.min(lookAt, verdict.at) : verdict.at;
      return { ...this.#pending(at), heldBy: verdict.reason };
    }
    if (verdict.next === "retry") {
      const { viaWebhook, options } = this.#snapshot;
      if (viaWebhook && this.#unsureSince !== null) return this.#unconfirmed();
      const at = options.forum ? Math.max(verdict.at, this.#now + SETTLING_MS) : verdict.at;
      return this.#pending(at, verdict.reason);
    }
    const reason = (await adviceFor(this.#context, this.#run, this.#snapshot, error)) ?? verdict.reason;
    return { status: "failed", at: this.#now, reason, trouble: true, pause: verdict.targetGone };
  }

  /** A missing file is waited for ten minutes, counted afresh even if the run has been failing for another reason. */
  #withoutFiles(): Outcome {
    const { failingSince, failures, reason } = this.#run;
    const isNewTrouble = reason !== FILE_UNREADABLE;
    const isLost = !isNewTrouble && this.#now - (failingSince ?? this.#now) >= FILE_PATIENCE_MS;
    if (isLost && this.#unsureSince === null) {
      return { status: "failed", at: this.#now, reason: FILE_UNREADABLE, trouble: true };
    }
    const waitMs = backoffMs(isNewTrouble ? 0 : failures, this.#context.services.random());
    return { ...this.#pending(this.#now + waitMs, FILE_UNREADABLE), isNewTrouble };
  }

  #sent(post: PostRef, facts = factsOfRun(this.#run, this.#snapshot)): Outcome {
    const at = this.#now;
    const steps = stepsAfter(this.#snapshot, { post, lastPost: this.#run.lastPost, facts, at });
    const hasMoved = this.#snapshot.viaWebhook && post.channelId !== this.#run.channelId;
    const event = facts.event && { ...facts.event, pingUserIds: [] };
    return { status: "sent", at, post, steps, event, webhookMovedTo: hasMoved ? post.channelId : undefined };
  }

  #unconfirmed(): Outcome {
    const why = this.#snapshot.viaWebhook
      ? "a webhook's post cannot be checked"
      : "the bot could not check the history (it needs Read Message History)";
    const cause = this.#run.isDoubted
      ? "The database was restored, and Bellman cannot tell whether this was posted before that"
      : `Discord did not confirm the post, and ${why}`;
    const reason = `${cause}. Look in <#${this.#run.channelId}> before sending it again.`;
    // Of the many runs that a restore can bring back, only the latest is worth a report.
    const trouble = !(this.#run.isDoubted && this.#run.withdrawn === "missed");
    return { status: "unconfirmed", at: this.#now, reason, trouble };
  }

  #pending(at: Instant, trouble?: string): Outcome {
    return {
      status: "pending",
      at,
      unsureSince: this.#unsureSince,
      reason: trouble,
      trouble: trouble !== undefined,
      heldBy: trouble,
    };
  }

  get #now(): Instant {
    return this.#context.now();
  }
}
