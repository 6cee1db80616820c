// The month and the week.

import type { CSSProperties, VNode } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DAY_MS, HOUR_MS } from "../../base/instant.ts";
import { type Day, isoDate, partsOf } from "../../time/clock/calendar.ts";
import { useApp } from "../shell/context.ts";
import { longDay, shortClock, today, type Wall, wallOf, weekdayTitle } from "../shell/format.ts";
import { PHONE } from "../shell/place.ts";
import { Icon } from "../ui/icon.tsx";
import { Chip, MoreChip } from "./chip.tsx";
import { useDrag, wallAt } from "./drag.ts";
import { canMove, type Entry, focusName, keyOf, type PostEntry } from "./entries.ts";
import { type Range, WEEK } from "./range.ts";
import { pickOf, Selecting } from "./selection.tsx";
import { busiestFrom, monthTiles, SLOT_MS, type Tile, weekTiles } from "./tiles.ts";

/** As calendar.css has them. */
const PX = { weekdays: 34, date: 30, chip: 23, tallChip: 39, phoneChip: 18, phoneTallChip: 30, slot: 26 };
const HOURS = Array.from({ length: DAY_MS / HOUR_MS }, (_, hour) => hour * HOUR_MS);

interface Props {
  view: "month" | "week";
  day: Day;
  range: Range;
  entries: Entry[];
  onOpen(entry: Entry): void;
  onDay(day: Day): void;
  /** In the month, a slot is a day with no time. */
  onSlot(day: Day, wall?: Wall): void;
  /** False puts the entry back. */
  onDrop(entry: PostEntry, to: Wall): Promise<boolean>;
}

function DayLabel({
  day,
  withWeekday,
  onSlot,
}: Pick<Props, "day" | "onSlot"> & { withWeekday?: boolean }): VNode {
  const now = today(useApp().zone);
  return (
    <div class="date">
      {withWeekday && <span>{weekdayTitle(day)}</span>}
      <time dateTime={isoDate(day)} aria-current={day === now ? "date" : undefined}>
        {partsOf(day).date}
      </time>
      {day >= now && (
        <button type="button" aria-label={`New post on ${longDay(day)}`} onClick={() => onSlot(day)}>
          <Icon name="plus" />
        </button>
      )}
    </div>
  );
}

function heightOf(timeMs: number): number {
  return (timeMs / SLOT_MS) * PX.slot;
}

export function Grid({ view, day: chosen, range, entries, onOpen, onDay, onSlot, onDrop }: Props): VNode {
  const { zone } = useApp();
  const selection = useContext(Selecting);
  const root = useRef<HTMLDivElement>(null);
  const scrolled = useRef<HTMLElement>(null);
  const [height, setHeight] = useState(0);
  const [dragged, press] = useDrag(root, entries, today(zone) * DAY_MS, onDrop);
  const days = Array.from({ length: range.end - range.first }, (_, index) => range.first + index);

  const rowPx = (height - PX.weekdays) / (days.length / WEEK);
  const fit = (chipPx: number): number => Math.floor((rowPx - PX.date) / chipPx);
  const short = Math.max(1, fit(PHONE.matches ? PX.phoneChip : PX.chip));
  const tall = fit(PHONE.matches ? PX.phoneTallChip : PX.tallChip);
  const tiles = useMemo(
    () =>
      view === "month" ? monthTiles(entries, { short, tall }) : weekTiles(entries, PHONE.matches ? 1 : 2),
    [view, entries, short, tall],
  );
  const byDay = Map.groupBy(tiles, ({ start }) => Math.floor(start / DAY_MS));

  useLayoutEffect(() => {
    const measure = (): void => setHeight(root.current?.clientHeight ?? 0);
    const sizes = new ResizeObserver(measure);
    if (root.current) sizes.observe(root.current);
    measure();
    return () => sizes.disconnect();
  }, []);
  // Once for each week, when its posts have come: a later refresh must not scroll it away from the reader.
  useLayoutEffect(() => {
    const shownMs = ((scrolled.current?.clientHeight ?? 0) / PX.slot - 1) * SLOT_MS;
    scrolled.current?.scrollTo(0, heightOf(busiestFrom(tiles, shownMs)) - PX.slot / 2);
  }, [tiles.length > 0, view, zone, range.first]);

  function drawn(tile: Tile, style?: CSSProperties): VNode {
    const day = Math.floor(tile.start / DAY_MS);
    if (!("entry" in tile)) {
      return (
        <button
          key={tile.start}
          type="button"
          class="tile"
          style={style}
          data-name={`day${day}`}
          aria-pressed={selection && tile.entries.some((each) => selection.has(pickOf(each)))}
          onClick={() => onDay(day)}
        >
          <MoreChip {...tile} />
        </button>
      );
    }
    const { entry } = tile;
    return (
      <button
        key={keyOf(entry)}
        type="button"
        class={`tile${tile.tall ? " tall" : ""}${entry === dragged?.entry ? " left" : ""}`}
        style={style}
        data-name={focusName(entry)}
        aria-pressed={selection?.has(pickOf(entry))}
        onPointerDown={(event) => !selection && canMove(entry) && press(event, entry)}
        onClick={() => onOpen(entry)}
      >
        <Chip entry={entry} wall={entry.wall} />
      </button>
    );
  }

  function ghost(day: Day): VNode | false {
    if (!dragged || Math.floor(dragged.to / DAY_MS) !== day) return false;
    const top = view === "week" ? heightOf((dragged.to % DAY_MS) - (dragged.to % SLOT_MS)) : PX.date;
    return (
      <div class="tile ghost" style={{ top: `${top}px` }} aria-hidden="true">
        <Chip entry={dragged.entry} wall={dragged.to} />
      </div>
    );
  }

  function hoursOf(day: Day): VNode {
    const timed = byDay.get(day)?.filter(({ allDay }) => !allDay) ?? [];
    const nowMs = wallOf(Date.now(), zone) - day * DAY_MS;
    return (
      <div key={day} class="cell hours" data-day={day}>
        {[...Map.groupBy(timed, ({ start }) => start).values()].flatMap((beside) =>
          beside.map((tile, index) =>
            drawn(tile, {
              top: `${heightOf(tile.start % DAY_MS)}px`,
              "--place": index,
              "--beside": beside.length,
            }),
          ),
        )}
        {ghost(day)}
        {nowMs >= 0 && nowMs < DAY_MS && <div class="now" style={{ top: `${heightOf(nowMs)}px` }} />}
      </div>
    );
  }

  function click(event: MouseEvent): void {
    const { target } = event;
    if (root.current?.hasAttribute("data-dragging")) event.stopPropagation();
    else if (target instanceof Element && !target.closest("button")) {
      const wall = wallAt(event);
      if (wall !== undefined && selection)
        selection.toggleDay(Math.floor(wall / DAY_MS), entries, event.shiftKey);
      else if (wall !== undefined)
        onSlot(Math.floor(wall / DAY_MS), target.closest(".hours") ? wall : undefined);
    }
  }

  return (
    <div class={`grid ${view}${selection ? " picking" : ""}`} ref={root} onClickCapture={click}>
      {view === "month" ? (
        <>
          <div class="heads" aria-hidden="true">
            {days.slice(0, WEEK).map((day) => (
              <div>{weekdayTitle(day)}</div>
            ))}
          </div>
          <div class="days">
            {days.map((day) => (
              <div
                key={day}
                class={partsOf(day).month === partsOf(chosen).month ? "cell" : "cell beyond"}
                data-day={day}
              >
                <DayLabel day={day} onSlot={onSlot} />
                {byDay.get(day)?.map((tile) => drawn(tile))}
                {ghost(day)}
              </div>
            ))}
          </div>
        </>
      ) : (
        <>
          <div class="heads">
            <div />
            {days.map((day) => (
              <div key={day} class="cell">
                <DayLabel day={day} withWeekday onSlot={onSlot} />
                {byDay.get(day)?.map((tile) => tile.allDay && drawn(tile))}
              </div>
            ))}
          </div>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus */}
          <section class="scrolled" ref={scrolled} aria-label="Hours" tabIndex={0}>
            <div class="clock" aria-hidden="true">
              {HOURS.map((timeMs) => (
                <div>{timeMs > 0 && shortClock(timeMs)}</div>
              ))}
            </div>
            {days.map(hoursOf)}
          </section>
        </>
      )}
    </div>
  );
}
