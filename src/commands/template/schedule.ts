import { chosenZone, localesOf, readContext } from "../../access/context.ts";
import { code } from "../../base/text.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { getTemplate } from "../../features/templates/templates.ts";
import { subcommand } from "../../interactions/define.ts";
import { booleanOption, optional } from "../../interactions/options.ts";
import { readOptions } from "../../message/option-values.ts";
import { readWhen } from "../../time/read/read.ts";
import {
  assumedZoneNote,
  boundOptions,
  extraOptions,
  postOptions,
  requireRepeat,
  schedulingGuards,
} from "../announce/scheduling.ts";
import { whenOption } from "../time-options.ts";
import { confirmation, warningLines } from "../views/announcement.ts";
import { nameOption } from "./options.ts";
import { describeMessages } from "./view.ts";

const { message: _message, ...placeOptions } = postOptions;
const { attachment: _attachment, ...runOptions } = extraOptions;

export const schedule = subcommand({
  name: "schedule",
  description: "Post from a template, once or on a repeat",
  example: "name: tips when: every day at 9am channel: #general",
  guards: schedulingGuards,
  options: {
    name: nameOption,
    when: whenOption("A time, a repeat or a cron"),
    ...placeOptions,
    ...boundOptions,
    ...runOptions,
    loop: optional(booleanOption("False posts each message only once, and then waits for more")),
  },
  async run(context, { name, when, channel, timezone, starts, ends, max_sends, ...more }) {
    const template = await getTemplate(context, name);
    const zone = await chosenZone(context, timezone);
    const reading = readWhen(when, await readContext(context, zone), { starts, ends });
    if (max_sends) requireRepeat(reading.schedule);
    const { announcement, warnings } = await makeChange(context, {
      kind: "create",
      channelId: channel,
      linkedTo: template,
      ...readOptions(more, await localesOf(context)),
      schedule: reading.schedule,
      maxSends: max_sends,
    });
    return confirmation(context, "is scheduled for", announcement, [
      `**Template:** ${code(template.name)} (${describeMessages(template.messages.length, template)})`,
      template.open &&
        "⚠️ Its template is open, so members can draw a message with `/random` before it is posted.",
      ...warningLines([...reading.warnings, ...warnings]),
      await assumedZoneNote(context, reading.schedule.zone, Boolean(timezone || reading.namesZone)),
    ]);
  },
});
