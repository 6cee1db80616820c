// One change to many announcements.

import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import { memo } from "../../base/memo.ts";
import { code } from "../../base/text.ts";
import { changedAlready, changeMany, proposeMany } from "../../features/announcements/many.ts";
import type { Act } from "../../features/announcements/many-acts.ts";
import { fault } from "../../message/fault.ts";
import { readPause, readPeriods } from "../../time/read/periods.ts";
import { type ReadContext, readDayOrTime, readShiftBy } from "../../time/read/read.ts";
import { authorInReach } from "../reach.ts";
import { route } from "../route.ts";
import {
  countJson,
  described,
  flag,
  idField,
  MAX_ID,
  oneOf,
  snowflakeField,
  text,
  wholeNumber,
} from "../schemas/common.ts";
import { showSummary } from "../schemas/message.ts";
import { languageField, readingIn, zoneField } from "../schemas/timing.ts";
import { reworded, showWarnings } from "../wording.ts";

const MAX_PICKS = 1000;
const MAX_TIMES = 400;

/** The fields that each action takes. */
const TERMS = {
  pause: ["from", "until"],
  resume: ["from"],
  skip: ["dates"],
  cancel: [],
  shift: ["by"],
  move: ["to_channel_id"],
  undo: [],
} as const;

const body = v.strictObject({
  action: oneOf(["pause", "resume", "skip", "cancel", "shift", "move", "undo"]),
  announcements: v.optional(
    described(
      v.pipe(
        v.array(
          v.strictObject({
            id: idField,
            revision: v.optional(wholeNumber(0, MAX_ID)),
            at: v.optional(
              described(
                v.pipe(v.array(text), v.maxLength(MAX_TIMES, `takes ${MAX_TIMES} at most`)),
                "To skip or shift only some posts: their times or dates",
              ),
            ),
          }),
          "must be a list",
        ),
        v.maxLength(MAX_PICKS, `takes ${MAX_PICKS} at most`),
      ),
      "Left out, it is all that are open",
    ),
  ),
  channel_id: v.optional(described(snowflakeField, "Only those of this channel")),
  from: v.optional(described(text, "When a pause begins, or when they go on")),
  until: v.optional(described(text, "When a pause ends")),
  dates: v.optional(described(text, "What to skip: a date, a range or a list")),
  by: v.optional(described(text, "Such as `a week later`")),
  to_channel_id: v.optional(snowflakeField),
  timezone: v.optional(described(zoneField, "Of the dates. The server's by default")),
  language: v.optional(languageField),
});
type Body = v.InferOutput<typeof body>;

const answer = v.object({
  changed: v.array(
    v.object({
      id: countJson,
      revision: v.pipe(
        countJson,
        v.description("As it now is: for `undo` or, after a dry run, for the real request"),
      ),
      channel_id: v.string(),
      summary: v.string(),
      outcome: v.string(),
      warnings: v.array(v.string()),
    }),
  ),
  left_out: v.array(v.object({ id: countJson, reason: v.string() })),
  hidden: v.pipe(countJson, v.description("How many more are left out, as they are out of reach")),
  repeated: v.optional(v.boolean()),
});
export type ChangesJson = v.InferOutput<typeof answer>;

function readAct(fields: Body, reading: ReadContext): Act {
  const { action: kind, from, dates, by, to_channel_id: channelId } = fields;
  const taken: readonly string[] = TERMS[kind];
  const stray = Object.values(TERMS)
    .flat()
    .find((name) => fields[name] !== undefined && !taken.includes(name));
  if (stray) throw fault(stray, `does not go with ${code(kind)}.`);
  const { zone } = reading;
  switch (kind) {
    case "pause":
      return { kind, zone, ...readPause(fields, reading) };
    case "resume":
      return { kind, from: from ? readDayOrTime(from, reading, "from").at : undefined };
    case "skip":
      return { kind, zone, periods: dates ? readPeriods(dates, reading, "dates") : undefined };
    case "shift":
      if (!by) throw fault("by", "is required.");
      return { kind, by: readShiftBy(by, reading, "by") };
    case "move":
      if (!channelId) throw fault("to_channel_id", "is required.");
      return { kind, channelId };
    case "undo":
      if (!fields.announcements) throw fault("announcements", "is required.");
      return { kind };
    default:
      return { kind };
  }
}

async function repeat(context: Context): Promise<ChangesJson> {
  const changed = (await changedAlready(context)).map(({ id, revision, channelId, message }) => ({
    id,
    revision,
    channel_id: channelId,
    summary: showSummary(message),
    outcome: "it had been changed already",
    warnings: [],
  }));
  return { changed, left_out: [], hidden: 0, repeated: true };
}

export const changeRoutes = [
  route({
    name: "changeMany",
    summary:
      "Pause, resume, skip, cancel, shift or move many announcements, or undo that: all of them or none",
    methods: ["POST"],
    path: "/changes",
    query: v.object({
      dry_run: v.optional(described(flag, "Store nothing, and answer with what would result")),
    }),
    body,
    answer,
    repeat,
    async run(context, input) {
      const [{ fields }, { dry_run }] = [await input.body(), input.query()];
      const reading = await readingIn(context, fields);
      const periodsOf = memo(MAX_PICKS, (at: string) => readPeriods(at, reading, "announcements"));
      const picks = fields.announcements?.map(
        ({ id, revision, at }) => [id, { revision, periods: at?.flatMap(periodsOf) }] as const,
      );
      const selection = {
        channelId: fields.channel_id,
        authorId: authorInReach(context, input),
        picks: picks && new Map(picks),
      };
      const { items, leftOut, hidden } = await (dry_run ? proposeMany : changeMany)(
        context,
        readAct(fields, reading),
        selection,
      );
      return {
        changed: items.map(({ before: { id, revision, channelId, message }, outcome, proposal }) => ({
          id,
          revision: dry_run ? revision : revision + 1,
          channel_id: channelId,
          summary: showSummary(message),
          outcome: reworded(outcome),
          warnings: showWarnings(proposal.warnings),
        })),
        left_out: leftOut.map(({ id, reason }) => ({ id, reason: reworded(reason) })),
        hidden,
      };
    },
  }),
];
