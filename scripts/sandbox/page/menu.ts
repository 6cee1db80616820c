import { CommandType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { act } from "./act.ts";
import { el, fill, part } from "./dom.ts";

const menu = part("menu", HTMLElement);

function open(view: View, messageId: string, x: number, y: number): void {
  const items = view.commands
    .filter(({ type }) => type === CommandType.message)
    .map(({ name }) => el("button", { onclick: () => act(view, { kind: "menu", messageId, name }) }, name));
  fill(menu, el("div", "caption", items.length > 0 ? "Apps" : "No apps for you here"), ...items);
  menu.onclick = () => menu.hidePopover();
  menu.showPopover();
  menu.style.left = `${Math.min(x, innerWidth - menu.offsetWidth)}px`;
  menu.style.top = `${Math.min(y, innerHeight - menu.offsetHeight)}px`;
  items[0]?.focus();
}

/** Gives a message its context menu, on a right click and on a button that the keyboard can reach. */
export function addMenu(view: View, messageId: string, article: HTMLElement): void {
  const more = el("button", { className: "more", ariaLabel: "Message menu" }, "⋯");
  more.onclick = () => {
    const { right, bottom } = more.getBoundingClientRect();
    open(view, messageId, right, bottom);
  };
  article.append(more);
  article.oncontextmenu = (event) => {
    event.preventDefault();
    const show = (): void => open(view, messageId, event.clientX, event.clientY);
    // Where the button is still down, its release would count as a click outside and close the menu.
    if (event.buttons) addEventListener("pointerup", show, { once: true });
    else show();
  };
}
