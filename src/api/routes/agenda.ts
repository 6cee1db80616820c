import * as v from "valibot";
import { readEvents } from "../../features/events/find.ts";
import { readAgenda, readTrouble } from "../../features/posts/agenda.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import { punctuality } from "../../features/settings/wellbeing.ts";
import { fault } from "../../message/fault.ts";
import { describeComing, scheduleText } from "../../time/describe/describe.ts";
import { announcementFor, authorInReach } from "../reach.ts";
import { route } from "../route.ts";
import { foreseeTiming } from "../save-announcement.ts";
import {
  agendaJson,
  agendaQuery,
  eventJson,
  packPosts,
  rangeQuery,
  readRange,
  showEvent,
  showPost,
  showTrouble,
  troubleJson,
} from "../schemas/agenda.ts";
import { showTime } from "../schemas/common.ts";
import { showBrief, UPCOMING } from "../schemas/scheduled.ts";
import { punctualityJson, timesJson, timesQuery } from "../schemas/server.ts";
import { showWarnings } from "../wording.ts";

export const agendaRoutes = [
  route({
    name: "readAgenda",
    summary: "List each post in a range, past and coming",
    methods: ["GET"],
    path: "/agenda",
    query: agendaQuery,
    answer: agendaJson,
    async run(context, input) {
      const query = input.query();
      const range = await readRange(context, query);
      const choice = { fold: query.fold, others: query.others, authorId: authorInReach(context, input) };
      const { posts, announcements, hidden, open } = await readAgenda(context, range, choice);
      return {
        from: showTime(range.from),
        to: showTime(range.to),
        timezone: range.zone,
        ...(query.pack ? packPosts(posts) : { posts: posts.map(showPost) }),
        announcements: announcements.map((each) => showBrief(each, context.now)),
        hidden,
        open,
      };
    },
  }),
  route({
    name: "listTrouble",
    summary: "List what failed, is unconfirmed, or was paused by a fault, and has not been seen to",
    methods: ["GET"],
    path: "/trouble",
    answer: v.object({ data: v.array(troubleJson), ...punctualityJson }),
    async run(context, input) {
      const [all, { lastPostAt, late, lateSince }] = await Promise.all([
        readTrouble(context, authorInReach(context, input)),
        punctuality(context),
      ]);
      return {
        data: all.map((each) => showTrouble(each, context.now)),
        last_post_at: lastPostAt ? showTime(lastPostAt) : null,
        late,
        late_since: lateSince ? showTime(lateSince) : null,
      };
    },
  }),
  route({
    name: "listEvents",
    summary: "List each start of one of Discord's events in a range",
    methods: ["GET"],
    path: "/events",
    only: "session",
    letsSleep: true,
    query: rangeQuery,
    answer: v.object({ data: v.array(eventJson) }),
    async run(context, input) {
      return { data: (await readEvents(context, await readRange(context, input.query()))).map(showEvent) };
    },
  }),
  route({
    name: "readTimes",
    summary: "Say what a `when` means, and schedule nothing",
    methods: ["GET"],
    path: "/times",
    query: timesQuery,
    answer: timesJson,
    async run(context, input) {
      const { replaces, template_id, max_sends, ...query } = input.query();
      if (!replaces && !query.when) throw fault("when", "is required.");
      const old = replaces ? await announcementFor(context, input, Number(replaces)) : undefined;
      const { after, warnings } = await foreseeTiming(context, old, {
        ...query,
        template_id: template_id === 0 ? null : template_id,
        max_sends: max_sends === 0 ? null : max_sends,
      });
      const { schedule } = after;
      const posts = postsOf(after, { now: context.now, limit: UPCOMING });
      return {
        schedule_type: schedule.rule.kind === "once" ? "once" : "recurring",
        timezone: schedule.zone,
        words: scheduleText(schedule),
        description: describeComing(schedule, context.now),
        upcoming: posts.map(({ at }) => showTime(at)),
        posts: posts.map((post) => showPost({ ...post, of: after })),
        warnings: showWarnings(warnings),
      } as const;
    },
  }),
];
