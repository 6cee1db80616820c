// Dragging a post to another day or hour. A finger holds it first, so that the page can still be scrolled.

import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import type { Wall } from "../shell/format.ts";
import type { PostEntry } from "./entries.ts";
import { SLOT_MS } from "./tiles.ts";

const HOLD_MS = 400;
/** A pointer that strays no further than this has not moved. */
const STILL_PX = 8;
/** This near to its edge, the week scrolls. */
const EDGE_PX = 30;

type Point = Pick<MouseEvent, "clientX" | "clientY">;

export interface Dragged {
  entry: PostEntry;
  to: Wall;
}

/** The start of the day that is there, or in the week of its half hour. */
export function wallAt({ clientX, clientY }: Point): Wall | undefined {
  const cell = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("[data-day]");
  if (!cell) return undefined;
  const { top, height } = cell.getBoundingClientRect();
  const timeMs = cell.matches(".hours") ? (Math.max(0, clientY - top) / height) * DAY_MS : 0;
  return Number(cell.dataset.day) * DAY_MS + timeMs - (timeMs % SLOT_MS);
}

/** `onDrop` gives false if the post is to go back. Otherwise it stays where it was dropped until `entries` are new. */
export function useDrag(
  root: RefObject<HTMLElement | null>,
  entries: unknown,
  earliest: Wall,
  onDrop: (entry: PostEntry, to: Wall) => Promise<boolean>,
): [Dragged | undefined, (event: PointerEvent, entry: PostEntry) => void] {
  const [dragged, setDragged] = useState<Dragged>();
  useLayoutEffect(() => setDragged(undefined), [entries]);
  // A browser lets a touch be kept from scrolling only by a listener that was there before it began.
  useLayoutEffect(() => {
    const hold = (event: Event): unknown =>
      root.current?.hasAttribute("data-dragging") && event.preventDefault();
    root.current?.addEventListener("touchmove", hold, { passive: false });
  }, []);

  function press(down: PointerEvent, entry: PostEntry): void {
    const [grid, from] = [root.current, wallAt(down)];
    if (!grid || from === undefined || down.button !== 0) return;
    const listening = new AbortController();
    const on = <Type extends keyof WindowEventMap>(
      type: Type,
      act: (event: WindowEventMap[Type]) => unknown,
    ): void => addEventListener(type, act, { signal: listening.signal });
    let to: Wall | undefined;

    function follow(point: Point): void {
      const wall = entry.wall + (wallAt(point) ?? Number.NaN) - (from ?? 0);
      to = wall >= earliest ? wall : entry.wall;
      grid?.setAttribute("data-dragging", "");
      setDragged({ entry, to });
      const { top = 0, bottom = 0 } = grid?.getBoundingClientRect() ?? {};
      const way = Number(point.clientY > bottom - EDGE_PX) - Number(point.clientY < top + 2 * EDGE_PX);
      grid?.querySelector(".scrolled")?.scrollBy(0, (way * EDGE_PX) / 2);
    }
    async function end(isDropped: boolean): Promise<void> {
      listening.abort();
      clearTimeout(timer);
      // The click that ends a drag opens nothing.
      setTimeout(() => grid?.removeAttribute("data-dragging"));
      const stays = isDropped && to !== undefined && to !== entry.wall && (await onDrop(entry, to));
      if (!stays) setDragged(undefined);
    }

    const isFinger = down.pointerType === "touch";
    const timer = isFinger ? setTimeout(follow, HOLD_MS, down) : undefined;
    on("pointermove", (event) => {
      const hasMoved = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > STILL_PX;
      if (to !== undefined || (hasMoved && !isFinger)) follow(event);
      else if (hasMoved) void end(false);
    });
    on("pointerup", () => end(true));
    on("pointercancel", () => end(false));
    on("keydown", ({ key }) => key === "Escape" && end(false));
    on("contextmenu", (event) => isFinger && event.preventDefault());
  }
  return [dragged, press];
}
