import { localesOf } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findEvent } from "../../features/events/find.ts";
import { createReminders } from "../../features/events/remind.ts";
import { subcommand } from "../../interactions/define.ts";
import { booleanOption, channelOption, optional, stringOption } from "../../interactions/options.ts";
import { say } from "../../interactions/reply.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { scheduleText } from "../../time/describe.ts";
import { readLeadsMs } from "../../time/lead.ts";
import { schedulingGuards } from "../announce/scheduling.ts";
import { warningLines } from "../views/announcement.ts";
import { eventOption } from "./options.ts";
import { titleOf } from "./view.ts";

export const remind = subcommand({
  name: "remind",
  description: "Post reminders that move when the event does",
  example: "event: Game night before: 1h, 0m channel: #general",
  guards: schedulingGuards,
  options: {
    event: eventOption(),
    before: stringOption("How long before it, such as: 1d, 1h, 0m", { maxLength: 200 }),
    channel: channelOption("Where to post", POSTABLE_TYPES),
    message: optional(
      stringOption("Your own text, with {event}, {event_start}, {event_link} and more", {
        maxLength: MAX_CONTENT_CHARACTERS,
      }),
    ),
    ping_interested: optional(booleanOption("Ping the members who are interested")),
  },
  async run(context, values) {
    const leadsMs = readLeadsMs(values.before, "before", await localesOf(context));
    const event = await findEvent(context, values.event);
    const { reminders, warnings } = await createReminders(context, event, {
      leadsMs,
      channelId: values.channel,
      text: values.message,
      pingInterested: values.ping_interested,
    });
    return say(
      `✅ ${titleOf(event)} gets ${reminders.length === 1 ? "a reminder" : "reminders"} in <#${values.channel}>${event.series.repeat ? ", each time it takes place" : ""}.`,
      ...reminders.map(entry),
      values.ping_interested && "Each post pings as many of the interested members as fit in it.",
      ...warningLines(warnings),
    );
  },
});

function entry({ id, schedule, nextRunAt }: Announcement): string {
  return `- **#${id}** ${scheduleText(schedule)}${nextRunAt === null ? "" : `: ${timestamp(nextRunAt)}`}`;
}
