import type { VNode } from "preact";
import { type Component, ComponentType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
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
export function Select({ view, component, id }: { view: View; component: Component; id?: string }): VNode {
  const { options, default_values, max_values, required, disabled } = component;
  const name = component.custom_id ?? "";
  const placeholder = component.placeholder ?? "Make a selection";
  const isChosen = (item: Named): boolean =>
    Boolean(
      default_values?.some((each) => each.id === item.id) ||
        options?.find(({ value }) => value === item.id)?.default,
    );
  const items = offered(view, component);

  if ((max_values ?? 1) > 1) {
    return (
      <fieldset id={id} class="boxes" disabled={Boolean(disabled)}>
        {items.map((item) => (
          <label>
            <input type="checkbox" name={name} value={item.id} defaultChecked={isChosen(item)} />
            {item.name}
          </label>
        ))}
      </fieldset>
    );
  }
  return (
    <select id={id} name={name} title={placeholder} required={required ?? true} disabled={Boolean(disabled)}>
      <option value="" hidden={required ?? true}>
        {placeholder}
      </option>
      {items.map((item) => (
        <option value={item.id} selected={isChosen(item)}>
          {item.name}
        </option>
      ))}
    </select>
  );
}

/** What is typed or chosen under a name, without the blank of a placeholder. */
export function valuesOf(form: HTMLFormElement, name: string): string[] {
  return new FormData(form).getAll(name).flatMap((value) => (typeof value === "string" && value) || []);
}
