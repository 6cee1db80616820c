import { type Channel, ChannelType, isThread, isVoice } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { el, fill, part } from "./dom.ts";
import { EVENTS_PAGE } from "./surroundings.ts";

const list = part("channels", HTMLElement);
const seenIds = new Set<string>();
let isFirstView = true;

function look(channel: Channel): string {
  if (isThread(channel)) return "thread";
  if (isVoice(channel)) return "voice";
  if (channel.type === ChannelType.forum) return "forum";
  return channel.type === ChannelType.announcement ? "news" : "";
}

/** The sidebar: each channel with its threads, and a count of what has arrived unseen. */
export function showChannels({ channels, messages }: View, currentId: string): void {
  for (const { id, channel_id } of messages) if (isFirstView || channel_id === currentId) seenIds.add(id);
  isFirstView = false;

  function entry(id: string, name: string, className: string): HTMLElement {
    const unread = messages.filter((each) => each.channel_id === id && !seenIds.has(each.id)).length;
    return el(
      "a",
      { id: `to-${id}`, className, href: `#${id}`, ariaCurrent: id === currentId ? "page" : null },
      el("span", "", name),
      unread > 0 && el("span", { className: "unread", title: "Unread" }, String(unread)),
    );
  }
  const inOrder = channels
    .filter((channel) => !isThread(channel))
    .flatMap((parent) => [parent, ...channels.filter(({ parent_id }) => parent_id === parent.id)]);
  fill(
    list,
    entry(EVENTS_PAGE, "Events", "events"),
    ...inOrder.map((channel) => entry(channel.id, channel.name, look(channel))),
  );
}
