import type { VNode } from "preact";
import { plural } from "../../base/text.ts";
import { writeMessageJson } from "../../message/json.ts";
import { request } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { readPasted } from "../editor/json-form.tsx";
import { useKept } from "../editor/kept.ts";
import { useApp } from "../shell/context.ts";
import { Note } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";

/** An editor's JSON holds whole messages. Any other text is a list, for the API to read. */
const HOLDS_MESSAGES = /^\s*[[{].*"(?:content|embeds|components)"\s*:/s;

/** With no template it makes a new one. */
export function PasteQuestion({
  template,
  onSaved,
}: {
  template?: TemplateJson;
  onSaved?(id: number): void;
}): VNode {
  const { refresh, tell } = useApp();
  const kept = useKept(`list:${template?.id}`, { name: "", text: "" });
  const { name, text } = kept.value;

  async function save(): Promise<void> {
    const readings = HOLDS_MESSAGES.test(text) ? readPasted(text) : [];
    const body =
      readings.length > 0
        ? { messages: readings.map(({ message }) => writeMessageJson(message)) }
        : { list: text };
    const saved = await (template
      ? request("POST /templates/:id/messages", { at: [template.id], body })
      : request("POST /templates", { body: { name, ...body } }));
    kept.forget();
    refresh();
    onSaved?.(saved.id);
    const warnings = new Set([...readings.flatMap((each) => each.warnings), ...(saved.warnings ?? [])]);
    tell({ text: `“${saved.name}” has ${plural(saved.message_count, "message")}.`, warnings: [...warnings] });
  }

  return (
    <Question
      title={template ? `Add to “${template.name}”` : "New template"}
      answers={[{ label: template ? "Add" : "Create", act: save }]}
    >
      {!template && (
        <label class="field">
          <span class="label">Name</span>
          <input
            type="text"
            required
            autofocus
            value={name}
            placeholder="Question of the day"
            onInput={({ currentTarget: { value } }) => kept.set((last) => ({ ...last, name: value }))}
          />
        </label>
      )}
      <label class="field">
        <span class="label">Messages, one a line</span>
        <textarea
          rows={8}
          style={{ "--rows": 8 }}
          required
          autofocus={Boolean(template)}
          value={text}
          onInput={({ currentTarget: { value } }) => kept.set((last) => ({ ...last, text: value }))}
        />
      </label>
      <Note
        kind="info"
        text="A column copied from a spreadsheet will do, and so will JSON from Discohook. Embeds and files can be added afterwards."
      />
    </Question>
  );
}
