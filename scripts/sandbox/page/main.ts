import { SECOND_MS } from "../../../src/base/instant.ts";
import { ChannelType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { forumPost, scheduledEvent } from "./cards.ts";
import { showChannels } from "./channels.ts";
import { CommandBox } from "./command-box.ts";
import { watch } from "./connection.ts";
import { fill, part } from "./dom.ts";
import { EVENTS_PAGE } from "./links.ts";
import { message } from "./message.ts";
import { refreshRelativeTimes } from "./time.ts";
import { followNewest, showItems } from "./timeline.ts";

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

  if (!channel) showItems(events, (event) => scheduledEvent(next, event));
  else if (channel.type === ChannelType.forum) {
    const posts = channels.filter(({ parent_id }) => parent_id === channel.id);
    showItems(posts, (post) => forumPost(next, channel, post));
  } else {
    const here = messages.filter(({ channel_id }) => channel_id === channel.id);
    showItems(here, (each) => message(next, each));
    commandBox.moveTo(next, channel.id);
  }
}

for (const example of part("examples", HTMLElement).querySelectorAll("button")) {
  example.onclick = () => {
    // The examples post in the first channel, so that is where to watch.
    location.hash = "";
    show();
    void commandBox.enter(example.querySelector("code")?.textContent ?? "");
  };
}
addEventListener("hashchange", () => {
  show();
  followNewest();
});
setInterval(refreshRelativeTimes, SECOND_MS);
watch((next) => {
  const focusedId = document.activeElement?.id;
  show(next);
  // A button or a link that was built anew takes over the focus.
  if (focusedId) document.getElementById(focusedId)?.focus({ preventScroll: true });
});
