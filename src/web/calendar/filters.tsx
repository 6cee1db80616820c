import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { plural } from "../../base/text.ts";
import type { AgendaJson } from "../client/types.ts";
import { channelColour } from "../shell/colours.ts";
import { channelName, useApp } from "../shell/context.ts";
import { dayText } from "../shell/format.ts";
import { Icon } from "../ui/icon.tsx";
import { Details } from "./details.tsx";
import type { Entry } from "./entries.ts";
import { EVENTS, filterOf } from "./entries.ts";
import { titleOf } from "./title.ts";

interface Props {
  agenda: AgendaJson | undefined;
  entries: Entry[];
  unticked: string[];
  onChange(unticked: string[]): void;
}

/** The sidebar's legend, whose ticks filter the view, and what is paused. */
export function Filters({ agenda, entries, unticked, onChange }: Props): VNode {
  const app = useApp();
  const { server, zone, show } = app;
  const groups = useMemo(() => Map.groupBy(entries, filterOf), [entries]);
  const ids = [...new Set([...server.channels.map(({ id }) => id), ...groups.keys()])]
    .filter((id) => groups.has(id))
    .sort((a, b) => Number(a === EVENTS) - Number(b === EVENTS));
  const paused = agenda?.announcements.filter((each) => each.status === "paused") ?? [];
  return (
    <>
      {ids.length > 0 && (
        <fieldset>
          <legend>Show</legend>
          {ids.map((id) => (
            <div key={id} class="filter" style={id === EVENTS ? undefined : channelColour(server, id)}>
              <label>
                <input
                  type="checkbox"
                  class={id === EVENTS ? "grey" : undefined}
                  checked={!unticked.includes(id)}
                  onChange={({ currentTarget }) =>
                    onChange(
                      currentTarget.checked ? unticked.filter((each) => each !== id) : [...unticked, id],
                    )
                  }
                />
                <span class="cut">{id === EVENTS ? "Discord events" : channelName(server, id)}</span>
              </label>
              <small>{groups.get(id)?.length}</small>
              <button type="button" onClick={() => onChange(ids.filter((each) => each !== id))}>
                Only
              </button>
            </div>
          ))}
          {ids.some((id) => unticked.includes(id)) && (
            <button type="button" class="link" onClick={() => onChange([])}>
              Show all
            </button>
          )}
        </fieldset>
      )}
      {paused.length > 0 && (
        <section>
          <h2>Paused</h2>
          {paused.map((each) => (
            <button key={each.id} type="button" class="held" onClick={() => show(<Details id={each.id} />)}>
              <Icon name="pause" />
              <span class="cut">
                {titleOf(app, each)}
                {each.paused_until && <small>Until {dayText(Date.parse(each.paused_until), zone)}</small>}
              </span>
            </button>
          ))}
        </section>
      )}
      {Boolean(agenda?.hidden) && (
        <p class="aside-note">
          Not shown: {plural(agenda?.hidden ?? 0, "announcement")} in channels that you cannot see.
        </p>
      )}
    </>
  );
}
