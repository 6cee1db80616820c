// Taking back a break, from `show`.

import { requireModerator } from "../../access/access.ts";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { type Row, rows, stringSelect } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { changedMeanwhile } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { isReadable } from "../../features/posts/standing.ts";
import { on } from "../../interactions/define.ts";
import { MAX_CHOICES } from "../../interactions/options.ts";
import { describePeriod } from "../../time/describe/describe.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import { confirmation, warningLines } from "../views/announcement.ts";
import { getEditable } from "./edit.ts";

const pickId = customId("break-back", wholeNumber, wholeNumber);

export function breakPicker(of: Announcement, now: Instant): Row[] {
  const breaks = isReadable(of) && EDITABLE.includes(of.status) ? comingBreaks(of.schedule, now) : [];
  const options = breaks.slice(0, MAX_CHOICES).map((each) => ({
    label: `The break ${describePeriod(each, of.schedule.zone)}`,
    value: String(each.from),
  }));
  if (options.length === 0) return [];
  return rows({
    ...stringSelect(pickId.with(of.id, of.revision), options, { chosen: [] }),
    placeholder: "Take back a break",
  });
}

export const takeBackBreak = on(pickId, {
  guards: [requireModerator],
  async run(context, [id, revision], { chosen: [from] }) {
    const before = await getEditable(context, id);
    if (before.revision !== revision) throw changedMeanwhile(before);
    const { announcement, warnings } = await makeChange(
      context,
      { kind: "edit", endsBreak: Number(from) },
      before,
    );
    return confirmation(
      context,
      "no longer has that break. Its channel is",
      announcement,
      warningLines(warnings),
    );
  },
});
