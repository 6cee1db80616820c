import { useEffect, useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";

const VIEWS = ["month", "week", "list", "templates"] as const;

export const PHONE = matchMedia("(width < 760px)");

/** What the page shows. It is kept in the address, for Back and for bookmarks. */
export interface Place {
  view: (typeof VIEWS)[number];
  /** Undefined is today. */
  day: Day | undefined;
}

export type Go = (change: Partial<Place>) => void;

export function firstView(): Place["view"] {
  return PHONE.matches ? "list" : "month";
}

function readPlace(): Place {
  const query = new URLSearchParams(location.search);
  const date = query.get("date") ?? "";
  const day = /^2\d{3}-\d\d-\d\d$/.test(date) ? Date.parse(date) / DAY_MS : Number.NaN;
  return {
    view: VIEWS.find((view) => view === query.get("view")) ?? firstView(),
    day: Number.isNaN(day) ? undefined : day,
  };
}

export function usePlace(): [Place, Go] {
  const [place, setPlace] = useState(readPlace);
  useEffect(() => {
    const follow = (): void => setPlace(readPlace());
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  function go(change: Partial<Place>): void {
    const next = { ...place, ...change };
    const query = new URLSearchParams(location.search);
    query.set("view", next.view);
    if (next.day === undefined) query.delete("date");
    else query.set("date", isoDate(next.day));
    history.pushState(null, "", `?${query}`);
    setPlace(next);
  }
  return [place, go];
}
