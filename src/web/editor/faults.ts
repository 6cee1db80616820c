// Finds the field that a refusal is about.
import { createContext, type RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Refusal } from "../../base/refusal.ts";
import { inWords } from "../../message/part-names.ts";
import { ApiError, messageOf } from "../client/http.ts";

export interface Fault {
  /** The `name` of the field, as `embeds[0].title`. Undefined if the form has none for it. */
  name: string | undefined;
  text: string;
}

export const ShownFault = createContext<Fault | undefined>(undefined);

function faultOf(error: unknown): Fault {
  if (error instanceof Refusal) return { name: error.field, text: inWords(error) };
  const field = error instanceof ApiError ? error.field?.replace("scheduled_at", "when") : undefined;
  const name = field?.replace(/^message_content\.?/, "").replace(/\.(\d+)/g, "[$1]");
  return { name, text: inWords(new Refusal(messageOf(error), { field: name })) };
}

/** `embeds[0].fields` has no field of its own, but `embeds[0]` has. */
function nearest(form: Element | null, name = ""): HTMLElement | undefined {
  const found = form?.querySelector<HTMLElement>(`[data-field="${CSS.escape(name)}"]`);
  const parent = name.replace(/(\.\w+|\[\d+\])$/, "");
  return found ?? (parent === name ? undefined : nearest(form, parent));
}

/** Places `error` in the form, and goes to it after each attempt to save. */
export function useFault(
  form: RefObject<HTMLFormElement | null>,
  error: unknown,
  attempt: number,
): Fault | undefined {
  const [placed, setPlaced] = useState<Fault>();
  const fault = error === undefined ? undefined : faultOf(error);
  useLayoutEffect(() => {
    setPlaced(fault && { ...fault, name: nearest(form.current, fault.name)?.dataset.field });
  }, [fault?.name, fault?.text]);
  useLayoutEffect(() => {
    const field = fault && nearest(form.current, fault.name);
    if (!field) return;
    for (let fold = field.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
      fold.open = true;
    field.querySelector<HTMLElement>("input, textarea, select")?.focus({ preventScroll: true });
    field.scrollIntoView({ block: "center" });
  }, [attempt]);
  return placed;
}
