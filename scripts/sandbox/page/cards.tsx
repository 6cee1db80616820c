/** What is listed in place of messages: a forum's posts, and the server's events. */
import type { ComponentChildren, VNode } from "preact";
import { Markdown } from "../../../src/web/renderer/markdown.tsx";
import { Time } from "../../../src/web/renderer/time.tsx";
import { EventStatus, type ScheduledEvent } from "../../stand-ins/discord/events/protocol.ts";
import type { Channel } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { channelNames, nameOf } from "./names.ts";

function Card({
  title,
  tags,
  children,
}: {
  title: VNode;
  tags: string[];
  children: ComponentChildren;
}): VNode {
  return (
    <article class="listed stack markdown">
      <div class="row">
        <strong>{title}</strong>
        {tags.map((tag) => (
          <span class="tag">{tag}</span>
        ))}
      </div>
      {children}
    </article>
  );
}

export function ForumPost({ view, forum, post }: { view: View; forum: Channel; post: Channel }): VNode {
  const { id, name, applied_tags } = post;
  const tags = forum.available_tags?.flatMap((tag) => (applied_tags?.includes(tag.id) ? tag.name : []));
  return (
    <Card title={<a href={`#${id}`}>{name}</a>} tags={tags ?? []}>
      <Markdown text={view.messages.find((first) => first.id === id)?.content} />
    </Card>
  );
}

export function EventCard({ view, event }: { view: View; event: ScheduledEvent }): VNode {
  const [status = ""] = Object.entries(EventStatus).find(([, number]) => number === event.status) ?? [];
  const place = event.entity_metadata?.location ?? nameOf(channelNames(view), event.channel_id);
  return (
    <Card title={<span>{event.name}</span>} tags={event.recurrence_rule ? [status, "repeats"] : [status]}>
      <div>
        <Time at={Date.parse(event.scheduled_start_time)} style="F" /> • {place}
      </div>
      <Markdown text={event.description} />
    </Card>
  );
}
