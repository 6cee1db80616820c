import { withCauses } from "../../access/sight.ts";
import { Refusal } from "../../base/refusal.ts";
import { listVisible } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { countHistory, readHistory } from "../../features/posts/history.ts";
import { changeQuery } from "../change.ts";
import { IDEMPOTENCY_HEADER, onceForKey } from "../idempotency.ts";
import { announcementFor, authorInReach, fileAmong, IF_MATCH } from "../reach.ts";
import { route } from "../route.ts";
import { create, update } from "../save-announcement.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import { runJson, showRun } from "../schemas/runs.ts";
import {
  announcementJson,
  createBody,
  listJson,
  listQuery,
  showAnnouncement,
  showAnnouncements,
  showChanged,
  updateBody,
} from "../schemas/scheduled.ts";

const KINDS = { once: ["once"], recurring: ["recurring", "reminder"], all: undefined } as const;

export const scheduledRoutes = [
  route({
    name: "listAnnouncements",
    summary: "List announcements, the next due first",
    methods: ["GET"],
    path: "/scheduled",
    query: listQuery,
    answer: listJson,
    async run(context, input) {
      const { status, type, search: text, page } = input.query();
      const authorId = authorInReach(context, input);
      const statuses = status === "all" ? undefined : ([status === "pending" ? "active" : status] as const);
      const filter = { authorId, statuses, kinds: KINDS[type], text, asOf: context.now };
      const { items, total, hidden } = await listVisible(context, filter, windowOf(page));
      return {
        messages: showPage(page, await showAnnouncements(context, await withCauses(context, items)), total),
        filters: { status, type },
        // With a search, the count would tell what hidden announcements say.
        ...(hidden > 0 && !text && { hidden }),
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
    query: changeQuery,
    body: createBody,
    takesFiles: true,
    answer: announcementJson,
    creates: true,
    async run(context, input) {
      const body = await input.body();
      const key = input.headers.get(IDEMPOTENCY_HEADER);
      return showChanged(
        context,
        await onceForKey(context, key, body, (keyed) => create(keyed, input, body.fields, body.files)),
      );
    },
  }),
  route({
    name: "readAnnouncement",
    summary: "Read an announcement",
    methods: ["GET"],
    path: "/scheduled/:id",
    answer: announcementJson,
    async run(context, input) {
      const found = await announcementFor(context, input);
      const [announcement = found] = await withCauses(context, [found]);
      return showAnnouncement(context, announcement);
    },
  }),
  route({
    name: "updateAnnouncement",
    summary:
      "Change an announcement. What is left out stays. A token can change only one that has not been sent",
    headers: IF_MATCH,
    methods: ["PATCH", "PUT"],
    path: "/scheduled/:id",
    query: changeQuery,
    body: updateBody,
    takesFiles: true,
    answer: announcementJson,
    async run(context, input) {
      const before = await announcementFor(context, input);
      if (input.door === "token" && before.sendCount > 0) {
        throw new Refusal(`#${before.id} has been sent, so it cannot be updated. Create a new one instead.`, {
          kind: "conflict",
        });
      }
      const { fields, files } = await input.body();
      return showChanged(context, await update(context, input, before, fields, files));
    },
  }),
  route({
    name: "deleteAnnouncement",
    summary: "Delete an announcement for good, with its files and history",
    methods: ["DELETE"],
    path: "/scheduled/:id",
    async run(context, input) {
      await makeChange(context, { kind: "delete" }, await announcementFor(context, input));
    },
  }),
  route({
    name: "readAnnouncementFile",
    summary: "Download one of an announcement's files",
    methods: ["GET"],
    path: "/scheduled/:id/files/:file",
    downloads: true,
    run: async (context, input) =>
      fileAmong(context, input, (await announcementFor(context, input)).message.files),
  }),
  route({
    name: "listRuns",
    summary: "List an announcement's runs, newest first",
    methods: ["GET"],
    path: "/scheduled/:id/runs",
    query: pageQuery,
    answer: pageJson(runJson),
    async run(context, input) {
      const announcement = await announcementFor(context, input);
      const { page } = input.query();
      const [runs, total] = await Promise.all([
        readHistory(context, announcement, windowOf(page)),
        countHistory(context, announcement),
      ]);
      return showPage(page, runs.map(showRun), total);
    },
  }),
];
