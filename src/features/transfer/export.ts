// The two exports that are for reading and editing. The one for keeping is in backup/.

import type { Context } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { plural } from "../../base/text.ts";
import { isBlank } from "../../message/texts.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import { comingRules } from "../../time/schedule/earlier.ts";
import { postsOf } from "../posts/posts-of.ts";
import { withMessages } from "../posts/shown.ts";
import { MAX_ROWS } from "./contents.ts";
import { type Exported, naming, readExportable } from "./exportable.ts";
import { writeCalendar } from "./ical.ts";
import { writeCsv } from "./sheet/write.ts";

const CALENDAR_DAYS = 366;
const MAX_RUNS_EACH = 100;
/** Shared among the repeats, so that many of them still make a small file. */
const MAX_REPEATED_RUNS = 2000;

export interface ExportFile {
  name: string;
  data: Blob;
}

export interface Export {
  /** More than one only if one import could not take it all. */
  files: ExportFile[];
  /** Completes "Exported …". */
  holds: string;
  leftOut: string[];
}

export async function exportCsv(context: Context): Promise<Export> {
  const { announcements: all, leftOut } = await readExportable(context);

  const isTextless = ({ message, rotation }: Exported): boolean => !rotation && isBlank(message.content);
  const announcements = all.filter((each) => each.kind !== "reminder" && !isTextless(each));
  const count = Math.ceil(announcements.length / MAX_ROWS) || 1;
  return {
    files: Array.from({ length: count }, (_, index) => ({
      name: `announcements${count > 1 ? `-${index + 1}` : ""}.csv`,
      data: new Blob([writeCsv(announcements.slice(index * MAX_ROWS, (index + 1) * MAX_ROWS))], {
        type: "text/csv",
      }),
    })),
    holds: plural(announcements.length, "announcement"),
    leftOut: [
      ...leftOut,
      ...naming(all.filter(isTextless), (ids) => `${ids}, with no text`),
      ...naming(
        announcements.filter(({ schedule }) => schedule.exceptions?.length),
        (ids) => `the skipped, moved and reworded posts of ${ids}`,
      ),
      ...naming(
        announcements.filter(
          ({ schedule }) =>
            comingBreaks(schedule, context.now).length > 0 || comingRules(schedule, context.now).length > 1,
        ),
        (ids) => `the breaks of ${ids}, and any time that holds only until a later one`,
      ),
      "files, embeds, buttons, polls, posting options, reminders and the templates themselves, which the backup keeps",
    ],
  };
}

export async function exportCalendar(context: Context): Promise<Export> {
  const { now } = context;
  const { announcements, leftOut } = await readExportable(context);
  const active = announcements.filter(({ paused }) => !paused);
  const repeats = active.filter(({ kind }) => kind !== "once").length;
  const runsEach = Math.min(MAX_RUNS_EACH, Math.ceil(MAX_REPEATED_RUNS / repeats));
  const span = { now, from: now, to: now + CALENDAR_DAYS * DAY_MS, limit: runsEach };
  const posts = await withMessages(
    context,
    active.flatMap((of) => postsOf(of, span).map((post) => ({ ...post, of }))),
  );
  const count = posts.length;
  if (count === 0) {
    const missing = leftOut.length > 0 ? ` Left out: ${leftOut.join("; ")}.` : "";
    throw new Refusal(`Nothing is due in the coming year, so there is no calendar to export.${missing}`);
  }
  const holds = `${plural(count, "post")} of the coming year, up to ${runsEach} of each announcement`;
  const data = new Blob([writeCalendar(posts, holds, now)], { type: "text/calendar" });
  return {
    files: [{ name: "announcements.ics", data }],
    holds,
    leftOut: [...leftOut, "paused announcements"],
  };
}
