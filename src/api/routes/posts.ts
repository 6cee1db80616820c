// What can be done to an announcement, and to single posts of it, short of rewriting it.
import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { editAnnouncement } from "../../features/announcements/edit.ts";
import { requireReadable } from "../../features/announcements/find.ts";
import { resumeAnnouncement } from "../../features/announcements/resume.ts";
import { sendAgain, sendNow } from "../../features/announcements/runs.ts";
import { nextPostOf, skipPosts } from "../../features/announcements/single-post.ts";
import { cancelAnnouncement, pauseAnnouncement } from "../../features/announcements/stop.ts";
import { undoChange } from "../../features/announcements/undo.ts";
import { announcementIdOf } from "../../features/calendar/plan.ts";
import { literalWarnings } from "../../features/servers/names.ts";
import { fault } from "../../message/fault.ts";
import { runsOnDay, usualTime } from "../../time/exceptions.ts";
import { nextRegularRun } from "../../time/next-run.ts";
import { readDayOrTime } from "../../time/read.ts";
import { blaming, HttpRefusal, Status } from "../errors.ts";
import { announcementFor, IF_MATCH } from "../reach.ts";
import { type Route, route } from "../route.ts";
import { described, flag, text } from "../schemas/common.ts";
import { announcementJson, type ChangedAnnouncement, showChanged } from "../schemas/scheduled.ts";
import { readingIn } from "../schemas/timing.ts";

const postField = described(text, "The post's time, as the agenda gives it, or its date");
const timeField = described(text, "ISO 8601, or words. With no offset it is in the announcement's zone");

function action<Entries extends v.ObjectEntries>(
  verb: string,
  summary: string,
  entries: Entries,
  act: (
    context: Context,
    announcement: Announcement,
    fields: v.InferOutput<v.StrictObjectSchema<Entries, undefined>>,
  ) => Promise<ChangedAnnouncement>,
): Route {
  return route({
    name: `${verb}Announcement`,
    summary,
    methods: ["POST"],
    path: `/scheduled/:id/${verb}`,
    headers: IF_MATCH,
    body: v.strictObject(entries),
    answer: announcementJson,
    async run(context, input) {
      const announcement = await announcementFor(context, input);
      const { fields } = await input.body();
      return showChanged(context, await blaming("at", ["date"], () => act(context, announcement, fields)));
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
async function postsAt(context: Context, of: Announcement, typed: string): Promise<Instant[]> {
  const { at, wholeDay } = await readTime(context, of, typed, "at");
  const { schedule } = of;
  if (wholeDay === undefined) return [usualTime(schedule, at)];
  const posted = runsOnDay(schedule, wholeDay).map((each) => usualTime(schedule, each));
  const coming = (posted.length > 0 ? posted : runsOnDay(schedule, wholeDay, nextRegularRun)).filter(
    (each) => each > context.now,
  );
  if (coming.length > 0) return coming;
  throw new Refusal(`#${of.id} has no coming post on that day.`, { kind: "conflict", field: "at" });
}

async function onePostAt(context: Context, of: Announcement, typed: string): Promise<Instant> {
  const [from, other] = await postsAt(context, of, typed);
  if (from !== undefined && other === undefined) return from;
  throw fault("at", "is a day with several posts. Give the time of one.");
}

function requireRepeat({ id, kind }: Announcement): void {
  if (kind === "once")
    throw new Refusal(`#${id} posts only once. Change the announcement itself.`, { kind: "conflict" });
}

export const postRoutes: Route[] = [
  action(
    "pause",
    "Pause an announcement, until it is resumed or until a time",
    { until: v.nullish(timeField) },
    async (context, of, { until }) =>
      pauseAnnouncement(context, of, until ? (await readTime(context, of, until, "until")).at : undefined),
  ),
  action(
    "resume",
    "Resume a paused announcement, or one cancelled in the last week, with no catching up",
    {},
    (context, of) => resumeAnnouncement(context, of),
  ),
  action("cancel", "Stop an announcement, keeping its history", {}, cancelAnnouncement),
  action("undo", "Take back the last change. Before any, that is to cancel it", {}, (context, of) =>
    undoChange(context, of, of.revision),
  ),
  action("send", "Make an extra post now", {}, async (context, announcement) => {
    await sendNow(context, announcement);
    return { announcement };
  }),
  action(
    "skip",
    "Skip the next post, another one, or a day's",
    { at: v.nullish(postField) },
    async (context, of, { at }) =>
      skipPosts(context, of, at ? await postsAt(context, of, at) : [nextPostOf(of, context.now)]),
  ),
  action(
    "move",
    "Move one post, or every post along with it",
    { at: postField, to: timeField, every: v.nullish(flag) },
    async (context, of, fields) => {
      const from = await onePostAt(context, of, fields.at);
      const { at: to, wholeDay, warnings } = await readTime(context, of, fields.to, "to");
      if (wholeDay !== undefined) throw fault("to", "needs a time of day.");
      if (to <= context.now) throw new Refusal("That time has passed. Choose a later one.", { field: "to" });
      const once = { ...of.schedule, rule: { kind: "once", at: to } } as const;
      const edit =
        of.kind === "once" ? { schedule: once } : { [fields.every ? "everyPost" : "post"]: { from, to } };
      const changed = await blaming("to", ["time"], () => editAnnouncement(context, of, edit));
      return { ...changed, warnings: [...warnings, ...changed.warnings] };
    },
  ),
  action(
    "reword",
    "Give one post of a repeat its own text",
    { at: postField, content: text },
    async (context, of, { at, content }) => {
      requireRepeat(of);
      const post = { from: await onePostAt(context, of, at), text: content };
      const literal = await literalWarnings(context, content);
      const changed = await editAnnouncement(context, of, { post }).catch((error: unknown) => {
        throw error instanceof Refusal && error.field === "content"
          ? new HttpRefusal(Status.invalid, error.message, { errors: { content: [error.message] } })
          : error;
      });
      return { ...changed, warnings: [...literal, ...changed.warnings] };
    },
  ),
  action(
    "restore",
    "Put back a post that was skipped, moved or reworded",
    { at: postField },
    async (context, of, { at }) => {
      const from = await onePostAt(context, of, at);
      return blaming("at", ["time"], () =>
        editAnnouncement(context, of, { post: { from, to: from, text: null } }),
      );
    },
  ),
  route({
    name: "sendAgain",
    summary: "Send a post again that failed, was missed or is unconfirmed. Each can be sent again once",
    methods: ["POST"],
    path: "/runs/:id/send",
    answer: announcementJson,
    async run(context, input) {
      await announcementFor(context, input, await announcementIdOf(context, input.id()));
      return showChanged(context, { announcement: await sendAgain(context, input.id()) });
    },
  }),
];
