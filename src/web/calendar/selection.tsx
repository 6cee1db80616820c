// Choosing many posts, and the bar that acts on them.

import { createContext, type VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import { plural } from "../../base/text.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";
import { messageOf, request } from "../client/http.ts";
import { useApp } from "../shell/context.ts";
import { useKeys } from "../shell/keys.ts";
import { Button, DateInput } from "../ui/controls.tsx";
import { type Entry, filterOf, postEntries } from "./entries.ts";
import { ManyButtons } from "./many.tsx";

/** A whole announcement, or one of its posts. A day's posts that are shown as one are named by their date. */
export interface Choice {
  id: number;
  at?: string;
  day?: Day;
}

export interface Selection {
  picks: Choice[];
  has(pick: Choice | undefined): boolean;
  /** Takes them all or, if it has them all, lets them go. */
  toggle(picks: Choice[]): void;
  addDays(first: Day, last: Day): void;
  /** With `extend`, all days from the one before are taken. */
  toggleDay(day: Day, entries: Entry[], extend: boolean): void;
  end(): void;
}

/** Undefined while nothing is being selected. */
export const Selecting = createContext<Selection | undefined>(undefined);

/** Undefined for what cannot be changed any more. */
export function pickOf(entry: Entry): Choice | undefined {
  if ("event" in entry || !["scheduled", "paused"].includes(entry.post.status)) return undefined;
  return { id: entry.of.id, at: entry.post.folded ? isoDate(entry.day) : entry.post.at, day: entry.day };
}

function keyOf({ id, at }: Choice): string {
  return `${id} ${at}`;
}

/** `unticked` are the channels that are not shown, whose posts a range does not take. */
export function useSelection(unticked: string[]): [Selection | undefined, () => void] {
  const app = useApp();
  const [chosen, setChosen] = useState<Map<string, Choice>>();
  const anchor = useRef<Day>(undefined);
  const start = (): void => setChosen(new Map());
  const end = (): void => setChosen(undefined);
  useKeys({ s: chosen ? end : start, Escape: chosen && end });
  if (!chosen) return [undefined, start];

  const has = (pick: Choice | undefined): boolean => pick !== undefined && chosen.has(keyOf(pick));
  const picksIn = (entries: Entry[]): Choice[] =>
    entries.flatMap((each) => (unticked.includes(filterOf(each)) ? [] : (pickOf(each) ?? [])));
  function set(picks: Choice[], isOn: boolean): void {
    setChosen((last) => {
      const next = new Map(last);
      for (const pick of picks) void (isOn ? next.set(keyOf(pick), pick) : next.delete(keyOf(pick)));
      return last && next;
    });
  }
  const toggle = (picks: Choice[]): void => set(picks, !picks.every(has));
  /** The range may reach beyond what is on the screen. */
  function addDays(first: Day, last: Day): void {
    const query = {
      from: isoDate(Math.min(first, last)),
      to: isoDate(Math.max(first, last)),
      timezone: app.zone,
    };
    request("GET /agenda", { query: { ...query, fold: true, others: false, pack: true } }).then(
      (agenda) => set(picksIn(postEntries(app, agenda)), true),
      (error: unknown) => app.tell({ text: messageOf(error), isFault: true }),
    );
  }
  function toggleDay(day: Day, entries: Entry[], extend: boolean): void {
    if (extend && anchor.current !== undefined) addDays(anchor.current, day);
    else toggle(picksIn(entries.filter((each) => each.day === day)));
    anchor.current = day;
  }
  return [{ picks: [...chosen.values()], has, toggle, addDays, toggleDay, end }, start];
}

export function SelectionBar({ selection: { picks, addDays, end } }: { selection: Selection }): VNode {
  const [[first, last], setRange] = useState<[string, string]>(["", ""]);
  const ids = new Set(picks.map(({ id }) => id));
  const posts = picks.filter(({ at }) => at).length;
  return (
    <section class="selecting" aria-label="Selection">
      <p aria-live="polite">
        {picks.length === 0
          ? "Click posts or days. Shift-click takes a range."
          : `${posts > 0 ? `${plural(posts, "post")} of ` : ""}${plural(ids.size, "announcement")}`}
      </p>
      <div class="buttons">
        <DateInput
          type="date"
          aria-label="Select from"
          value={first}
          onChange={(day) => setRange([day, last])}
        />
        <DateInput
          type="date"
          aria-label="Select to"
          value={last}
          onChange={(day) => setRange([first, day])}
        />
        <Button
          disabled={!first}
          onClick={() => addDays(Date.parse(first) / DAY_MS, Date.parse(last || first) / DAY_MS)}
        >
          Add these days
        </Button>
      </div>
      <div class="buttons">
        <ManyButtons picks={picks} onDone={end} />
        <Button look="quiet" onClick={end}>
          Done
        </Button>
      </div>
    </section>
  );
}
