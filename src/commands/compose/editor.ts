// What the author of a draft sees: the post as it will be, then where and when, then the buttons.

import { type Context, serverZone } from "../../access/context.ts";
import { asRefusal } from "../../access/failure.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, plural, timestamp, truncate } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Draft } from "../../db/drafts.ts";
import type { Button, Row } from "../../discord/components.ts";
import { button, rows, stringSelect } from "../../discord/components.ts";
import type { Proposal } from "../../features/announcements/change.ts";
import { proposeDraft } from "../../features/drafts/confirm-draft.ts";
import { withLiveEvent } from "../../features/events/facts.ts";
import type { Post } from "../../features/posts/posts-of.ts";
import { nextPost } from "../../features/posts/shown.ts";
import type { Reply } from "../../interactions/reply.ts";
import { MAX_EMBEDS } from "../../message/check.ts";
import { textMessage } from "../../message/message.ts";
import { describeOptions, showOptions } from "../../message/option-values.ts";
import { inWords } from "../../message/part-names.ts";
import { summarize } from "../../message/summary.ts";
import { describeSchedule } from "../../time/describe/describe.ts";
import { pingLine, warningLines } from "../views/announcement.ts";
import { forumLines, messagePreview } from "../views/message-preview.ts";
import {
  confirmId,
  discardId,
  type FormName,
  meaningId,
  mendId,
  openId,
  removeEmbedId,
  showDraftId,
} from "./ids.ts";

interface View {
  /** The embed that the embed buttons act on: the last, unless another is given. */
  embedIndex?: number | undefined;
  warnings?: string[] | undefined;
}

export async function editor(context: Context, draft: Draft, view: View = {}): Promise<Reply[]> {
  const { message, mistakes, original } = draft;
  const checked = await proposeDraft(context, draft).catch(asRefusal);
  const proposal = checked instanceof Refusal ? undefined : checked;
  const next = proposal && (await withLiveEvent(context, await nextPost(context, proposal.after)));
  const { language } = await context.settings();
  const facts = next?.facts ?? { dueAt: context.now, zone: await serverZone(context), count: 1, language };
  const lines = [
    ...mistakes.map(({ reason }) => `❌ A change was not made: ${reason}`),
    checked instanceof Refusal && `❌ ${inWords(checked)}`,
    `**Channel:** <#${draft.channelId}>`,
    proposal?.after.rotation && `**Template:** ${code(proposal.after.rotation.name, 100)}`,
    pingLine(message),
    ...(await forumLines(context, draft, facts)),
    ...timingLines(draft, proposal?.after, next),
    ...warningLines([...(view.warnings ?? []), ...(proposal?.warnings ?? [])]),
  ];
  const panel = {
    title: original ? `Changes to #${original.id}, not saved yet` : "Draft, not scheduled yet",
    description: truncate(lines.filter(Boolean).join("\n"), 4096),
  };
  const lastEmbed = message.embeds.length - 1;
  const components = [
    ...partRows(draft),
    ...embedRows(draft, Math.min(view.embedIndex ?? lastEmbed, lastEmbed)),
    ...decisionRow(draft, checked),
  ];
  return [...(await messagePreview(context, message, facts)), { embeds: [panel], components }];
}

function timingLines(
  { timing, options, maxSends, lateLimitMs }: Draft,
  after?: Announcement,
  next?: Post,
): string[] {
  if (!after) return timing.when ? [`**When:** ${code(timing.when, 100)}`] : [];
  const { schedule } = after;
  const extras = describeOptions(showOptions({ ...options, lateLimitMs }));
  return [
    `**When:** ${describeSchedule(schedule)} (${schedule.zone})`,
    next !== undefined && next.status !== "skipped" && `**Next post:** ${timestamp(next.at)}`,
    schedule.endsAt !== undefined && `**Ends:** ${timestamp(schedule.endsAt)}`,
    maxSends !== null && schedule.rule.kind !== "once" && `**Stops after:** ${plural(maxSends, "post")}`,
    extras.length > 0 && `**Each post:** ${extras.join(", ")}`,
  ].filter((line) => line !== false);
}

function partRows({ id, message, options }: Draft): Row[] {
  const open = (label: string, form: FormName): Button => button(label, openId.with(id, form, 0));
  const count = message.embeds.length;
  return rows(
    open("Text and time", "basics"),
    ...(options.forum ? [open("Title and tags", "forum")] : []),
    button("Add embed", openId.with(id, "embed", count), { disabled: count >= MAX_EMBEDS }),
    open("Ping", "ping"),
    open("Files", "files"),
    open("Link buttons", "buttons"),
    open("Poll", "poll"),
    open("JSON", "json"),
    open("Settings", "settings"),
    open("Thread and reactions", "afterPost"),
  );
}

function embedRows({ id, message: { embeds } }: Draft, index: number): Row[] {
  if (embeds.length === 0) return [];
  const buttons = rows(
    button("Edit embed", openId.with(id, "embed", index)),
    button("Author, footer, thumbnail", openId.with(id, "embedExtras", index)),
    button("Remove embed", removeEmbedId.with(id, index, embeds.length)),
  );
  if (embeds.length === 1) return buttons;
  const options = embeds.map((embed, each) => ({
    label: `Embed ${each + 1}: ${summarize({ ...textMessage(""), embeds: [embed] }, 80)}`,
    value: String(each),
  }));
  return [...rows(stringSelect(showDraftId.with(id), options, { chosen: [String(index)] })), ...buttons];
}

/** Confirming is never disabled: it checks again, and a right may have been granted meanwhile. */
function decisionRow({ id, mistakes, original }: Draft, checked: Refusal | Proposal): Row[] {
  const [refusal, question] = checked instanceof Refusal ? [checked] : [undefined, checked.question];
  const isReady = refusal === undefined;
  // As many as one row has room for.
  const meanings = refusal?.meanings.slice(0, mistakes.length > 0 ? 2 : 3) ?? [];
  return rows(
    ...meanings.map(({ label }, index) => button(label, meaningId.with(id, index), { style: "primary" })),
    ...(mistakes.length > 0 ? [button("Fix it", mendId.with(id), { style: "primary" })] : []),
    button(
      original ? "Save" : "Schedule",
      confirmId.with(id, (!question?.mayFollow && question?.key) || ""),
      {
        style: isReady ? "success" : "secondary",
      },
    ),
    button("Discard", discardId.with(id), { style: "danger" }),
  );
}
