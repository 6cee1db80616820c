import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";
import { useApp } from "../shell/context.ts";
import { MY_ZONE, zoneName } from "../shell/format.ts";
import { useKeys } from "../shell/keys.ts";
import type { Go, Place } from "../shell/place.ts";
import { Button, DateInput, IconButton, Segments } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import type { Range } from "./range.ts";

interface Props {
  view: Place["view"];
  day: Day;
  range: Range;
  go: Go;
  search: string;
  onZone(mine: boolean): void;
  isSelecting: boolean;
  onSelect(): void;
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

function JumpQuestion({ day, go }: Pick<Props, "day" | "go">): VNode {
  const [date, setDate] = useState(isoDate(day));
  async function act(): Promise<void> {
    if (!date) throw new Error("Choose a day.");
    go({ day: Date.parse(date) / DAY_MS });
  }
  return (
    <Question title="Go to a date" answers={[{ label: "Go", act }]}>
      <DateInput type="date" aria-label="Date" required autofocus value={date} onChange={setDate} />
    </Question>
  );
}

export function Toolbar({
  view,
  day,
  range,
  go: navigate,
  search,
  onZone,
  isSelecting,
  onSelect,
}: Props): VNode {
  const { show } = useApp();
  const box = useRef<HTMLInputElement>(null);
  const go: Go = (change) => navigate({ ...change, search: "" });
  const jump = (): void => show(<JumpQuestion day={day} go={go} />);
  const earlier = (): void => go({ day: range.earlier });
  const later = (): void => go({ day: range.later });
  const now = (): void => go({ day: undefined });
  useKeys({
    j: later,
    k: earlier,
    t: now,
    g: jump,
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
      <h1 aria-live="polite">
        <button type="button" title="Go to a date" aria-keyshortcuts="g" onClick={jump}>
          <span class="cut">{range.title}</span>
          <span class="unseen">Go to a date</span>
          <Icon name="down" />
        </button>
      </h1>
      <ZoneSwitch onZone={onZone} />
      <Button icon="check" aria-pressed={isSelecting} aria-keyshortcuts="s" onClick={onSelect}>
        Select
      </Button>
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
          onInput={(event) => navigate({ search: event.currentTarget.value })}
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
