import type { Context } from "../../access/context.ts";
import { Refusal, unlessNotFound } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Saved } from "../../features/announcements/create.ts";
import { getAnnouncement, listVisible } from "../../features/announcements/find.ts";
import { countHistory, readHistory } from "../../features/announcements/history.ts";
import { resumeAnnouncement } from "../../features/announcements/resume.ts";
import { pauseAnnouncement, removeAnnouncement } from "../../features/announcements/stop.ts";
import { IDEMPOTENCY_HEADER, onceForKey } from "../idempotency.ts";
import { type Route, route } from "../route.ts";
import { create, update } from "../save-announcement.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import {
  type AnnouncementJson,
  announcementJson,
  createBody,
  listJson,
  listQuery,
  runJson,
  showAnnouncement,
  showAnnouncements,
  showRun,
  updateBody,
} from "../schemas/scheduled.ts";
import { reworded } from "../wording.ts";

const KINDS = { once: ["once"], recurring: ["recurring", "reminder"], all: undefined } as const;

export const scheduledRoutes: Route[] = [
  route({
    name: "listAnnouncements",
    summary: "List your announcements, the next due first",
    methods: ["GET"],
    path: "/scheduled",
    query: listQuery,
    answer: listJson,
    async run(context, input) {
      const { status, type, page } = input.query();
      const { userId: authorId } = context.caller;
      const statuses = status === "all" ? undefined : ([status === "pending" ? "active" : status] as const);
      const filter = { authorId, statuses, kinds: KINDS[type] };
      const { items, total, hidden } = await listVisible(context, filter, windowOf(page));
      return {
        messages: showPage(page, await showAnnouncements(context, items), total),
        filters: { status, type },
        ...(hidden > 0 && { hidden }),
      };
    },
  }),
  route({
    name: "createAnnouncement",
    summary: "Schedule an announcement",
    methods: ["POST"],
    path: "/scheduled",
    headers: {
      [IDEMPOTENCY_HEADER]: "Sent again with the same body, it answers with the first announcement",
    },
    body: createBody,
    takesFiles: true,
    answer: announcementJson,
    creates: true,
    async run(context, input) {
      const body = await input.body();
      const key = input.headers.get(IDEMPOTENCY_HEADER);
      return showSaved(
        context,
        await onceForKey(context, key, body, (keyed) => create(keyed, body.fields, body.files)),
      );
    },
  }),
  route({
    name: "readAnnouncement",
    summary: "Read an announcement",
    methods: ["GET"],
    path: "/scheduled/:id",
    answer: announcementJson,
    run: async (context, input) => showAnnouncement(context, await getOwn(context, input.id())),
  }),
  route({
    name: "updateAnnouncement",
    summary: "Change an announcement that has not been sent. What is left out stays",
    methods: ["PATCH", "PUT"],
    path: "/scheduled/:id",
    body: updateBody,
    takesFiles: true,
    answer: announcementJson,
    async run(context, input) {
      const before = await getOwn(context, input.id());
      if (before.sendCount > 0) {
        throw new Refusal(`#${before.id} has been sent, so it cannot be updated. Create a new one instead.`, {
          kind: "conflict",
        });
      }
      const { fields, files } = await input.body();
      return showSaved(context, await update(context, before, fields, files));
    },
  }),
  route({
    name: "deleteAnnouncement",
    summary: "Delete an announcement for good, with its files and history",
    methods: ["DELETE"],
    path: "/scheduled/:id",
    async run(context, input) {
      await removeAnnouncement(context, await getOwn(context, input.id()));
    },
  }),
  route({
    name: "pauseAnnouncement",
    summary: "Pause an announcement",
    methods: ["POST"],
    path: "/scheduled/:id/pause",
    answer: announcementJson,
    async run(context, input) {
      const { announcement } = await pauseAnnouncement(context, await getOwn(context, input.id()));
      return showAnnouncement(context, announcement);
    },
  }),
  route({
    name: "resumeAnnouncement",
    summary: "Resume an announcement from now, with no catching up",
    methods: ["POST"],
    path: "/scheduled/:id/resume",
    answer: announcementJson,
    async run(context, input) {
      const paused = await getOwn(context, input.id());

      return showAnnouncement(context, (await resumeAnnouncement(context, paused)).announcement);
    },
  }),
  route({
    name: "listRuns",
    summary: "List an announcement's runs, newest first",
    methods: ["GET"],
    path: "/scheduled/:id/runs",
    query: pageQuery,
    answer: pageJson(runJson),
    async run(context, input) {
      const announcement = await getOwn(context, input.id());
      const { page } = input.query();
      const [runs, total] = await Promise.all([
        readHistory(context, announcement, windowOf(page)),
        countHistory(context, announcement),
      ]);
      return showPage(page, runs.map(showRun), total);
    },
  }),
];

/** Someone else's is not found, just as one that does not exist. */
async function getOwn(context: Context, id: number): Promise<Announcement> {
  const announcement = await getAnnouncement(context, id).catch(unlessNotFound);
  if (announcement?.authorId === context.caller.userId) return announcement;
  throw new Refusal(`You have no announcement #${id} in this server.`, { kind: "not-found" });
}

async function showSaved(context: Context, { announcement, warnings }: Saved): Promise<AnnouncementJson> {
  return { ...(await showAnnouncement(context, announcement)), warnings: warnings.map(reworded) };
}
