import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { readContext, serverZone } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { describePeriods, firstPostIn } from "../../features/announcements/breaks.ts";
import { isRepeated } from "../../features/announcements/change.ts";
import { getAnnouncement, OPEN } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { nextPostOf } from "../../features/announcements/single-post.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { postAt, usualTime } from "../../time/edit/exceptions.ts";
import { readPeriods } from "../../time/read/periods.ts";
import { idOption } from "../id-option.ts";
import { quoteNext, undoButton, warningLines } from "../views/announcement.ts";
import { dateOption, readPosts } from "./date-option.ts";
import { manyAtOnce, manyChannel, requireOneScope } from "./many.ts";
export const skipId = customId("skip", wholeNumber);
const guards = [requireModerator];

export const skip = subcommand({
  name: "skip",
  description: "Leave out one post or those of some days, in one announcement or many",
  example: "id: 1 date: 7 january",
  guards,
  options: { id: optional(idOption(OPEN)), date: optional(dateOption), channel: manyChannel },
  async run(context, { id, date, channel }) {
    requireOneScope(id, channel);
    if (id !== undefined) return skipDate(context, id, date);
    const zone = await serverZone(context);
    const periods = date ? readPeriods(date, await readContext(context, zone), "date") : undefined;
    const heading = periods ? describePeriods(periods, zone) : "at the next post of each";
    return manyAtOnce(context, "Skip", { kind: "skip", periods, zone }, { channelId: channel }, heading);
  },
  handlers: [on(skipId, { guards, run: (context, [id]) => skipDate(context, id) })],
});

async function skipDate(context: Context, id: number, date?: string): Promise<Reply> {
  const before = await getAnnouncement(context, id);
  if (isRepeated(context, before)) return skipped(context, before, "that post");
  const next = nextPostOf(before, context.now);
  const meant = date ? await readPosts(context, before, date) : undefined;
  if (!meant || "times" in meant)
    return skipAll(context, before, meant?.times.map((at) => usualTime(before.schedule, at)) ?? [next]);
  const { periods } = meant;
  const { announcement, warnings } = await makeChange(context, { kind: "skip", periods }, before);
  const held = periods.filter((each) => firstPostIn(before, [each], context.now));
  return skipped(context, announcement, `its posts ${describePeriods(held, before.schedule.zone)}`, warnings);
}

export async function skipAll(
  context: Context,
  before: Announcement,
  froms: readonly Instant[],
): Promise<Reply> {
  const { announcement } = await makeChange(context, { kind: "skip", froms }, before);
  const dates = listedUpTo(5, froms, (from) => timestamp(postAt(before.schedule, from)?.to ?? from, "f"));
  return skipped(context, announcement, `its ${froms.length > 1 ? "posts" : "post"} of ${dates}`);
}

async function skipped(
  context: Context,
  announcement: Announcement,
  what: string,
  warnings: string[] = [],
): Promise<Reply> {
  const { id, nextRunAt, status } = announcement;
  return {
    ...say(
      `✅ **#${id}** skips ${what}.`,
      await quoteNext(context, announcement),
      nextRunAt === null
        ? "That was its last, so it is complete."
        : status === "active" && `**Next post:** ${timestamp(nextRunAt)}`,
      ...warningLines(warnings),
    ),
    components: rows(undoButton(announcement)),
  };
}
