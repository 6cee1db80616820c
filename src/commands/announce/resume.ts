import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { readContext, serverZone } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { button, field, rows, textInput } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getAnnouncement } from "../../features/announcements/find.ts";
import { requireResumable, resumesAt } from "../../features/announcements/resume.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { isReadable, pausedUntil } from "../../features/posts/standing.ts";
import { resumeId } from "../../features/settings/notices.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { inheriting, newTimeReader } from "../../time/edit/change.ts";
import { readGoingOn } from "../../time/read/periods.ts";
import { looksLikeRepeat, readWhen } from "../../time/read/read.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { idOption, scheduleOfId } from "../id-option.ts";
import { whenOption } from "../time-options.ts";
import { confirmation, warningLines } from "../views/announcement.ts";
import { manyAtOnce, manyChannel, requireOneScope } from "./many.ts";
import { sameDayWarnings } from "./pause.ts";

const askId = customId("resume-ask", wholeNumber);
const atId = customId("resume-at", wholeNumber);
const guards = [requireModerator];

async function resumeAt(context: Context, id: number, time?: string): Promise<Reply> {
  const announcement = await getAnnouncement(context, id);
  requireResumable(announcement, context.now);
  const hasPassed = resumesAt(announcement, context.now) === undefined;
  if (!time && hasPassed && announcement.kind === "reminder") {
    throw new Refusal(
      `The time of #${id} has passed. Say how long before its event, as in \`/announce resume id: ${id} time: 10m before\`.`,
      { field: "time" },
    );
  }
  if (!time && hasPassed) {
    return {
      ...say(
        `The time of **#${id}** has passed, so it needs a new time. Press the button, or add the \`time\` option.`,
      ),
      components: rows(button("Choose a new time", askId.with(id), { style: "primary" })),
    };
  }
  const { warnings = [], ...how } = time ? await readTime(context, announcement, time, hasPassed) : {};
  const resumed = await makeChange(context, { kind: "resume", ...how }, announcement);
  return confirmation(
    context,
    pausedUntil(resumed.announcement, context.now) ? "will go on by itself, in" : "is resumed in",
    resumed.announcement,
    warningLines([...warnings, ...resumed.warnings]),
  );
}

/** For a repeat with posts to come, one time is where it goes on from. */
async function readTime(
  context: Context,
  announcement: Announcement,
  text: string,
  hasPassed: boolean,
): Promise<{ schedule?: Schedule; from?: Instant; warnings: string[] }> {
  const old = isReadable(announcement) ? announcement.schedule : undefined;
  const reading = await readContext(context, old?.zone ?? (await serverZone(context)));
  if (!old) return readWhen(text, reading);
  if (announcement.kind === "recurring" && !hasPassed && !looksLikeRepeat(text, reading.locales)) {
    const { at, warnings } = readGoingOn(text, reading, "time");
    return { from: at, warnings: [...warnings, ...sameDayWarnings(old, at, context.now)] };
  }
  return inheriting(old, newTimeReader(old)(text, reading), context.now);
}

export const resume = subcommand({
  name: "resume",
  description: "Start a paused or cancelled announcement again, or all that are paused",
  example: "id: 1",
  guards,
  options: {
    id: optional(idOption(["paused", "cancelled"])),
    time: optional(
      whenOption("When a repeat goes on; or a new time, if the old one has passed", scheduleOfId),
    ),
    channel: manyChannel,
  },
  async run(context, { id, time, channel }) {
    requireOneScope(id, channel);
    if (id !== undefined) return resumeAt(context, id, time);
    const from = time
      ? readGoingOn(time, await readContext(context, await serverZone(context)), "time").at
      : undefined;
    return manyAtOnce(context, "Resume", { kind: "resume", from }, { channelId: channel });
  },
  handlers: [
    on(resumeId, { guards, run: (context, [id]) => resumeAt(context, id) }),
    on(askId, {
      guards,
      opening: "modal",
      run: (_context, [id]) => ({
        customId: atId.with(id),
        title: `Resume #${id}`,
        fields: [field("New time", textInput("time", { maxLength: 200, placeholder: "tomorrow 09:00" }))],
      }),
    }),
    on(atId, { guards, run: (context, [id], input) => resumeAt(context, id, input.text("time")) }),
  ],
});
