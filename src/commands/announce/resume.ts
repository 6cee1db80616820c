import { requireModerator } from "../../access/access.ts";
import { type Context, serverZone } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { button, field, rows, textInput } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getAnnouncement, isReadable } from "../../features/announcements/find.ts";
import { resumeAnnouncement, resumesAt } from "../../features/announcements/resume.ts";
import { resumeId } from "../../features/servers/notices.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { readWhen } from "../../time/read.ts";
import { idOption, scheduleOfId } from "../id-option.ts";
import { newTimeReader, whenOption } from "../time-options.ts";
import { confirmation, warningLines } from "../views/announcement.ts";

const askId = customId("resume-ask", wholeNumber);
const atId = customId("resume-at", wholeNumber);
const guards = [requireModerator];

async function resumeAt(context: Context, id: number, time?: string): Promise<Reply> {
  const announcement = await getAnnouncement(context, id);
  const hasPassed = announcement.status === "paused" && resumesAt(announcement, context.now) === undefined;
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
  const old = isReadable(announcement) ? announcement.schedule : undefined;
  const read = old ? newTimeReader(old) : readWhen;
  const zone = old?.zone ?? (await serverZone(context));
  const reading = time ? read(time, { zone, now: context.now }) : undefined;
  const { announcement: resumed } = await resumeAnnouncement(context, announcement, {
    schedule: reading?.schedule,
  });
  return confirmation("is resumed in", resumed, warningLines(reading?.warnings ?? []));
}

export const resume = subcommand({
  name: "resume",
  description: "Start a paused announcement again, from now",
  example: "id: 1",
  guards,
  options: {
    id: idOption(["paused"]),
    time: optional(whenOption("A new time, if the old one has passed", scheduleOfId)),
  },
  run: (context, { id, time }) => resumeAt(context, id, time),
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
