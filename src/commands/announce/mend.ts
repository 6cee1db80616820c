// Editing or deleting a post that is out, from its message menu or from the history.

import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import { ask } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import type { Run } from "../../db/runs/history.ts";
import type { Button, FormField, Row } from "../../discord/components.ts";
import { button, field, rows, stringSelect } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { snowflake } from "../../discord/snowflake.ts";
import { changedMeanwhile, getAnnouncement, OPEN } from "../../features/announcements/find.ts";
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
import { typedText } from "../../features/directory/names.ts";
import type { MessageCommand } from "../../interactions/define.ts";
import { on } from "../../interactions/define.ts";
import { answerQuestion, keepQuestion } from "../../interactions/kept-questions.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import type { Correction } from "../../message/correction.ts";
import { textMessage } from "../../message/message.ts";
import { summarizeInMarkdown } from "../../message/summary.ts";
import { isBlank } from "../../message/texts.ts";
import { formatLocal } from "../../time/clock/wall-clock.ts";
import { messageInput } from "../message-input.ts";
import { CHANGED, confirmation, warningLines } from "../views/announcement.ts";
import { editId } from "./ids.ts";

/** As many as one form holds. */
const MAX_TEXTS = 5;

const pickId = customId("mend-pick");
/** Each carries the id of the post's run. */
const openId = customId("mend-open", wholeNumber);
const formId = customId("mend-form", wholeNumber, v.optional(v.string()));
const deleteId = customId("mend-delete", wholeNumber);
const comingId = customId("mend-coming", v.string());
const guards = [requireModerator];

const comingSchema = v.object({
  id: v.number(),
  templateMessageId: v.nullable(v.number()),
  corrections: v.array(v.object({ was: v.string(), is: v.string() })),
});

export const mendPost: MessageCommand = {
  name: "Edit or delete this post",
  guards,
  run: async (context, target) =>
    panel(await getOutPost(context, v.parse(v.object({ id: snowflake }), target).id)),
};

/** For a page of the history. */
export function mendPicker(runs: readonly Run[], zone: string): Row[] {
  const options = runs
    .filter(({ post }) => post)
    .map(({ id, announcementId, dueAt }) => ({
      label: `#${announcementId} · ${formatLocal(dueAt, zone)} (${zone})`,
      value: String(id),
    }));
  if (options.length === 0) return [];
  return rows({
    ...stringSelect(pickId.with(), options, { chosen: [] }),
    placeholder: "Edit or delete a post",
  });
}

function panel({ run, link, sent }: OutPost): Reply {
  return {
    ...say(
      `**#${run.announcementId}** posted [this](${link}) on ${timestamp(run.dueAt)}. ${sent.poll ? "Discord lets nobody edit a poll." : "An edit pings nobody."}`,
      !isBlank(sent.content) && `> ${summarizeInMarkdown(textMessage(sent.content), 200)}`,
    ),
    components: rows(
      ...(sent.poll ? [] : [button("Edit", openId.with(run.id), { style: "primary" })]),
      button("Delete", deleteId.with(run.id), { style: "danger" }),
    ),
  };
}

export const mendHandlers = [
  on(pickId, {
    guards,
    run: async (context, _state, { chosen: [id] }) => panel(await getOutPost(context, Number(id))),
  }),
  on(openId, {
    guards,
    opening: "modal",
    async run(context, [runId]) {
      const post = await getOutPost(context, runId);
      const fields: FormField[] = [];
      for (const [index, { label, value, maxCharacters }] of textsOfPost(post.sent)
        .slice(0, MAX_TEXTS)
        .entries()) {
        fields.push(field(label, await messageInput(context, nameOf(index), value, maxCharacters)));
      }
      if (fields.length === 0) throw new Refusal("That post has no text to edit.");
      return { customId: formId.with(runId, await versionOf(post)), title: "Edit the post", fields };
    },
  }),
  on(formId, {
    guards,
    opening: "update",
    run: (context, [runId, version], input) =>
      mending(context, runId, version, async (post) => {
        const typed: Awaited<ReturnType<typeof typedText>>[] = [];
        for (const [index, { value }] of textsOfPost(post.sent).slice(0, MAX_TEXTS).entries())
          typed.push(await typedText(context, input.text(nameOf(index)), value));
        const corrections = await editOutPost(
          context,
          post,
          typed.map(({ text }) => text),
        );
        if (corrections.length === 0) return say("Nothing was changed in that post.");
        return {
          ...say(
            `✅ [The post](${post.link}) is edited, and nobody was pinged.`,
            ...warningLines(typed.flatMap(({ warnings }) => warnings)),
          ),
          components: rows(...(await comingButton(context, post, corrections))),
        };
      }),
  }),
  on(deleteId, {
    guards,
    opening: "update",
    async run(context, [runId]) {
      const post = await getOutPost(context, runId);
      const replies = post.where.channelId === post.where.messageId ? ", with all its replies" : "";
      const choice = ask(context, {
        key: "delete",
        lines: [`❓ Delete [this post](${post.link}) for good${replies}? Its announcement stays as it is.`],
        choices: { keep: "Keep", delete: "Delete" },
      });
      if (choice === "keep") return panel(post);
      await deleteOutPost(context, post);
      return say("✅ The post is deleted.");
    },
  }),
  on(comingId, {
    guards,
    opening: "update",
    run: (context, [key]) =>
      answerQuestion(context, key, comingSchema, async ({ id, corrections, ...run }) => {
        const announcement = await getAnnouncement(context, id);
        const correct = await correcting(context, announcement, run, corrections);
        if (!correct) throw changedMeanwhile(announcement);
        await correct();
        if (announcement.templateId !== null)
          return say(`✅ That message of the template of **#${id}** is corrected too.`);
        return confirmation(context, CHANGED, await getAnnouncement(context, id), []);
      }),
  }),
];

function nameOf(index: number): string {
  return index === 0 ? "message" : `text${index + 1}`;
}

/** Where the correction has no clear place, the button opens the announcement's own form instead. */
async function comingButton(
  context: Context,
  { announcement, run }: OutPost,
  corrections: Correction[],
): Promise<Button[]> {
  const { id, status } = announcement;
  if (!OPEN.includes(status)) return [];
  const isClear = await correcting(context, announcement, run, corrections);
  const target = isClear
    ? comingId.with(
        await keepQuestion(context, { id, templateMessageId: run.templateMessageId, corrections }),
      )
    : editId.with(id);
  return [button("Change the coming posts too", target, { style: "primary" })];
}
