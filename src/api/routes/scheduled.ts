import { withCauses } from "../../access/sight.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Listed } from "../../db/announcements/read.ts";
import type { Found } from "../../db/search.ts";
import { templateOf } from "../../features/announcements/check-result.ts";
import { listVisible } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { searchWithNames } from "../../features/directory/search.ts";
import { countHistory, readHistory } from "../../features/posts/history.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import { isReadable } from "../../features/posts/standing.ts";
import { changeQuery } from "../change.ts";
import { announcementFor, authorInReach, fileAmong, IF_MATCH } from "../reach.ts";
import { route } from "../route.ts";
import { create, update } from "../save-announcement.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import { showFound } from "../schemas/message.ts";
import { runJson, showRun } from "../schemas/runs.ts";
import {
  announcementJson,
  createBody,
  listJson,
  listQuery,
  showAnnouncement,
  showAnnouncements,
  showChanged,
  showRepeated,
  updateBody,
} from "../schemas/scheduled.ts";

const KINDS = { once: ["once"], recurring: ["recurring", "reminder"], all: undefined } as const;

/** A message of a template is found with the next post that takes it. */
function withItsPost(of: Listed | undefined, now: Instant): Found | null {
  if (!of?.found?.entry || !isReadable(of)) return of?.found ?? null;
  const limit = 2 * (of.rotation?.size ?? 0) + (of.schedule.exceptions?.length ?? 0);
  return {
    ...of.found,
    at: postsOf(of, { now, limit }).find(({ entry }) => entry === of.found?.entry)?.from ?? null,
  };
}

export const scheduledRoutes = [
  route({
    name: "listAnnouncements",
    summary: "List announcements, the next due first",
    methods: ["GET"],
    path: "/scheduled",
    query: listQuery,
    answer: listJson,
    async run(context, input) {
      const { status, type, search: typed = "", page } = input.query();
      const authorId = authorInReach(context, input);
      const statuses = status === "all" ? undefined : ([status === "pending" ? "active" : status] as const);
      const filter = { authorId, statuses, kinds: KINDS[type], asOf: context.now };
      const search = await searchWithNames(context, typed);
      const { items, total, hidden } = await listVisible(context, filter, { ...windowOf(page), search });
      const shown = await showAnnouncements(context, await withCauses(context, items));
      return {
        messages: showPage(
          page,
          shown.map((each, index) => ({ ...each, found: showFound(withItsPost(items[index], context.now)) })),
          total,
        ),
        filters: { status, type },
        // With a search, the count would tell what hidden announcements say.
        ...(hidden > 0 && !search && { hidden }),
      };
    },
  }),
  route({
    name: "createAnnouncement",
    summary: "Schedule an announcement",
    methods: ["POST"],
    path: "/scheduled",
    query: changeQuery,
    body: createBody,
    takesFiles: true,
    answer: announcementJson,
    creates: true,
    repeat: showRepeated,
    async run(context, input) {
      const { fields, files } = await input.body();
      return showChanged(context, await create(context, input, fields, files));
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
    repeat: showRepeated,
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
    headers: IF_MATCH,
    async repeat() {},
    async run(context, input) {
      await makeChange(context, { kind: "delete" }, await announcementFor(context, input));
    },
  }),
  route({
    name: "readAnnouncementFile",
    summary: "Download one of an announcement's files, or of its template's",
    methods: ["GET"],
    path: "/scheduled/:id/files/:file",
    downloads: true,
    async run(context, input) {
      const of = await announcementFor(context, input);
      const { messages = [of] } = (await templateOf(context, of)) ?? {};
      return fileAmong(
        context,
        input,
        messages.flatMap(({ message }) => message.files),
      );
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
