import { type Component, ComponentType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { el } from "./dom.ts";
import { channelNames, type Named, roleNames, userNames } from "./names.ts";

function offered(view: View, { type, options = [], channel_types }: Component): Named[] {
  switch (type) {
    case ComponentType.channelSelect:
      return channelNames(view, channel_types);
    case ComponentType.roleSelect:
      return roleNames(view);
    case ComponentType.userSelect:
      return userNames(view);
    case ComponentType.mentionableSelect:
      return [...roleNames(view), ...userNames(view)];
    default:
      return options.map(({ label, value }) => ({ id: value, name: label }));
  }
}

/** A menu, or checkboxes where several can be chosen. It belongs in a form, which gives its values. */
export function select(view: View, component: Component): HTMLElement {
  const { options, default_values, max_values, required, disabled } = component;
  const name = component.custom_id ?? "";
  const placeholder = component.placeholder ?? "Make a selection";
  const isChosen = (id: string): boolean =>
    Boolean(
      default_values?.some((each) => each.id === id) || options?.find(({ value }) => value === id)?.default,
    );
  const items = offered(view, component);

  if ((max_values ?? 1) > 1) {
    const boxes = items.map(({ id, name: label }) =>
      el("label", "", el("input", { type: "checkbox", name, value: id, checked: isChosen(id) }), label),
    );
    return el("fieldset", { className: "boxes", disabled: Boolean(disabled) }, ...boxes);
  }
  return el(
    "select",
    { name, title: placeholder, required: required ?? true, disabled: Boolean(disabled) },
    el("option", { value: "", hidden: required ?? true }, placeholder),
    ...items.map(({ id, name: label }) => el("option", { value: id, defaultSelected: isChosen(id) }, label)),
  );
}

/** What is typed or chosen under a name, without the blank of a placeholder. */
export function valuesOf(form: HTMLFormElement, name: string): string[] {
  return new FormData(form).getAll(name).flatMap((value) => (typeof value === "string" && value) || []);
}
