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

/** For the keyboard, which has no right click. */
export function menuAtButton(view: View, messageId: string, button: HTMLElement): void {
  const { right, bottom } = button.getBoundingClientRect();
  open(view, messageId, right, bottom);
}

export function menuAtPointer(view: View, messageId: string, event: MouseEvent): void {
  event.preventDefault();
  const show = (): void => open(view, messageId, event.clientX, event.clientY);
  // Where the button is still down, its release would count as a click outside and close the menu.
  if (event.buttons) addEventListener("pointerup", show, { once: true });
  else show();
}
