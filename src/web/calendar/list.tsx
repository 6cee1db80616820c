import type { ComponentChildren, VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { sentence } from "../../base/text.ts";
import type { Day } from "../../time/clock/calendar.ts";
import { channelColour } from "../shell/colours.ts";
import { channelName, useApp } from "../shell/context.ts";
import { longDay, shortClock, today } from "../shell/format.ts";
import { Button } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { type Entry, entryTitle, focusName, keyOf, type Standing, standingOf } from "./entries.ts";
import { pickOf, Selecting } from "./selection.tsx";
import { placeOf } from "./title.ts";

const ROWS_AT_ONCE = 150;

export function Badge({ look, word, icon }: Standing): VNode | null {
  if (!word) return null;
  return (
    <span class={`badge ${look}`}>
      {icon && <Icon name={icon} />}
      {word}
    </span>
  );
}

export function ChannelTag({ id }: { id: string }): VNode {
  const { server } = useApp();
  return (
    <span class="channel" style={channelColour(server, id)}>
      {channelName(server, id)}
    </span>
  );
}

interface RowProps {
  lead: string;
  title: string;
  channelId?: string | undefined;
  note?: string | null | undefined;
  standing: Standing;
  /** For the focus to find it by. */
  name?: string;
  /** Set while posts are being selected. */
  isPicked?: boolean | undefined;
  onClick(): void;
}

export function Row({ lead, title, channelId, note, standing, name, isPicked, onClick }: RowProps): VNode {
  const { server } = useApp();
  return (
    <li>
      <button
        type="button"
        class={`entry ${standing.look}`}
        style={channelId ? channelColour(server, channelId) : undefined}
        data-name={name}
        aria-pressed={isPicked}
        onClick={onClick}
      >
        <span class="lead">{lead}</span>
        <span class="what">
          <strong class="cut">{title}</strong>
          <small class="cut">
            {channelId && <ChannelTag id={channelId} />}
            {note && <span>{sentence(note).replaceAll("`", "")}</span>}
          </small>
        </span>
        <Badge {...standing} />
      </button>
    </li>
  );
}

function EntryRow({ entry, onOpen }: { entry: Entry; onOpen(entry: Entry): void }): VNode {
  const app = useApp();
  const { server } = app;
  const common = {
    name: focusName(entry),
    isPicked: useContext(Selecting)?.has(pickOf(entry)),
    title: entryTitle(app, entry),
    standing: standingOf(entry),
    onClick: () => onOpen(entry),
  };
  if ("event" in entry)
    return <Row {...common} lead={shortClock(entry.wall)} note={placeOf(server, entry.event)} />;
  const { post, of, channelId } = entry;
  const note = of.schedule_type === "once" ? undefined : of.description;
  return (
    <Row
      {...common}
      lead={post.folded ? "All day" : shortClock(entry.wall)}
      channelId={channelId}
      note={note}
    />
  );
}

interface ListProps {
  entries: Entry[];
  onOpen(entry: Entry): void;
}

export function List({ entries, onOpen }: ListProps): VNode {
  const { zone } = useApp();
  const [count, setCount] = useState(ROWS_AT_ONCE);
  const days = Map.groupBy(entries.slice(0, count), ({ day }) => day);
  return (
    <div class="scroller">
      <div class="column">
        {[...days].map(([day, all]) => (
          <section key={day} class="day">
            <h2>
              {longDay(day)}
              {[0, 1].includes(day - today(zone)) && (
                <span>{day === today(zone) ? "Today" : "Tomorrow"}</span>
              )}
            </h2>
            <ul class="entries">
              {all.map((entry) => (
                <EntryRow key={keyOf(entry)} entry={entry} onOpen={onOpen} />
              ))}
            </ul>
          </section>
        ))}
        {entries.length > count && <Button onClick={() => setCount(count + ROWS_AT_ONCE)}>Show more</Button>}
      </div>
    </div>
  );
}

/** All of one day, where its cell has no room. */
export function DaySheet({
  day,
  entries,
  onOpen,
  children,
}: ListProps & { day: Day; children: ComponentChildren }): VNode {
  return (
    <Dialog title={longDay(day)} look="drawer">
      <div class="inside">
        <ul class="entries">
          {entries.map((entry) => (
            <EntryRow entry={entry} onOpen={onOpen} />
          ))}
        </ul>
      </div>
      {children && <footer>{children}</footer>}
    </Dialog>
  );
}
