import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useApp } from "../shell/context.ts";
import { MY_ZONE, zoneName } from "../shell/format.ts";
import { useKeys } from "../shell/keys.ts";
import type { Go, Place } from "../shell/place.ts";
import { Button, IconButton, Segments } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import type { Range } from "./range.ts";

interface Props {
  view: Place["view"];
  range: Range;
  go: Go;
  search: string;
  onSearch(text: string): void;
  onZone(mine: boolean): void;
}

function ZoneSwitch({ onZone }: Pick<Props, "onZone">): VNode {
  const { server, zone } = useApp();
  const isMine = zone !== server.timezone;
  return (
    <div class="zone">
      <Icon name="globe" />
      {server.timezone === MY_ZONE ? (
        zoneName(zone)
      ) : (
        <select
          aria-label="Time zone"
          value={String(isMine)}
          onChange={(event) => onZone(event.currentTarget.value === "true")}
        >
          <option value="false">{zoneName(server.timezone)} (server)</option>
          <option value="true">{zoneName(MY_ZONE)} (mine)</option>
        </select>
      )}
    </div>
  );
}

export function Toolbar({ view, range, go: navigate, search, onSearch, onZone }: Props): VNode {
  const box = useRef<HTMLInputElement>(null);
  function go(change: Partial<Place>): void {
    onSearch("");
    navigate(change);
  }
  const earlier = (): void => go({ day: range.earlier });
  const later = (): void => go({ day: range.later });
  const now = (): void => go({ day: undefined });
  useKeys({
    j: later,
    k: earlier,
    t: now,
    m: () => go({ view: "month" }),
    w: () => go({ view: "week" }),
    l: () => go({ view: "list" }),
    "/": () => box.current?.focus(),
  });
  return (
    <>
      <div class="paging">
        <IconButton icon="left" label="Earlier" aria-keyshortcuts="k" onClick={earlier} />
        <Button aria-keyshortcuts="t" onClick={now}>
          Today
        </Button>
        <IconButton icon="right" label="Later" aria-keyshortcuts="j" onClick={later} />
      </div>
      <h1 class="cut" aria-live="polite">
        {range.title}
      </h1>
      <ZoneSwitch onZone={onZone} />
      <label class="search">
        <Icon name="search" />
        <input
          ref={box}
          type="search"
          aria-label="Search"
          aria-keyshortcuts="/"
          placeholder="Search"
          maxLength={100}
          value={search}
          onInput={(event) => onSearch(event.currentTarget.value)}
        />
      </label>
      <Segments
        label="View"
        value={view}
        choices={[
          ["month", "Month"],
          ["week", "Week"],
          ["list", "List"],
        ]}
        onChange={(next) => go({ view: next })}
      />
    </>
  );
}
