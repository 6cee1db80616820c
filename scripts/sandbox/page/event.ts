import { EventStatus, type ScheduledEvent } from "../../discord/events/protocol.ts";
import type { View } from "../web/wire.ts";
import { el } from "./dom.ts";
import { markdown } from "./markdown.ts";
import { channelNames, nameOf } from "./names.ts";
import { time } from "./time.ts";

export function scheduledEvent(view: View, event: ScheduledEvent): HTMLElement {
  const [status] = Object.entries(EventStatus).find(([, number]) => number === event.status) ?? [];
  const place = event.entity_metadata?.location ?? nameOf(channelNames(view), event.channel_id);
  return el(
    "article",
    "card stack listed",
    el(
      "div",
      "row",
      el("span", "title", event.name),
      el("span", "tag", status),
      event.recurrence_rule && el("span", "tag", "repeats"),
    ),
    el("div", "", time(Date.parse(event.scheduled_start_time), "F"), ` • ${place}`),
    event.description && el("div", "text", markdown(view, event.description)),
  );
}
