import * as v from "valibot";
import type { OnePost } from "../../features/announcements/one-post.ts";
import { textMessage } from "../../message/message.ts";
import { reworded } from "../wording.ts";
import { postJson, showPost } from "./agenda.ts";
import { described, matching, wholeNumber } from "./common.ts";
import { filesJson, messageJson, showMessage } from "./message.ts";
import { recordJson, showRecord } from "./runs.ts";
import { type AnnouncementJson, announcementJson } from "./scheduled.ts";

export const utcTimeField = matching(
  /^2\d{3}-[01]\d-[0-3]\dT[\d:.]{8,12}Z$/,
  "a time as the agenda gives it",
);

export const onePostQuery = v.object({
  from: v.optional(
    described(utcTimeField, "The post's usual time. Left out, it is the next, or else the last"),
  ),
  run: v.optional(described(wholeNumber(1, Number.MAX_SAFE_INTEGER), "For one that has fallen due, its run")),
});

export const onePostJson = v.object({
  announcement: announcementJson,
  post: v.pipe(v.nullable(postJson), v.description("Null if it has no such post")),
  message_content: v.pipe(messageJson, v.description("What it will post, or would if it were sent again")),
  files: filesJson,
  record: recordJson.entries.record,
  undo: v.pipe(v.nullable(v.string()), v.description("The change that you can undo, if there is one")),
});

export type OnePostJson = v.InferOutput<typeof onePostJson>;

export function showOnePost(
  announcement: AnnouncementJson,
  { post, run, chosen }: OnePost,
  undo: string | undefined,
): OnePostJson {
  return {
    announcement,
    post: post ? showPost(post) : null,
    ...showMessage(chosen?.message ?? textMessage("")),
    record: run ? showRecord(run).record : null,
    undo: undo === undefined ? null : reworded(undo),
  };
}
