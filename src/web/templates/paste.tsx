import type { VNode } from "preact";
import { plural } from "../../base/text.ts";
import { writeMessageJson } from "../../message/json.ts";
import { request } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { type Draft, draftAbout, newDraft } from "../drafts/store.ts";
import { Overtaken, useDraft } from "../drafts/use-draft.ts";
import { readPasted } from "../editor/json-form.tsx";
import { DraftNotes } from "../editor/workbench.tsx";
import type { App } from "../shell/context.ts";
import { Note } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";

/** An editor's JSON holds whole messages. Any other text is a list, for the API to read. */
const HOLDS_MESSAGES = /^\s*[[{].*"(?:content|embeds|components)"\s*:/s;

export interface ListWork {
  /** The template to add to. With none it makes a new one. */
  of: Pick<TemplateJson, "id" | "name"> | undefined;
  name: string;
  text: string;
}

export function listLabel({ of, name }: ListWork): string {
  return of ? `A list for ${of.name}` : `New template ${name}`;
}

export function pasteList({ show }: App, template?: TemplateJson, onSaved?: (id: number) => void): void {
  const work = { of: template && { id: template.id, name: template.name }, name: "", text: "" };
  const first = template ? draftAbout("list", String(template.id), work) : newDraft("list", work);
  show(<PasteQuestion first={first} onSaved={onSaved} />);
}

interface Props {
  first: Draft<"list">;
  onSaved?: ((id: number) => void) | undefined;
}

export function PasteQuestion({ first, onSaved }: Props): VNode {
  const open = useDraft(first, {
    label: listLabel,
    about: ({ of }) => of && String(of.id),
    async write({ value: { of, name, text }, key }) {
      const readings = HOLDS_MESSAGES.test(text) ? readPasted(text) : [];
      const body =
        readings.length > 0
          ? { messages: readings.map(({ message }) => writeMessageJson(message)) }
          : { list: text };
      const saved = await (of
        ? request("POST /templates/:id/messages", { at: [of.id], body, key })
        : request("POST /templates", { body: { name, ...body }, key }));
      onSaved?.(saved.id);
      const warnings = new Set([...readings.flatMap((each) => each.warnings), ...(saved.warnings ?? [])]);
      return {
        text: `“${saved.name}” has ${plural(saved.message_count, "message")}.`,
        warnings: [...warnings],
      };
    },
    // What an earlier try has added is left out of the next as a duplicate.
    async reread({ of }, done) {
      const found = done ?? of;
      const { id, name } = found
        ? await request("GET /templates/:id", { at: [found.id] })
        : { id: 0, name: "" };
      return found && { value: { of: { id, name }, name: "", text: "" }, revision: done?.revision ?? 0 };
    },
    anew: (work) => ({ ...work, of: undefined }),
  });
  const { value, news } = open.draft;
  const { of: template, name, text } = value;
  async function save(): Promise<false> {
    await open.save().catch((error: unknown) => {
      if (!(error instanceof Overtaken)) throw error;
    });
    return false;
  }

  return (
    <Question
      title={template ? `Add to “${template.name}”` : "New template"}
      answers={[{ label: template ? "Add" : "Create", act: save }]}
      sticky
    >
      <DraftNotes open={open} />
      <Note
        kind="warning"
        text={
          news === "arrived"
            ? "An earlier try had got through. Lines that you have changed since will be added beside the old ones."
            : news && "That template has been deleted meanwhile. Give the list a name to make a new one."
        }
      />
      {!template && (
        <label class="field">
          <span class="label">Name</span>
          <input
            type="text"
            required
            autofocus
            value={name}
            placeholder="Question of the day"
            onInput={({ currentTarget: { value } }) => open.set({ name: value })}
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
          onInput={({ currentTarget: { value } }) => open.set({ text: value })}
        />
      </label>
      <Note
        kind="info"
        text="A column copied from a spreadsheet will do, and so will JSON from Discohook. Embeds and files can be added afterwards."
      />
    </Question>
  );
}
