// `once`, `every` and `recurring`, which differ only in how they read their time.

import { requireModerator, requireRunning } from "../../access/access.ts";
import { ask } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { chosenZone, localesOf, readContext } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { orRefusal, Refusal } from "../../base/refusal.ts";
import { button } from "../../discord/components.ts";
import { firstRun, MAX_SENDS } from "../../features/announcements/create.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { optionText } from "../../features/directory/names.ts";
import { fromAttachment, withFiles } from "../../features/files/files.ts";
import type { Values } from "../../interactions/define.ts";
import { subcommand } from "../../interactions/define.ts";
import {
  attachmentOption,
  booleanOption,
  channelOption,
  integerOption,
  optional,
  stringOption,
} from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { textMessage } from "../../message/message.ts";
import { readOptions } from "../../message/option-values.ts";
import { POST_OPTIONS } from "../../message/post-options.ts";
import { MAX_FORUM_TITLE } from "../../message/summary.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { localParts } from "../../time/clock/wall-clock.ts";
import { describeSchedule } from "../../time/describe/describe.ts";
import type { Bounds } from "../../time/read/bounds.ts";
import type { ReadContext, Reader, Reading } from "../../time/read/read.ts";
import { looksLikeRepeat, readCron, readOnce, readRepeat, readWhen } from "../../time/read/read.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { cronOption, repeatOption, timeOption, timezoneOption } from "../time-options.ts";
import { confirmation, warningLines } from "../views/announcement.ts";
import { endOnId } from "./ids.ts";

export const schedulingGuards = [requireModerator, requireRunning];

export const postOptions = {
  channel: channelOption("Where to post", POSTABLE_TYPES),
  message: stringOption("What to post; \\n starts a new line", { maxLength: MAX_CONTENT_CHARACTERS }),
  timezone: timezoneOption,
};

export const boundOptions = {
  starts: optional(stringOption("No post before this date or time")),
  ends: optional(stringOption("No post after this date or time")),
  max_sends: optional(integerOption("Stop after this many posts", { min: 1, max: MAX_SENDS })),
};

export const extraOptions = {
  attachment: optional(attachmentOption("A file to post with it")),
  publish: optional(booleanOption(POST_OPTIONS.publish.hint)),
  pin: optional(booleanOption(POST_OPTIONS.pin.hint)),
  thread: optional(stringOption(POST_OPTIONS.thread.hint, { maxLength: MAX_FORUM_TITLE })),
  late_limit: optional(stringOption(POST_OPTIONS.late_limit.hint)),
};

type Scheduling = Values<typeof postOptions & typeof extraOptions> & Partial<Values<typeof boundOptions>>;

async function schedule(context: Context, read: Reader, when: string, values: Scheduling): Promise<Reply> {
  const { timezone, starts, ends, attachment } = values;
  const zone = await chosenZone(context, timezone);
  const reading = readAsMeant(context, await readContext(context, zone), read, when, { starts, ends });
  const typed = await optionText(context, values.message);
  const terms = readOptions(values, await localesOf(context));

  const incoming = attachment ? [fromAttachment(context, attachment)] : [];
  const { announcement, warnings } = await withFiles(context, incoming, (files) =>
    makeChange(context, {
      kind: "create",
      channelId: values.channel,
      message: { ...textMessage(typed.text), files },
      ...terms,
      schedule: reading.schedule,
      maxSends: reading.schedule.rule.kind === "once" ? null : values.max_sends,
    }),
  );
  const notes = [
    ...warningLines([...reading.warnings, ...typed.warnings, ...warnings]),
    await assumedZoneNote(context, reading.schedule.zone, Boolean(timezone || reading.namesZone)),
  ];
  // "8 January at 8pm" is a yearly repeat here, but may have been meant as one time.
  const mayBeOnce =
    reading.schedule.rule.kind === "yearly" && !looksLikeRepeat(when, await localesOf(context));
  const { date } = localParts(firstRun(context, reading.schedule), reading.schedule.zone);
  const onlyOnce = mayBeOnce ? [button("Only this year", endOnId.with(announcement.id, date))] : [];
  return confirmation(context, "is scheduled for", announcement, notes, onlyOnce);
}

/** One time where a repeat belongs, or the other way round, is done as it was meant once that is confirmed. */
function readAsMeant(
  context: Context,
  reading: ReadContext,
  read: Reader,
  when: string,
  bounds: Bounds,
): Reading {
  const wantsOnce = read === readOnce;
  const asked = orRefusal(() => read(when, reading, bounds));
  if (!(asked instanceof Refusal)) return asked;
  const other = orRefusal(() => readWhen(when, reading));
  // A repeat that is unclear offers its own readings, and each of those leads back here.
  if (other instanceof Refusal) throw wantsOnce && other.meanings.length > 0 ? other : asked;
  const { schedule } = other;
  if ((schedule.rule.kind === "once") === wantsOnce) throw asked;
  const [kind, label] = wantsOnce
    ? ["a repeat, not one time", "Repeat it"]
    : ["one time, not a repeat", "Post it once"];
  ask(context, {
    key: "kind",
    lines: [
      `❓ That is ${kind}: ${describeSchedule(schedule)} (${schedule.zone}). Nothing is scheduled yet.`,
    ],
    choices: { yes: label },
  });
  return other;
}

/** For when `max_sends` is given. */
export function requireRepeat({ rule }: Schedule): void {
  if (rule.kind !== "once") return;
  throw new Refusal("`max_sends` is only for repeats, and this is one time. Leave it out.", {
    field: "max_sends",
  });
}

/** For a schedule whose zone came neither from what was typed nor from the server. */
export async function assumedZoneNote(
  { settings, policy }: Context,
  zone: string,
  isNamed: boolean,
): Promise<string | false> {
  if (isNamed || zone !== policy.defaultZone || (await settings()).zone !== null) return false;

  return `-# ${zone} was assumed, as this server has set no time zone. Give a \`timezone\`, or set one with \`/announce-settings timezone\`.`;
}

export const once = subcommand({
  name: "once",
  description: "Post a message once",
  example: "time: tomorrow 9am channel: #general message: Doors open at ten",
  guards: schedulingGuards,
  options: {
    time: timeOption("Such as: in 2h, tomorrow 09:00, friday 6pm, 2027-04-01 14:00"),
    ...postOptions,
    ...extraOptions,
  },
  run: (context, values) => schedule(context, readOnce, values.time, values),
});

export const every = subcommand({
  name: "every",
  description: "Repeat a message, on a schedule in plain words",
  example: "repeat: weekdays at 9am channel: #general message: Good morning",
  guards: schedulingGuards,
  options: { repeat: repeatOption, ...postOptions, ...boundOptions, ...extraOptions },
  run: (context, values) => schedule(context, readRepeat, values.repeat, values),
});

export const recurring = subcommand({
  name: "recurring",
  description: "Repeat a message, on a cron schedule",
  example: "cron: 0 17 * * fri channel: #general message: Have a good weekend",
  guards: schedulingGuards,
  options: { cron: cronOption, ...postOptions, ...boundOptions, ...extraOptions },
  run: (context, values) => schedule(context, readCron, values.cron, values),
});
