/** What is listed in place of messages: a forum's posts, and the server's events. */
import { EventStatus, type ScheduledEvent } from "../../stand-ins/discord/events/protocol.ts";
import type { Channel } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { el } from "./dom.ts";
import { markdown } from "./markdown.ts";
import { channelNames, nameOf } from "./names.ts";
import { time } from "./time.ts";

function card(title: HTMLElement, tags: string[], ...lines: HTMLElement[]): HTMLElement {
  const heading = el("div", "row", title, ...tags.map((tag) => el("span", "tag", tag)));
  return el("article", "card stack listed", heading, ...lines);
}

export function forumPost(view: View, forum: Channel, { id, name, applied_tags }: Channel): HTMLElement {
  return card(
    el("a", { className: "title", href: `#${id}` }, name),
    forum.available_tags?.flatMap((tag) => (applied_tags?.includes(tag.id) ? tag.name : [])) ?? [],
    el("div", "text", markdown(view, view.messages.find((first) => first.id === id)?.content)),
  );
}

export function scheduledEvent(view: View, event: ScheduledEvent): HTMLElement {
  const [status = ""] = Object.entries(EventStatus).find(([, number]) => number === event.status) ?? [];
  const place = event.entity_metadata?.location ?? nameOf(channelNames(view), event.channel_id);
  return card(
    el("span", "title", event.name),
    event.recurrence_rule ? [status, "repeats"] : [status],
    el("div", "", time(Date.parse(event.scheduled_start_time), "F"), ` • ${place}`),
    el("div", "text", markdown(view, event.description)),
  );
}
