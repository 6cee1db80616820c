// The month and the week, drawn by @event-calendar/core. It knows no named zones, so it is given wall clocks.
// It was compiled by a Svelte that did not yet import this, which the one in package.json needs.
import "svelte/internal/init-operations";
import {
  type Calendar,
  createCalendar,
  DayGrid,
  destroyCalendar,
  Interaction,
  TimeGrid,
} from "@event-calendar/core";
import { render, type VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { clockText, type Day, dayOf, isoDate } from "../../time/clock/calendar.ts";
import { offsetMs } from "../../time/clock/offset.ts";
import { useApp } from "../shell/context.ts";
import {
  FIRST_WEEKDAY,
  LOCALE,
  longDay,
  readWall,
  shortClock,
  today,
  type Wall,
  wallText,
  weekdayTitle,
} from "../shell/format.ts";
import { PHONE } from "../shell/place.ts";
import { Icon } from "../ui/icon.tsx";
import { Chip, MoreChip } from "./chip.tsx";
import { canMove, type Entry, type PostEntry } from "./entries.ts";
import { type Range, WEEK } from "./range.ts";
import { busiestFrom, lookOf, monthTiles, SLOT_MS, type Tile, weekTiles } from "./tiles.ts";

/** As calendar.css has them. */
const PX = { weekdays: 34, date: 30, chip: 23, tallChip: 39, phoneChip: 18, phoneTallChip: 30, slot: 26 };

/** The week's head takes about as much room as this many half hours. */
const HEAD_SLOTS = 4;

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

function nodes(content: VNode): Calendar.Content {
  const holder = document.createElement("div");
  render(content, holder);
  return { domNodes: [...holder.childNodes] };
}

/** The library hands a wall clock back as a date in the browser's zone. */
function wallOfDate(date: Date): Wall {
  const day = dayOf(date.getFullYear(), date.getMonth() + 1, date.getDate());
  return day * DAY_MS + (date.getHours() * 60 + date.getMinutes()) * 60 * SECOND_MS;
}

/** The library calls its cells a table but gives them no rows, which misleads a screen reader. */
function dropTableRoles(root: Element): void {
  for (const each of root.querySelectorAll("[role]:not([role=button]), .ec-col-head > *")) {
    for (const name of ["role", "aria-colindex", "aria-label", "aria-current"]) each.removeAttribute(name);
  }
  for (const each of root.querySelectorAll("aside, article")) each.role = each.role ?? "none";
  for (const each of root.querySelectorAll<HTMLElement>(".ec-time-grid .ec-main")) each.tabIndex = 0;
}

export function Grid(props: Props): VNode {
  const { view, day, range, entries } = props;
  const { server, zone } = useApp();
  const holder = useRef<HTMLDivElement>(null);
  const calendar = useRef<Calendar>(undefined);
  const drawn = useRef("");
  const [height, setHeight] = useState(0);

  const rowPx = (height - PX.weekdays) / ((range.end - range.first) / WEEK);
  const fit = (chipPx: number): number => Math.floor((rowPx - PX.date) / chipPx);
  const short = Math.max(1, fit(PHONE.matches ? PX.phoneChip : PX.chip));
  const tall = fit(PHONE.matches ? PX.phoneTallChip : PX.tallChip);
  const tiles = useMemo(
    () =>
      view === "month" ? monthTiles(entries, { short, tall }) : weekTiles(entries, PHONE.matches ? 1 : 2),
    [view, entries, short, tall],
  );
  // The library keeps its first callbacks, which must see the latest of these.
  const latest = useRef({ ...props, server });
  latest.current = { ...props, server };
  const tileOf = useMemo(() => new Map<string | number, Tile>(), [view, zone]);

  function dayLabel(date: Date, withWeekday: boolean): Calendar.Content {
    const shown = wallOfDate(date) / DAY_MS;
    return nodes(
      <span class="date">
        {withWeekday && <span>{weekdayTitle(shown)}</span>}
        <b>{date.getDate()}</b>
        {shown >= today(zone) && (
          <button
            type="button"
            aria-label={`New post on ${longDay(shown)}`}
            onPointerDown={(event) => event.stopPropagation()}
            onClick={() => latest.current.onSlot(shown)}
          >
            <Icon name="plus" />
          </button>
        )}
      </span>,
    );
  }

  useLayoutEffect(() => {
    const root = holder.current;
    if (!root) return;
    // Only the line for now uses this. The library takes 0 for the browser's own offset.
    const offset = offsetMs(Date.now(), zone) || MINUTE_MS;
    let onClick: (() => void) | undefined;
    const listening = new AbortController();
    for (const type of ["pointerdown", "click"]) {
      const listen = ({ target }: Event): void => {
        // A finger beside a post is taken to mean that post, which then gets the click.
        if (type === "click" && target instanceof Element && !target.closest(".ec-event, button"))
          onClick?.();
        onClick = undefined;
      };
      root.addEventListener(type, listen, { capture: true, signal: listening.signal });
    }
    const instance = createCalendar(root, [DayGrid, TimeGrid, Interaction], {
      view: view === "month" ? "dayGridMonth" : "timeGridWeek",
      date: isoDate(day),
      timeZone: `${offset < 0 ? "-" : "+"}${clockText(Math.abs(offset))}`,
      locale: LOCALE,
      firstDay: FIRST_WEEKDAY,
      height: "100%",
      headerToolbar: { start: "", center: "", end: "" },
      nowIndicator: true,
      slotHeight: PX.slot,
      slotEventOverlap: false,
      slotLabelFormat: (time) => shortClock(wallOfDate(time)),
      allDayContent: { domNodes: [] },
      eventGap: 2,
      eventDurationEditable: false,
      eventLongPressDelay: 400,
      ...(view === "month"
        ? { dayCellFormat: (date) => dayLabel(date, false) }
        : { dayHeaderFormat: (date) => dayLabel(date, true) }),
      eventContent({ event }) {
        const tile = tileOf.get(String(event.extendedProps.tile));
        if (!tile) return "";
        if (!("entry" in tile)) return nodes(<MoreChip {...tile} server={latest.current.server} />);
        const draggedMs =
          event.display === "preview" ? wallOfDate(event.start) - readWall(wallText(tile.start)) : 0;
        return nodes(
          <Chip entry={tile.entry} server={latest.current.server} wall={tile.entry.wall + draggedMs} />,
        );
      },
      eventClick({ event, jsEvent }) {
        // Or else Enter would go on to press the first button of the dialog that it opens.
        jsEvent.preventDefault();
        const tile = tileOf.get(event.id);
        if (tile && "entry" in tile) latest.current.onOpen(tile.entry);
        else if (tile) latest.current.onDay(Math.floor(tile.start / DAY_MS));
      },
      dateClick({ dateStr, allDay }) {
        const wall = readWall(dateStr);
        // The library calls this as a finger lifts. The click that follows would land in a dialog that opened now.
        onClick = () => latest.current.onSlot(Math.floor(wall / DAY_MS), allDay ? undefined : wall);
      },
      dragConstraint: ({ event }) => !event.allDay && wallOfDate(event.start) >= today(zone) * DAY_MS,
      async eventDrop({ event, delta, revert }) {
        const tile = tileOf.get(event.id);
        if (!tile || !("entry" in tile) || !canMove(tile.entry)) return revert();
        const to = tile.entry.wall + delta.days * DAY_MS + delta.seconds * SECOND_MS;
        if (!(await latest.current.onDrop(tile.entry, to))) revert();
      },
    });
    calendar.current = instance;
    drawn.current = "";

    const mutations = new MutationObserver(() => dropTableRoles(root));
    mutations.observe(root, { childList: true, subtree: true });
    const sizes = new ResizeObserver(() => setHeight(root.clientHeight));
    sizes.observe(root);
    setHeight(root.clientHeight);
    dropTableRoles(root);
    return () => {
      listening.abort();
      mutations.disconnect();
      sizes.disconnect();
      void destroyCalendar(instance);
    };
  }, [view, zone, range.first]);

  useLayoutEffect(() => {
    const events = tiles.map((tile): Calendar.EventInput => {
      const id = "entry" in tile ? tile.entry.key : `more:${tile.start}`;
      tileOf.set(id, tile);
      const start = wallText(tile.start);
      const slots = "entry" in tile && tile.tall ? 2 : 1;
      const end = view === "week" && !tile.allDay ? wallText(tile.start + slots * SLOT_MS) : `${start}:01`;
      const startEditable = "entry" in tile && canMove(tile.entry);
      return {
        id,
        start,
        end,
        allDay: tile.allDay ?? false,
        startEditable,
        classNames: slots > 1 ? ["tall"] : [],
        extendedProps: { tile: id },
      };
    });
    // The library builds every element anew, which could swallow a click, so it is spared a refresh that brings no news.
    const looks = JSON.stringify(tiles.map(lookOf));
    if (looks === drawn.current) return;
    drawn.current = looks;
    calendar.current?.setOption("events", events);
  }, [tiles, zone, range.first]);

  // Once for each week, when its posts have come: a later refresh must not scroll it away from the reader.
  const hasPosts = tiles.length > 0;
  useLayoutEffect(() => {
    const shownMs = ((holder.current?.clientHeight ?? 0) / PX.slot - HEAD_SLOTS) * SLOT_MS;
    if (view === "week") calendar.current?.setOption("scrollTime", busiestFrom(tiles, shownMs) / SECOND_MS);
  }, [hasPosts, view, zone, range.first]);

  return <div class={`grid ${view}`} ref={holder} />;
}
