import * as v from "valibot";
import type { RecordedRun, Run } from "../../db/runs/history.ts";
import { messageLink } from "../../discord/messages.ts";
import { showOptions } from "../../message/option-values.ts";
import { snapshotSchema } from "../../message/snapshot.ts";
import { reworded } from "../wording.ts";
import { countJson, showTime, timeJson } from "./common.ts";
import { filesJson, messageJson, showMessage } from "./message.ts";
import { optionsJson } from "./options.ts";

export const runJson = v.object({
  id: countJson,
  status: v.picklist(["pending", "sent", "missed", "failed", "cancelled", "skipped", "unconfirmed"]),
  due_at: timeJson,
  settled_at: v.nullable(timeJson),
  reason: v.nullable(v.string()),
  stands_for: v.pipe(countJson, v.description("Above 1 when downtime missed several runs")),
  channel_id: v.string(),
  message_id: v.nullable(v.string()),
  message_url: v.nullable(v.string()),
});

export const recordJson = v.object({
  ...runJson.entries,
  record: v.pipe(
    v.nullable(
      v.object({
        message_content: messageJson,
        files: filesJson,
        ...optionsJson,
        count: countJson,
        entry: v.nullable(countJson),
        timezone: v.string(),
        language: v.nullable(v.string()),
        event: v.optional(
          v.object({
            name: v.string(),
            starts_at: timeJson,
            place: v.string(),
            url: v.string(),
            interested: countJson,
          }),
        ),
      }),
    ),
    v.description(
      "What went out, with the values of its variables. Null if nothing did, or no record was kept",
    ),
  ),
});

export function showRun(run: Run): v.InferOutput<typeof runJson> {
  const { post, settledAt } = run;
  return {
    id: run.id,
    status: run.status,
    due_at: showTime(run.dueAt),
    settled_at: settledAt === null ? null : showTime(settledAt),
    reason: run.reason && reworded(run.reason),
    stands_for: run.standsFor,
    channel_id: run.channelId,
    message_id: post?.messageId ?? null,
    message_url: post && messageLink(run.guildId, post.channelId, post.messageId),
  };
}

export function showRecord(run: RecordedRun): RecordJson {
  const { snapshot } = run;
  if (!snapshot || !v.is(snapshotSchema, snapshot)) return { ...showRun(run), record: null };
  const { message, options, count, entry = null, zone: timezone, language = null, event } = snapshot;
  return {
    ...showRun(run),
    record: {
      ...showMessage(message),
      ...showOptions(options),
      count,
      entry,
      timezone,
      language,
      event: event && {
        name: event.name,
        starts_at: showTime(event.startsAt),
        place: event.place,
        url: event.link,
        interested: event.interestedCount,
      },
    },
  };
}

export type RecordJson = v.InferOutput<typeof recordJson>;
