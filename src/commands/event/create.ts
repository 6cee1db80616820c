import { POSTABLE_TYPES } from "../../access/place.ts";
import { timestamp } from "../../base/text.ts";
import { createEvent } from "../../features/events/create.ts";
import { subcommand } from "../../interactions/define.ts";
import { channelOption, optional } from "../../interactions/options.ts";
import { say } from "../../interactions/reply.ts";
import { assumedZoneNote } from "../announce/scheduling.ts";
import { warningLines } from "../views/announcement.ts";
import { detailOptions, nameOption, startOption } from "./options.ts";
import { eventLines, titleOf } from "./view.ts";

export const create = subcommand({
  name: "create",
  description: "Create an event in a voice or stage channel, or elsewhere",
  example: "name: Game night start: tomorrow 19:00 channel: #voice announce_in: #general",
  guards: [],
  options: {
    name: nameOption,
    start: startOption,
    ...detailOptions,
    announce_in: optional(channelOption("Post its link here, and a reminder before it", POSTABLE_TYPES)),
  },
  async run(context, { announce_in, ...details }) {
    const { event, isNew, zone, namesZone, announcements, warnings } = await createEvent(
      context,
      details,
      announce_in,
    );
    const [news, reminder] = announcements;
    return say(
      `✅ ${titleOf(event)} ${isNew ? "is created." : "exists already, so it was not created again."}`,
      ...eventLines(event, zone),
      news && `**#${news.id}** posts its link in <#${news.channelId}>.`,
      reminder?.nextRunAt
        ? `Reminder **#${reminder.id}** posts on ${timestamp(reminder.nextRunAt)}.`
        : undefined,
      ...warningLines(warnings),
      await assumedZoneNote(context, zone, namesZone || Boolean(details.timezone)),
    );
  },
});
