// Posts that have fallen due: reading them, sending them again and mending them. A test is one that is out at once.

import * as v from "valibot";
import { serverZone } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { UNSENT } from "../../features/announcements/find.ts";
import type { OutPost } from "../../features/announcements/mend.ts";
import {
  correcting,
  deleteOutPost,
  editOutPost,
  getOutPost,
  mending,
  textsOfPost,
  versionOf,
} from "../../features/announcements/mend.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { sendTrial } from "../../features/announcements/trial.ts";
import { shown } from "../../features/posts/shown.ts";
import { checkStorable } from "../../message/fault.ts";
import { readIanaZone } from "../../time/read/zone.ts";
import { announcementFor, IF_MATCH, runFor } from "../reach.ts";
import { route } from "../route.ts";
import {
  countJson,
  described,
  flag,
  idField,
  snowflakeField,
  text,
  warningsJson,
} from "../schemas/common.ts";
import { messageField, readMessage } from "../schemas/message.ts";
import { utcTimeField } from "../schemas/one-post.ts";
import { recordJson, showRecord } from "../schemas/runs.ts";
import { announcementJson, showChanged, showRepeated } from "../schemas/scheduled.ts";
import { zoneField } from "../schemas/timing.ts";
import { showWarnings } from "../wording.ts";

const textsJson = v.object({
  texts: v.array(v.object({ label: v.string(), value: v.string(), max_characters: countJson })),
  version: v.pipe(v.string(), v.description("Stands for what it says now")),
  warnings: warningsJson,
});

const NO_CLEAR_PLACE = "That correction has no clear place in the coming posts, so they stay as they are.";

async function showTexts(post: OutPost): Promise<v.InferOutput<typeof textsJson>> {
  return {
    texts: textsOfPost(post.sent).map(({ label, value, maxCharacters }) => ({
      label,
      value,
      max_characters: maxCharacters,
    })),
    version: await versionOf(post),
  };
}

export const runRoutes = [
  route({
    name: "readRun",
    summary: "Read a run, with the record of what went out",
    methods: ["GET"],
    path: "/runs/:id",
    answer: recordJson,
    run: async (context, input) => showRecord((await runFor(context, input)).run),
  }),
  route({
    name: "sendAgain",
    summary: "Send a post again that failed, was missed or is unconfirmed. Each can be sent again once",
    methods: ["POST"],
    path: "/runs/:id/send",
    headers: IF_MATCH,
    answer: announcementJson,
    repeat: showRepeated,
    async run(context, input) {
      const { run, announcement } = await runFor(context, input);
      if (!UNSENT.includes(run.status)) {
        throw new Refusal(`No post that failed, was missed or is unconfirmed has the id ${run.id}.`, {
          kind: "not-found",
        });
      }
      return showChanged(context, await makeChange(context, { kind: "send", again: run }, announcement));
    },
  }),
  route({
    name: "readOutPost",
    summary: "Read the texts that a post has in Discord",
    methods: ["GET"],
    path: "/runs/:id/post",
    only: "session",
    answer: textsJson,
    run: async (context, input) => showTexts(await getOutPost(context, input.id())),
  }),
  route({
    name: "mendOutPost",
    summary: "Change the texts of a post in Discord, pinging nobody. If it has them already, nothing is done",
    methods: ["PUT"],
    path: "/runs/:id/post",
    only: "session",
    body: v.strictObject({
      texts: v.array(text, "must be a list"),
      version: described(text, "As it was read. After anyone's later edit, the answer is 412"),
      coming: v.optional(described(flag, "Make the same correction in the coming posts")),
    }),
    answer: textsJson,
    async run(context, input) {
      const { texts, version, coming } = (await input.body()).fields;
      for (const each of texts) checkStorable("texts", each);
      const present = await showTexts(await getOutPost(context, input.id()));
      // Discord trims what it is given.
      if (present.texts.every(({ value }, index) => value.trim() === texts[index]?.trim())) return present;
      const warnings = await mending(context, input.id(), version, async (post) => {
        const corrections = await editOutPost(context, post, texts);
        if (!coming) return [];
        try {
          const correct = await correcting(context, post.announcement, post.run, corrections);
          return (await correct?.()) ? [] : [NO_CLEAR_PLACE];
        } catch (error) {
          if (error instanceof Refusal) return [`The coming posts stay as they are. ${error.message}`];
          throw error;
        }
      });
      return {
        ...(await showTexts(await getOutPost(context, input.id()))),
        warnings: showWarnings(warnings),
      };
    },
  }),
  route({
    name: "deleteOutPost",
    summary: "Delete a post in Discord. Its announcement stays as it is",
    methods: ["DELETE"],
    path: "/runs/:id/post",
    only: "session",
    async run(context, input) {
      const { run } = await runFor(context, input);
      const isDeleted = run.status === "sent" && !run.post;
      if (!isDeleted) await deleteOutPost(context, await getOutPost(context, run.id));
    },
  }),
  route({
    name: "sendTest",
    summary: "Post a message once, to see it. It pings nobody and changes no announcement",
    methods: ["POST"],
    path: "/tests",
    only: "session",
    body: v.strictObject({
      channel_id: snowflakeField,
      message_content: messageField,
      link_previews: v.optional(flag, true),
      at: v.optional(described(utcTimeField, "With the next three, it fills in the variables")),
      count: v.optional(idField, 1),
      timezone: v.optional(zoneField),
      announcement_id: v.optional(described(idField, "For a reminder, whose event it is about")),
    }),
    takesFiles: true,
    answer: v.object({ message_url: v.pipe(v.nullable(v.string()), v.description("Null for a retry")) }),
    repeat: async () => ({ message_url: null }),
    async run(context, input) {
      const { fields, files } = await input.body();
      const {
        channel_id: channelId,
        announcement_id: id,
        count,
        timezone,
        link_previews: linkPreviews,
      } = fields;
      const at = Date.parse(fields.at ?? "") || context.now;
      const of = id ? await announcementFor(context, input, id) : undefined;
      const facts = {
        ...(of && shown({ of, at, from: at, channelId, status: "scheduled" }).facts),
        dueAt: at,
        count,
        zone: timezone ? readIanaZone(timezone) : await serverZone(context),
        language: (await context.settings()).language,
      };
      const { message } = readMessage(fields.message_content);
      return { message_url: await sendTrial(context, { channelId, message, files, facts, linkPreviews }) };
    },
  }),
];
