import { SECOND_MS } from "../../../src/base/instant.ts";
import { fromNow } from "../../../src/web/renderer/time.tsx";
import { ChannelType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { act } from "./act.ts";
import { EventCard, ForumPost } from "./cards.tsx";
import { showChannels } from "./channels.ts";
import { CommandBox } from "./command-box.ts";
import { watch } from "./connection.ts";
import { fill, part } from "./dom.ts";
import { ChannelMessage } from "./message.tsx";
import { EVENTS_PAGE } from "./surroundings.ts";
import { followNewest, showItems } from "./timeline.tsx";

const commandBox = new CommandBox();
let view: View | undefined;

/** The address's fragment says what is open: a channel's id, or the events. */
function show(next = view): void {
  view = next;
  if (!next) return;
  const { channels, messages, events } = next;
  const wanted = location.hash.slice(1);
  const channel =
    wanted === EVENTS_PAGE ? undefined : (channels.find(({ id }) => id === wanted) ?? channels[0]);
  showChannels(next, channel?.id ?? EVENTS_PAGE);
  fill(part("title", HTMLElement), channel ? `# ${channel.name}` : "Events");
  part("composer", HTMLElement).hidden = !channel || channel.type === ChannelType.forum;

  if (!channel)
    showItems(
      next,
      events.map((event) => <EventCard key={event.id} view={next} event={event} />),
    );
  else if (channel.type === ChannelType.forum) {
    const posts = channels.filter(({ parent_id }) => parent_id === channel.id);
    showItems(
      next,
      posts.map((post) => <ForumPost key={post.id} view={next} forum={channel} post={post} />),
    );
  } else {
    const here = messages.filter(({ channel_id }) => channel_id === channel.id);
    showItems(
      next,
      here.map((each) => <ChannelMessage key={each.id} view={next} data={each} />),
    );
    commandBox.moveTo(next, channel.id);
  }
}

for (const example of part("examples", HTMLElement).querySelectorAll("button")) {
  example.onclick = async () => {
    // The examples post in the first channel, so that is where to watch.
    location.hash = "";
    show();
    const line = example.querySelector("code")?.textContent;
    if (line) await commandBox.enter(line);
    else if (view && (await act(view, { kind: "sample" }))) {
      example.remove();
      await commandBox.enter("/announce calendar");
    }
  };
}
addEventListener("hashchange", () => {
  show();
  followNewest();
});
setInterval(() => {
  for (const each of document.querySelectorAll<HTMLTimeElement>("time.relative")) {
    if (each.firstChild) each.firstChild.nodeValue = fromNow(Date.parse(each.dateTime));
  }
}, SECOND_MS);
watch((next) => {
  const focusedId = document.activeElement?.id;
  show(next);
  // A link that was built anew takes over the focus.
  if (focusedId) document.getElementById(focusedId)?.focus({ preventScroll: true });
});
