import { rememberedZone } from "../../access/context.ts";
import { SECOND_MS } from "../../base/instant.ts";
import { within } from "../../base/timers.ts";
import { VOICE_TYPES } from "../../discord/channels.ts";
import { eventLabel, OPEN_EVENT, openEvents, plainName } from "../../features/events/find.ts";
import { MAX_DESCRIPTION_CHARACTERS } from "../../features/events/organiser.ts";
import {
  attachmentOption,
  channelOption,
  type Option,
  optional,
  stringOption,
} from "../../interactions/options.ts";
import { timeOption, timezoneOption } from "../time-options.ts";

const MAX_LINE_CHARACTERS = 100;
/** Suggestions do not wait for a sleeping database just to show times in the server's zone. */
const ZONE_PATIENCE_MS = SECOND_MS;

/** Suggests the events in these states that the caller can see. */
export function eventOption(statuses = OPEN_EVENT): Option<string> {
  return stringOption("The event: pick it, or give its name or link", {
    autocomplete: {
      async suggest(context, { text }) {
        const [events, zone = context.policy.defaultZone] = await Promise.all([
          openEvents(context),
          within(ZONE_PATIENCE_MS, rememberedZone(context)).catch(() => undefined),
        ]);
        return events
          .filter(({ status }) => statuses.includes(status))
          .filter(({ id, name }) => plainName(name).includes(plainName(text)) || text.includes(id))
          .map((event) => ({ name: eventLabel(event, zone), value: event.id }));
      },
    },
  });
}

export const nameOption = stringOption("What the event is called", { maxLength: MAX_LINE_CHARACTERS });
export const startOption = timeOption("Such as: tomorrow 19:00, friday 6pm");

export const detailOptions = {
  location: optional(
    stringOption("A place or link, if not in a channel", { maxLength: MAX_LINE_CHARACTERS }),
  ),
  channel: optional(channelOption("A voice or stage channel", VOICE_TYPES)),
  duration: optional(stringOption("Such as 2h; needed with a location")),
  description: optional(stringOption("What it is about", { maxLength: MAX_DESCRIPTION_CHARACTERS })),
  image: optional(attachmentOption("A cover: PNG, JPEG or GIF")),
  repeat: optional(stringOption("Such as: weekly, weekdays, other friday, 2nd monday of the month, none")),
  timezone: timezoneOption,
};
