import { useLayoutEffect, useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";
import { setAddress, watchAddress } from "./history.ts";

const VIEWS = ["month", "week", "list", "templates"] as const;

export const PHONE = matchMedia("(width < 760px)");

/** What the page shows. It is kept in the address, for Back and for bookmarks. */
export interface Place {
  view: (typeof VIEWS)[number];
  /** Undefined is today. */
  day: Day | undefined;
  /** The channels whose ticks are off. */
  hidden: string[];
  search: string;
  templateId: number | undefined;
}

export type Go = (change: Partial<Place>) => void;

let lastView: Place["view"] | undefined;

/** The view that the calendar opens in. */
export function firstView(): Place["view"] {
  return lastView ?? (PHONE.matches ? "list" : "month");
}

function readPlace(): Place {
  const query = new URLSearchParams(location.search);
  const date = query.get("date") ?? "";
  const day = /^2\d{3}-\d\d-\d\d$/.test(date) ? Date.parse(date) / DAY_MS : Number.NaN;
  return {
    view: VIEWS.find((view) => view === query.get("view")) ?? firstView(),
    day: Number.isNaN(day) ? undefined : day,
    hidden: query.get("hide")?.split(".") ?? [],
    search: query.get("search") ?? "",
    templateId: Number(query.get("template")) || undefined,
  };
}

export function usePlace(): [Place, Go] {
  const [place, setPlace] = useState(readPlace);
  useLayoutEffect(() => watchAddress(() => setPlace(readPlace())), []);

  function go(change: Partial<Place>): void {
    const old = readPlace();
    if (change.view === "templates" && old.view !== "templates") lastView = old.view;
    const next = { ...old, ...change };
    const { view, day, hidden, search, templateId: template } = next;
    const query = new URLSearchParams(location.search);
    const parts = { view, date: day !== undefined && isoDate(day), hide: hidden.join("."), search, template };
    for (const [name, value] of Object.entries(parts)) {
      if (value) query.set(name, String(value));
      else query.delete(name);
    }
    setAddress(`?${query}`, !("view" in change || "day" in change));
    setPlace(next);
  }
  return [place, go];
}
