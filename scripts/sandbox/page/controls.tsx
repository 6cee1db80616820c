import type { VNode } from "preact";
import { type Component, ComponentType } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { act } from "./act.ts";
import { Select, valuesOf } from "./select.tsx";

/** By Discord's number for the style. */
const BUTTON_LOOKS: Record<number, string> = { 1: "primary", 3: "success", 4: "danger" };

interface Props {
  view: View;
  messageId: string;
  component: Component;
}

/** A button or select of the bot's. */
export function Control({ view, messageId, component }: Props): VNode {
  const { type, style = 0, emoji, label, disabled } = component;
  const customId = component.custom_id ?? "";
  if (type !== ComponentType.button) {
    return (
      <form
        key={JSON.stringify(component)}
        onChange={({ currentTarget }) =>
          act(view, { kind: "choose", messageId, customId, values: valuesOf(currentTarget, customId) })
        }
      >
        <Select view={view} component={component} />
      </form>
    );
  }
  return (
    <button
      type="button"
      class={`button ${BUTTON_LOOKS[style] ?? ""}`}
      disabled={Boolean(disabled)}
      onClick={() => act(view, { kind: "click", messageId, customId })}
    >
      {[emoji?.name, label].filter(Boolean).join(" ")}
    </button>
  );
}
