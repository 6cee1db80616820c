/** A modal of the bot's. */
import { type Component, ComponentType, leaves, type Modal } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { send, type Upload } from "./connection.ts";
import { el, fill, part } from "./dom.ts";
import { markdown } from "./markdown.ts";
import { select, valuesOf } from "./select.ts";

const PARAGRAPH_STYLE = 2;

const dialog = part("form", HTMLDialogElement);

function control(view: View, input: Component): HTMLElement {
  const common = { name: input.custom_id ?? "", required: input.required ?? true };
  if (input.type === ComponentType.fileUpload) {
    return el("input", { ...common, type: "file", multiple: (input.max_values ?? 1) > 1 });
  }
  if (input.type !== ComponentType.textInput) return select(view, input);
  const text = { ...common, value: input.value ?? "", placeholder: input.placeholder ?? "" };
  const box = input.style === PARAGRAPH_STYLE ? el("textarea", { ...text, rows: 4 }) : el("input", text);
  if (input.max_length) box.maxLength = input.max_length;
  return box;
}

function field(view: View, outer: Component): HTMLElement {
  const [input = outer] = leaves([outer]);
  if (!input.custom_id) return el("div", "text", markdown(view, input.content));
  const box = control(view, input);
  box.id = `field-${input.custom_id}`;
  const label = outer.label ?? input.label;
  return el(
    "div",
    "field",
    el("label", { htmlFor: box.id, className: input.required === false ? "" : "required" }, label),
    outer.description && el("div", "subtext", outer.description),
    box,
  );
}

function uploadsOf(form: HTMLFormElement): Upload[] {
  const inputs = [...form.querySelectorAll("input")];
  return inputs.flatMap(({ name, files }) => [...(files ?? [])].map((file): Upload => [name, file]));
}

export function openForm(view: View, formId: string, { title, components }: Modal): void {
  const names = leaves(components).flatMap(({ custom_id }) => custom_id ?? []);
  const complaint = el("span", { className: "error", role: "alert" });
  const cancel = el(
    "button",
    { type: "button", className: "button", onclick: () => dialog.close() },
    "Cancel",
  );
  const submit = el("button", "button primary", "Submit");
  const form = el(
    "form",
    "",
    el("h2", { id: "form-title" }, title),
    el("div", "stack", ...components.map((each) => field(view, each))),
    el("footer", "row", complaint, cancel, submit),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    const answers = Object.fromEntries(names.map((name) => [name, valuesOf(form, name)]));
    const { error } = await send({ kind: "submit", formId, answers }, uploadsOf(form));
    submit.disabled = false;
    if (error) fill(complaint, error);
    else dialog.close();
  };
  fill(dialog, form);
  dialog.showModal();
}
