/** A modal of the bot's. */
import { render, type VNode } from "preact";
import { useState } from "preact/hooks";
import { Markdown } from "../../../src/web/renderer/markdown.tsx";
import { Around } from "../../../src/web/renderer/surroundings.ts";
import { type Component, ComponentType, leaves, type Modal } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { send, type Upload } from "./connection.ts";
import { part } from "./dom.ts";
import { Select, valuesOf } from "./select.tsx";
import { surroundingsOf } from "./surroundings.ts";

const PARAGRAPH_STYLE = 2;

const dialog = part("form", HTMLDialogElement);

function Input({ view, input, id }: { view: View; input: Component; id: string }): VNode {
  const common = { id, name: input.custom_id ?? "", required: input.required ?? true };
  if (input.type === ComponentType.fileUpload)
    return <input {...common} type="file" multiple={(input.max_values ?? 1) > 1} />;
  if (input.type !== ComponentType.textInput) return <Select view={view} component={input} id={id} />;
  const text = {
    ...common,
    defaultValue: input.value ?? "",
    placeholder: input.placeholder ?? "",
    maxLength: input.max_length ?? undefined,
  };
  return input.style === PARAGRAPH_STYLE ? <textarea {...text} rows={4} /> : <input {...text} />;
}

function Field({ view, outer }: { view: View; outer: Component }): VNode {
  const [input = outer] = leaves([outer]);
  const id = `field-${input.custom_id}`;
  if (!input.custom_id) return <Markdown class="markdown" text={input.content} />;
  return (
    <div class="field">
      <label for={id} class={input.required === false ? "" : "required"}>
        {outer.label ?? input.label}
      </label>
      {outer.description && <div class="subtext">{outer.description}</div>}
      <Input view={view} input={input} id={id} />
    </div>
  );
}

function uploadsOf(form: HTMLFormElement): Upload[] {
  const inputs = [...form.querySelectorAll("input")];
  return inputs.flatMap(({ name, files }) => [...(files ?? [])].map((file): Upload => [name, file]));
}

function Form({ view, formId, modal }: { view: View; formId: string; modal: Modal }): VNode {
  const [state, setState] = useState<{ sending?: true; error?: string }>({});

  async function submit(form: HTMLFormElement): Promise<void> {
    const names = leaves(modal.components).flatMap(({ custom_id }) => custom_id ?? []);
    const answers = Object.fromEntries(names.map((name) => [name, valuesOf(form, name)]));
    setState({ sending: true });
    const { error } = await send({ kind: "submit", formId, answers }, uploadsOf(form));
    if (error) setState({ error });
    else dialog.close();
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void submit(event.currentTarget);
      }}
    >
      <h2 id="form-title">{modal.title}</h2>
      <div class="stack">
        {modal.components.map((outer) => (
          <Field view={view} outer={outer} />
        ))}
      </div>
      <footer class="row">
        <span class="error" role="alert">
          {state.error}
        </span>
        <button type="button" class="button" onClick={() => dialog.close()}>
          Cancel
        </button>
        <button type="submit" class="button primary" disabled={state.sending}>
          Submit
        </button>
      </footer>
    </form>
  );
}

export function openForm(view: View, formId: string, modal: Modal): void {
  render(
    <Around.Provider value={surroundingsOf(view)}>
      <Form key={formId} view={view} formId={formId} modal={modal} />
    </Around.Provider>,
    dialog,
  );
  dialog.showModal();
}
