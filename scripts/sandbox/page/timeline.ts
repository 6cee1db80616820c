import { part } from "./dom.ts";

/** How far from the bottom still counts as following the newest. */
const FOLLOWING_PX = 80;

const scroller = part("scroller", HTMLElement);
const timeline = part("timeline", HTMLElement);
let built = new Map<string, HTMLElement>();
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

/** An item that has not changed keeps its element, and with that its focus and its selection. */
export function showItems<Item>(items: Item[], build: (item: Item) => HTMLElement): void {
  const before = built;
  built = new Map(
    items.map((item) => {
      const key = JSON.stringify(item);
      return [key, before.get(key) ?? build(item)];
    }),
  );
  for (const [key, element] of before) if (!built.has(key)) element.remove();
  for (const [index, element] of [...built.values()].entries()) {
    const present = timeline.children.item(index);
    if (present !== element) timeline.insertBefore(element, present);
  }
  if (following) followNewest();
}
