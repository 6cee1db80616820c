// The panel for one coming post of a repeat, reached from `show`.

import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { readContext } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Row } from "../../discord/components.ts";
import { button, field, rows, stringSelect, textInput } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { firstRun } from "../../features/announcements/create.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { changedMeanwhile } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import type { PostChange } from "../../features/announcements/single-post.ts";
import { comingPost } from "../../features/announcements/single-post.ts";
import { typedText } from "../../features/directory/names.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import { isReadable, settled } from "../../features/posts/standing.ts";
import { on } from "../../interactions/define.ts";
import { MAX_CHOICES } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { isBlank } from "../../message/texts.ts";
import { formatLocal } from "../../time/clock/wall-clock.ts";
import { momentText } from "../../time/describe/describe.ts";
import { comingExceptions, postAt } from "../../time/edit/exceptions.ts";
import { readOnce } from "../../time/read/read.ts";
import { timeOf } from "../../time/schedule/schedule.ts";
import { messageInput } from "../message-input.ts";
import { CHANGED, confirmation, describeException, warningLines } from "../views/announcement.ts";
import { getEditable } from "./edit.ts";
import { skipAll } from "./skip.ts";

const pickId = customId("post-pick", wholeNumber);
/** Each carries the announcement and the post's usual time. */
const skipId = customId("post-skip", wholeNumber, wholeNumber);
const putBackId = customId("post-back", wholeNumber, wholeNumber);
const openId = customId("post-open", wholeNumber, wholeNumber);
const formId = customId("post-form", wholeNumber, wholeNumber, wholeNumber);
const guards = [requireModerator];

/** The coming posts, and those that are skipped, so that they can be put back. */
export function postPicker(announcement: Announcement, now: Instant): Row[] {
  if (!isReadable(announcement) || !EDITABLE.includes(announcement.status)) return [];
  const { id, kind, schedule } = settled(announcement, now);
  const changed = comingExceptions(schedule, now).slice(0, MAX_CHOICES - 5);
  const usual = kind === "once" ? [] : postsOf(announcement, { now, from: now + 1, limit: MAX_CHOICES });
  const froms = new Set([...changed, ...usual].map(({ from }) => from));
  const options = [...froms]
    .slice(0, MAX_CHOICES)
    .sort((a, b) => a - b)
    .map((from) => {
      const post = postAt(schedule, from) ?? { from, to: from };
      const { to, text } = post;
      const marks = [
        to === null && "skipped",
        to !== null && to !== from && "moved",
        text !== undefined && "own text",
      ];
      return {
        label: [formatLocal(timeOf(post), schedule.zone), ...marks].filter(Boolean).join(" · "),
        value: String(from),
      };
    });
  if (options.length === 0) return [];
  return rows({
    ...stringSelect(pickId.with(id), options, { chosen: [] }),
    placeholder: "Skip, move or reword one post",
  });
}

export const singlePostHandlers = [
  on(pickId, {
    guards,
    run: async (context, [id], { chosen: [from] }) =>
      panel(await getEditable(context, id), Number(from), context.now),
  }),
  on(skipId, {
    guards,
    opening: "update",
    async run(context, [id, from]) {
      return skipAll(context, await getEditable(context, id), [from]);
    },
  }),
  on(putBackId, {
    guards,
    opening: "update",
    run: async (context, [id, from]) =>
      change(context, await getEditable(context, id), { from, putBack: true }, []),
  }),
  on(openId, {
    guards,
    opening: "modal",
    async run(context, [id, from]) {
      const announcement = await getEditable(context, id);
      const { when, text } = filledWith(announcement, from, context.now);
      const time = field(
        "When",
        textInput("when", { value: when, maxLength: 200 }),
        `In ${announcement.schedule.zone}`,
      );
      return {
        customId: formId.with(id, from, announcement.revision),
        title: `One post of #${id}`,
        fields: [
          ...(announcement.kind === "reminder" ? [] : [time]),
          field(
            "Message",
            await messageInput(context, "message", text),
            "For this post only. Leave it empty for the usual one",
          ),
        ],
      };
    },
  }),
  on(formId, {
    guards,
    opening: "update",
    async run(context, [id, from, revision], input) {
      const announcement = await getEditable(context, id);
      if (announcement.revision !== revision) throw changedMeanwhile(announcement);
      const was = filledWith(announcement, from, context.now);
      const when = input.text("when").trim();
      const { schedule } = announcement;
      const reading = {
        ...(await readContext(context, schedule.zone)),
        was: postAt(schedule, from)?.to ?? from,
      };
      const time = when && when !== was.when ? readOnce(when, reading) : undefined;
      const typed = await typedText(context, input.text("message"), was.text);
      if (!time && typed.text === was.text) return panel(announcement, from, context.now);
      const isUsual = isBlank(typed.text) || typed.text === usualText(announcement);
      const to = time && firstRun(context, time.schedule);
      return change(context, announcement, { from, to, text: isUsual ? null : typed.text }, [
        ...(time?.warnings ?? []),
        ...typed.warnings,
      ]);
    },
  }),
];

/** A rotation has no one usual text. */
function usualText({ templateId, message }: Announcement): string {
  return templateId === null ? message.content : "";
}

function filledWith(announcement: Announcement, from: Instant, now: Instant): { when: string; text: string } {
  const { to, text = usualText(announcement) } = comingPost(announcement, from, now);
  return { when: momentText(to ?? from, announcement.schedule.zone), text };
}

function panel(announcement: Announcement, from: Instant, now: Instant): Reply {
  const { id, kind } = announcement;
  const post = comingPost(announcement, from, now);
  const isUsual = post.to === from && post.text === undefined;
  return {
    ...say(`**#${id}:** the post of ${timestamp(from)} ${describeException(post)}.`),
    components: rows(
      ...(post.to === null
        ? []
        : [
            button(kind === "reminder" ? "Reword" : "Move or reword", openId.with(id, from), {
              style: "primary",
            }),
            button("Skip", skipId.with(id, from)),
          ]),
      ...(isUsual ? [] : [button("Put back", putBackId.with(id, from))]),
    ),
  };
}

async function change(
  context: Context,
  before: Announcement,
  post: PostChange,
  notes: string[],
): Promise<Reply> {
  const { announcement, warnings } = await makeChange(context, { kind: "edit", post }, before);
  const now = postAt(announcement.schedule, post.from) ?? { from: post.from, to: post.from };
  return confirmation(context, CHANGED, announcement, [
    `The post of ${timestamp(post.from, "f")} ${describeException(now)}.`,
    ...warningLines([...notes, ...warnings]),
  ]);
}
