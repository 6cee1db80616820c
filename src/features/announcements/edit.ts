import { requireRunning } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { layoutTexts } from "../../message/layout.ts";
import { isBlank } from "../../message/texts.ts";
import type { Intent } from "./change.ts";
import type { Plan } from "./create.ts";
import { describeDifferences } from "./differences.ts";
import { requireReadable, requireStatus } from "./find.ts";
import type { Timing } from "./retime.ts";
import { retime } from "./retime.ts";

type Parts = Pick<Plan, "channelId" | "webhookId" | "message" | "linkedTo" | "options" | "lateLimitMs">;

/** What is left out stays as it is. A `message` unlinks the announcement from its template. */
export type Edit = { [Key in keyof Parts]?: Parts[Key] | undefined } & Timing & {
    /** Refuse the edit if a run has been sent since the announcement was read. */
    unsentOnly?: boolean;
  };

export const EDITABLE: readonly Status[] = [...OPEN, "completed", "failed"];

export async function editing(context: Context, before: Announcement, edit: Edit): Promise<Intent> {
  requireStatus(before, EDITABLE, "edited");
  requireReadable(before);
  const { columns, warnings, isNewRule, replacesAll } = retime(before, edit, context.now);
  if (isNewRule || columns.status === "active") await requireRunning(context);
  const templateId = edit.message ? null : (edit.linkedTo?.id ?? before.templateId);
  const { channelId, options, lateLimitMs, maxSends, post } = edit;
  const set = {
    ...columns,
    channelId,
    options,
    lateLimitMs,
    maxSends,
    templateId,
    webhookId: edit.webhookId === undefined && !channelId ? before.webhookId : (edit.webhookId ?? null),
    message: templateId ? null : edit.message,
  };
  const { message } = edit;
  const addsToLayout =
    message &&
    !isBlank(message.content) &&
    isBlank(before.message.content) &&
    before.message.layout &&
    layoutTexts(message.layout).length > 0;
  const isOnlyOnePost =
    (post ?? edit.moves ?? edit.endsBreak ?? edit.following) &&
    [channelId, edit.webhookId, message, edit.linkedTo, options, lateLimitMs].every(
      (part) => part === undefined,
    );
  return {
    set,
    isNewRule,
    move: edit.everyPost,
    deed: "was changed",
    details: describeDifferences(before, set, context.now, post ? [post] : edit.moves),
    template: templateId ? edit.linkedTo : undefined,
    expected: {
      ...(edit.unsentOnly && { sendCount: before.sendCount }),
      // The change was weighed against the next run, which moves on with no new revision.
      ...(columns.schedule && !(edit.schedule && replacesAll) && { nextRunAt: before.nextRunAt }),
    },
    withdraw: replacesAll
      ? { as: "cancelled", reason: "Rescheduled.", scheduledOnly: true }
      : isOnlyOnePost
        ? undefined
        : { as: "changed" },
    warnings: [
      ...warnings,
      ...(addsToLayout
        ? [
            "Its layout keeps the text that it has, and the new text goes above that. To change the layout, use **JSON** in the editor.",
          ]
        : []),
    ],
  };
}
