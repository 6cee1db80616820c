// A row of an exported sheet that has been edited since: what that would change in its announcement.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Channel } from "../../discord/channels.ts";
import { textMessage } from "../../message/message.ts";
import type { Known } from "../announcements/change.ts";
import type { Edit } from "../announcements/edit.ts";
import { propose } from "../announcements/propose.ts";
import type { Entry, RowPart } from "./contents.ts";
import { timingOf } from "./identity.ts";
import type { Accepted } from "./review-row.ts";
import type { TemplateReview } from "./review-templates.ts";

export interface RowUpdate extends Accepted {
  before: Announcement;
  /** Those that differ from the announcement as it is now. */
  parts: RowPart[];
}

/** No `update` if the announcement is as the row has it. */
export async function reviewUpdate(
  context: Context,
  { entry, channel }: { entry: Entry; channel: Channel | Refusal },
  before: Announcement,
  templates: TemplateReview,
  known: Known,
): Promise<{ update?: RowUpdate; warnings: string[] }> {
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
        const linkedTo = templates.sourceOf(entry.template);
        return linkedTo.id !== before.templateId && { linkedTo };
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

  const proposal = await propose(
    context,
    Object.assign({ kind: "edit" }, ...made.map(({ edit }) => edit)),
    before,
    known,
  );
  return {
    update: { entry, before, parts: made.map(({ part }) => part), proposal },
    warnings: [...warnings, ...entry.warnings, ...proposal.warnings],
  };
}

function unlessRefused<T>(value: T | Refusal): T {
  if (value instanceof Refusal) throw value;
  return value;
}
