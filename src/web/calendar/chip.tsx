import type { VNode } from "preact";
import { channelColour } from "../shell/colours.ts";
import { channelName, useApp } from "../shell/context.ts";
import { longDay, shortClock, type Wall } from "../shell/format.ts";
import { Icon } from "../ui/icon.tsx";
import { type Entry, entryTitle, standingOf } from "./entries.ts";

const MAX_DOTS = 4;

interface Props {
  entry: Entry;
  /** Differs from the entry's own while it is being dragged. */
  wall: Wall;
}

export function Chip({ entry, wall }: Props): VNode {
  const app = useApp();
  const { server } = app;
  const title = entryTitle(app, entry);
  const { look, word, icon } = standingOf(entry);
  const post = "post" in entry ? entry : undefined;
  const time = post?.post.folded ? undefined : shortClock(wall);
  const facts = [
    post && channelName(server, post.channelId),
    word,
    !time && post?.of.description?.replaceAll("`", ""),
  ].filter(Boolean);
  return (
    <span
      class={`chip ${look}`}
      style={post && channelColour(server, post.channelId)}
      title={[title, time, ...facts].filter(Boolean).join(" · ")}
    >
      <span class="cut">
        {time && <time>{`${time} `}</time>}
        {title}
      </span>
      <span class="unseen">{`, ${[longDay(entry.day), ...facts].join(", ")}`}</span>
      {icon && <Icon name={icon} />}
    </span>
  );
}

/** Stands for entries that there is no room for. */
export function MoreChip({ entries, text }: { entries: Entry[]; text: string }): VNode {
  const { server } = useApp();
  const channelIds = new Set<string>();
  for (const entry of entries)
    if ("post" in entry && channelIds.add(entry.channelId).size === MAX_DOTS) break;
  return (
    <span class="chip more">
      <span class="cut">{text}</span>
      <span class="unseen">{entries[0] && `, ${longDay(entries[0].day)}`}</span>
      {[...channelIds].map((id) => (
        <span class="dot" style={channelColour(server, id)} />
      ))}
    </span>
  );
}
