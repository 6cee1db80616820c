import { render, type VNode } from "preact";
import { Around } from "../../../src/web/renderer/surroundings.ts";
import type { View } from "../web/wire.ts";
import { part } from "./dom.ts";
import { surroundingsOf } from "./surroundings.ts";

/** How far from the bottom still counts as following the newest. */
const FOLLOWING_PX = 80;

const scroller = part("scroller", HTMLElement);
const timeline = part("timeline", HTMLElement);
let following = true;

scroller.onscroll = () => {
  following = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < FOLLOWING_PX;
};
// Pictures take their height only once they have loaded.
new ResizeObserver(() => following && followNewest()).observe(timeline);

export function followNewest(): void {
  following = true;
  scroller.scrollTop = scroller.scrollHeight;
}

export function showItems(view: View, items: VNode[]): void {
  render(<Around.Provider value={surroundingsOf(view)}>{items}</Around.Provider>, timeline);
  if (following) followNewest();
}
