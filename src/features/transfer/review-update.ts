// A row of an exported sheet that has been edited since: what that would change in its announcement.
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Change } from "../../db/announcements/change.ts";
import type { Lookalike } from "../../db/transfer.ts";
import type { Channel } from "../../discord/channels.ts";
import { textMessage } from "../../message/message.ts";
import { type Edit, planEdit } from "../announcements/edit.ts";
import type { Entry, RowPart } from "./contents.ts";
import { timingOf } from "./identity.ts";
import type { TemplateReview } from "./review-templates.ts";

export interface Update {
  entry: Entry;
  before: Lookalike;
  /** Those that differ from the announcement as it is now. */
  parts: RowPart[];
  change: Change;
}

/** No `update` if the announcement is as the row has it. */
export async function reviewUpdate(
  context: Context,
  { entry, channel }: { entry: Entry; channel: Channel | Refusal },
  before: Lookalike,
  templates: TemplateReview,
): Promise<{ update?: Update; warnings: string[] }> {
  const edits: Record<RowPart, () => Edit | false> = {
    timing() {
      const schedule = unlessRefused(entry.schedule);
      return timingOf(schedule) !== timingOf(before.schedule) && { schedule };
    },
    channel() {
      const channelId = unlessRefused(channel).id;
      return channelId !== before.channelId && { channelId };
    },
    message() {
      if (entry.template) {
        const linkedTo = templates.sourceOf(entry.template).stored;
        return linkedTo?.id !== before.templateId && { linkedTo };
      }
      // A sheet holds only the text, so the files, embeds and buttons stay.
      const old = before.templateId === null ? before.message : textMessage("");
      const { content = "", embeds = [] } = entry.message ?? {};
      const added = embeds.filter(({ image }) => !old.embeds.some((each) => each.image?.url === image?.url));
      const isSame = content === old.content.replaceAll("\r\n", "\n") && added.length === 0;
      return !isSame && { message: { ...old, content, embeds: [...old.embeds, ...added] } };
    },
    sends() {
      const maxSends = entry.maxSends ? before.sendCount + entry.maxSends : null;
      return maxSends !== before.maxSends && { maxSends };
    },
    paused: () => false,
  };
  const made = (entry.edited ?? []).map((part) => ({ part, edit: edits[part]() })).filter(({ edit }) => edit);
  const warnings = entry.edited?.includes("paused")
    ? [`An import does not pause or resume #${before.id}. Use \`/announce pause\` or \`/announce resume\`.`]
    : [];
  if (made.length === 0) return { warnings };

  const planned = await planEdit(context, before, Object.assign({}, ...made.map(({ edit }) => edit)));
  return {
    update: { entry, before, parts: made.map(({ part }) => part), change: planned.change },
    warnings: [...warnings, ...entry.warnings, ...planned.warnings],
  };
}

function unlessRefused<T>(value: T | Refusal): T {
  if (value instanceof Refusal) throw value;
  return value;
}
