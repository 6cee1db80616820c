/** A message's buttons and selects. */
import { type Component, ComponentType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { act } from "./act.ts";
import { el } from "./dom.ts";
import { link } from "./links.ts";
import { select, valuesOf } from "./select.ts";

/** By Discord's number for the style. */
const BUTTON_LOOKS: Record<number, string> = { 1: "primary", 3: "success", 4: "danger" };

function control(view: View, messageId: string, component: Component): HTMLElement {
  const { type, style = 0, url, emoji, label, disabled } = component;
  const customId = component.custom_id ?? "";
  if (type !== ComponentType.button) {
    const form = el("form", "", select(view, component));
    form.onchange = () =>
      act(view, { kind: "choose", messageId, customId, values: valuesOf(form, customId) });
    return form;
  }
  const text = [emoji?.name, label].filter(Boolean).join(" ");
  if (url) return link(url, "button outward", text);
  const button = el("button", `button ${BUTTON_LOOKS[style] ?? ""}`, text);
  button.id = `${messageId}-${text}`;
  button.disabled = Boolean(disabled);
  button.onclick = () => act(view, { kind: "click", messageId, customId });
  return button;
}

export function controlRow(view: View, messageId: string, { components = [] }: Component): HTMLElement {
  return el("div", "row", ...components.map((each) => control(view, messageId, each)));
}
