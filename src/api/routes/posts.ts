// What can be done to an announcement, and to single posts of it, short of rewriting it.

import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import { withCauses } from "../../access/sight.ts";
import type { Instant } from "../../base/instant.ts";
import { orRefusal, Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { MAX_SKIPPED_SINGLY } from "../../features/announcements/breaks.ts";
import type { Change } from "../../features/announcements/change.ts";
import { requireReadable } from "../../features/announcements/find.ts";
import { readOnePost, undoableDeed } from "../../features/announcements/one-post.ts";
import { nextPostOf, postsBetween } from "../../features/announcements/single-post.ts";
import { literalWarnings } from "../../features/directory/names.ts";
import { fault } from "../../message/fault.ts";
import { startOfDay } from "../../time/clock/wall-clock.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import { usualTime } from "../../time/edit/exceptions.ts";
import { readPause, readPeriods } from "../../time/read/periods.ts";
import { readDayOrTime } from "../../time/read/read.ts";
import { changeQuery, changing } from "../change.ts";
import { blaming, HttpRefusal, Status } from "../errors.ts";
import { announcementFor, IF_MATCH } from "../reach.ts";
import type { TypedRoute } from "../route.ts";
import { route } from "../route.ts";
import { described, flag, idField, text } from "../schemas/common.ts";
import { onePostJson, onePostQuery, showOnePost } from "../schemas/one-post.ts";
import type { AnnouncementJson } from "../schemas/scheduled.ts";
import { announcementJson, showAnnouncement, showChanged, showRepeated } from "../schemas/scheduled.ts";
import { readingIn } from "../schemas/timing.ts";

const postField = described(text, "The post's time, as the agenda gives it, or its date");
const timeField = described(text, "ISO 8601, or words. With no offset it is in the announcement's zone");

type Fields<Entries extends v.ObjectEntries> = v.InferOutput<v.StrictObjectSchema<Entries, undefined>>;
/** `blame` is the field that answers for a time at fault. */
type Asked = Change & { warnings?: string[]; blame?: string };
function action<Verb extends string, Entries extends v.ObjectEntries>(
  verb: Verb,
  summary: string,
  entries: Entries,
  ask: (context: Context, of: Announcement, fields: Fields<Entries>) => Asked | Promise<Asked>,
): TypedRoute<
  `POST /scheduled/:id/${Verb}`,
  v.InferOutput<typeof changeQuery>,
  Fields<Entries>,
  AnnouncementJson
> {
  return route({
    name: `${verb}Announcement`,
    summary,
    methods: ["POST"],
    path: `/scheduled/:id/${verb}`,
    headers: IF_MATCH,
    query: changeQuery,
    body: v.strictObject(entries),
    answer: announcementJson,
    repeat: showRepeated,
    async run(context, input) {
      const before = await announcementFor(context, input);
      const { fields } = await input.body();
      return blaming("at", ["date"], async () => {
        const { warnings = [], blame = "time", ...change } = await ask(context, before, fields);
        const changed = await blaming(blame, ["time"], () => changing(context, input, change, before)).catch(
          (error: unknown) => {
            const isOwnText = verb === "reword" && error instanceof Refusal && error.field === "content";
            throw isOwnText
              ? new HttpRefusal(Status.invalid, error.message, { errors: { content: [error.message] } })
              : error;
          },
        );
        return showChanged(context, { ...changed, warnings: [...warnings, ...(changed.warnings ?? [])] });
      });
    },
  });
}

async function readTime(
  context: Context,
  of: Announcement,
  typed: string,
  field: string,
): Promise<ReturnType<typeof readDayOrTime>> {
  requireReadable(of);
  return readDayOrTime(typed, await readingIn(context, {}, of.schedule.zone), field);
}

/** Each is named by the time that its rule gives it. */
async function postsAt(
  context: Context,
  of: Announcement,
  typed: string,
  changedFirst = false,
): Promise<Instant[]> {
  const { at, wholeDay } = await readTime(context, of, typed, "at");
  const { zone } = of.schedule;
  const [start, end] =
    wholeDay === undefined ? [at, at + 1] : [startOfDay(wholeDay, zone), startOfDay(wholeDay + 1, zone)];
  const found = postsBetween(of, start, end, context.now, changedFirst).map(({ from }) => from);
  if (found.length > 0) return found;
  if (wholeDay === undefined) return [usualTime(of.schedule, at)];
  throw new Refusal(`#${of.id} has no coming post on that day.`, { kind: "conflict", field: "at" });
}

async function onePostAt(
  context: Context,
  of: Announcement,
  typed: string,
  changedFirst = false,
): Promise<Instant> {
  const [from, other] = await postsAt(context, of, typed, changedFirst);
  if (from !== undefined && other === undefined) return from;
  throw fault("at", "is a day with several posts. Give the time of one.");
}

function requireRepeat({ id, kind }: Announcement): void {
  if (kind === "once")
    throw new Refusal(`#${id} posts only once. Change the announcement itself.`, { kind: "conflict" });
}

export const postRoutes = [
  action(
    "pause",
    "Pause an announcement, now or from a time, until it is resumed or until a time",
    { from: v.nullish(timeField), until: v.nullish(timeField) },
    async (context, of, typed) => {
      if (!typed.from && !typed.until) return { kind: "pause" };
      requireReadable(of);
      return { kind: "pause", ...readPause(typed, await readingIn(context, {}, of.schedule.zone)) };
    },
  ),
  action(
    "resume",
    "Resume a paused announcement, or one cancelled in the last week, with no catching up",
    {},
    () => ({ kind: "resume" }),
  ),
  action("cancel", "Stop an announcement, keeping its history", {}, () => ({ kind: "cancel" })),
  action("undo", "Take back the last change. Before any, that is to cancel it", {}, (_, { revision }) => ({
    kind: "undo",
    revision,
  })),
  action(
    "send",
    "Make an extra post now, with the message of the next post or of another",
    {
      at: v.nullish(described(text, "A coming post's time, as the agenda gives it")),
      entry: v.optional(
        described(idField, "It is refused with 412 unless it takes this message of its template"),
      ),
    },
    async (context, of, { at, entry }) => ({
      kind: "send",
      entry,
      at: at ? (await readTime(context, of, at, "at")).at : undefined,
    }),
  ),
  action(
    "skip",
    "Skip the next post, another one, a day's, or those of a range or a list of days",
    {
      at: v.nullish(
        described(text, "A post's time as the agenda gives it, a date, a range of dates, or a list"),
      ),
    },
    async (context, of, { at }) => {
      if (!at) return { kind: "skip", froms: [nextPostOf(of, context.now)] };
      requireReadable(of);
      const reading = await readingIn(context, {}, of.schedule.zone);
      const isOne = !(orRefusal(() => readDayOrTime(at, reading, "at")) instanceof Refusal);
      const froms = isOne ? await postsAt(context, of, at) : undefined;
      return froms && froms.length <= MAX_SKIPPED_SINGLY
        ? { kind: "skip", froms }
        : { kind: "skip", periods: readPeriods(at, reading, "at") };
    },
  ),
  action(
    "move",
    "Move one post, or along with it every post or the following ones",
    { at: postField, to: timeField, every: v.nullish(flag), following: v.nullish(flag) },
    async (context, of, fields) => {
      const from = await onePostAt(context, of, fields.at);
      if (of.kind === "once" && of.status === "completed" && of.sendCount > 0) {
        throw new Refusal(
          `#${of.id} has been posted, so it cannot be moved. Duplicate it to post it again.`,
          {
            kind: "conflict",
          },
        );
      }
      const { at: to, wholeDay, wall, warnings } = await readTime(context, of, fields.to, "to");
      if (wholeDay !== undefined) throw fault("to", "needs a time of day.");
      if (to <= context.now) throw new Refusal("That time has passed. Choose a later one.", { field: "to" });
      const once = { ...of.schedule, rule: { kind: "once", at: to } } as const;
      const edit =
        of.kind === "once"
          ? { schedule: once }
          : {
              [fields.every || fields.following ? "everyPost" : "post"]: { from, to, wall },
              following: fields.following ?? undefined,
            };
      return { kind: "edit", ...edit, warnings, blame: "to" };
    },
  ),
  action(
    "reword",
    "Give one post of a repeat its own text",
    { at: postField, content: text },
    async (context, of, { at, content }) => {
      requireRepeat(of);
      const post = { from: await onePostAt(context, of, at), text: content };
      return { kind: "edit", post, warnings: await literalWarnings(context, content) };
    },
  ),
  action(
    "restore",
    "Put back a post that was skipped, moved or reworded, or take back a break",
    { at: v.optional(postField), break: v.optional(described(text, "A time or a date within it")) },
    async (context, of, { at, break: within }) => {
      if (within && !at) {
        const { at: time } = await readTime(context, of, within, "break");
        const found = comingBreaks(of.schedule, context.now).find(
          ({ from, until }) => time >= from && time < until,
        );
        return { kind: "edit", endsBreak: found?.from ?? time };
      }
      if (!at || within) throw fault("at", "is required, or else `break`.");
      const from = await onePostAt(context, of, at, true);
      return { kind: "edit", post: { from, putBack: true }, blame: "at" };
    },
  ),
  route({
    name: "readPost",
    summary: "Read one post as it stands, coming or past, together with its announcement",
    methods: ["GET"],
    path: "/scheduled/:id/post",
    query: onePostQuery,
    answer: onePostJson,
    async run(context, input) {
      const found = await announcementFor(context, input);
      const { from, run: runId } = input.query();
      const [[of = found], one, undo] = await Promise.all([
        withCauses(context, [found]),
        readOnePost(context, found, { from: from ? Date.parse(from) : undefined, runId }),
        undoableDeed(context, found),
      ]);
      return showOnePost(await showAnnouncement(context, of), one, undo);
    },
  }),
];
