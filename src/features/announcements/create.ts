import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Kind } from "../../db/schema/announcements.ts";
import type { Template } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";

export const MAX_SENDS = 1_000_000;

/** An announcement as someone asks for it. With a template, `message` is not used. */
export interface Plan {
  channelId: string;
  webhookId?: number | null | undefined;
  message?: Message | undefined;
  linkedTo?: Template | undefined;
  options?: PostOptions | undefined;
  schedule: Schedule;
  maxSends?: number | null | undefined;
  lateLimitMs?: number | null | undefined;
  /** A paused one needs no run in the future, since resuming it can give it a new time. */
  paused?: boolean | undefined;
  /** Runs before this are skipped. */
  notBefore?: Instant | undefined;
  /** From a backup: how often it has posted, and the messages that its rotation has used in this round, from 0. */
  progress?: { sent: number; used: number[] } | undefined;
}

/** The row that a plan would be. It has no id until it is stored. */
export function planned(context: Context, plan: Plan): Announcement {
  const { caller, requestKey, requestDigest = null } = context;
  const { channelId, schedule, linkedTo, paused, progress } = plan;
  const now = Math.max(context.now, (plan.notBefore ?? 0) - 1);
  const size = linkedTo?.messages.length ?? 0;
  const seen = [...new Set(progress?.used)].filter((index) => index < size).map((index) => index + 1);
  return {
    id: 0,
    revision: 0,
    guildId: caller.guildId,
    authorId: caller.userId,
    requestKey,
    requestDigest,
    ...{
      channelId,
      schedule,
      kind: kindOfSchedule(schedule),
      createdAt: context.now,
      updatedAt: context.now,
    },
    ...{
      failuresInARow: 0,
      trouble: null,
      lastPost: null,
      lastChange: null,
      lostTemplate: false,
      underWay: [],
    },
    status: paused ? "paused" : "active",
    webhookId: plan.webhookId ?? null,
    message: plan.message ?? textMessage(""),
    templateId: linkedTo?.id ?? null,
    rotation: linkedTo
      ? { name: linkedTo.name, shuffle: linkedTo.shuffle, isDeleted: false, size, seen }
      : null,
    options: plan.options ?? {},
    nextRunAt: paused ? (nextRun(schedule, now) ?? null) : firstRun({ now }, schedule),
    maxSends: plan.maxSends ?? null,
    lateLimitMs: plan.lateLimitMs ?? null,
    sendCount: progress?.sent ?? 0,
    language: null,
  };
}

export function kindOfSchedule({ rule }: Schedule): Kind {
  return rule.kind === "once" ? "once" : rule.kind === "event" ? "reminder" : "recurring";
}

export function firstRun({ now }: Pick<Context, "now">, schedule: Schedule): Instant {
  const at = nextRun(schedule, now);
  if (at === undefined)
    throw new Refusal("That schedule has no posts left in the future.", { field: "time" });
  return at;
}
