import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import { localesOf } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { listed, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { button, rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { changedMeanwhile, listVisible, OPEN } from "../../features/announcements/find.ts";
import { propose } from "../../features/announcements/propose.ts";
import { save } from "../../features/announcements/save.ts";
import { optionText } from "../../features/directory/names.ts";
import { findEvent } from "../../features/events/find.ts";
import { createReminders } from "../../features/events/remind.ts";
import { nextPosts } from "../../features/posts/shown.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { booleanOption, channelOption, optional, stringOption } from "../../interactions/options.ts";
import { say } from "../../interactions/reply.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { scheduleText } from "../../time/describe/describe.ts";
import { readLeadsMs } from "../../time/read/lead.ts";
import { schedulingGuards } from "../announce/scheduling.ts";
import { pingLine, preview, warningLines } from "../views/announcement.ts";
import { eventOption } from "./options.ts";
import { titleOf } from "./view.ts";

/** Ten ids of seven digits fit. */
const undoId = customId("unremind", v.array(wholeNumber));

const undo = on(undoId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [ids]) {
    const { items } = await listVisible(
      context,
      { kinds: ["reminder"], statuses: OPEN },
      { limit: context.policy.maxActive },
    );
    const proposals = await Promise.all(
      items
        .filter(({ id }) => ids.includes(id))
        .map((reminder) => propose(context, { kind: "cancel" }, reminder)),
    );
    if (proposals[0] && !(await save(context, proposals))) throw changedMeanwhile(proposals[0].after);
    return say(`✅ ${listed(ids.map((id) => `**#${id}**`))} will not post.`);
  },
});

export const remind = subcommand({
  handlers: [undo],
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
    const typed = values.message === undefined ? undefined : await optionText(context, values.message);
    const { reminders, added, warnings } = await createReminders(context, event, {
      leadsMs,
      channelId: values.channel,
      text: typed?.text,
      pingInterested: values.ping_interested,
    });
    const reply = say(
      `✅ ${titleOf(event)} gets ${reminders.length === 1 ? "a reminder" : "reminders"} in <#${values.channel}>${event.series.repeat ? ", each time it takes place" : ""}.`,
      ...reminders.map(entry),
      values.ping_interested && "Each post pings as many of the interested members as fit in it.",
      ...(await nextPosts(context, reminders.slice(0, 1))).flatMap((first) => [
        `> ${preview(first, 100)}`,
        pingLine(first.message, first.of.options),
      ]),
      ...warningLines([...(typed?.warnings ?? []), ...warnings]),
    );
    return {
      ...reply,
      components: added.length > 0 ? rows(button("Undo", undoId.with(added.map(({ id }) => id)))) : [],
    };
  },
});

function entry({ id, schedule, nextRunAt }: Announcement): string {
  return `- **#${id}** ${scheduleText(schedule)}${nextRunAt === null ? "" : `: ${timestamp(nextRunAt)}`}`;
}
