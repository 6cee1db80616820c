// One template: its settings, and its messages in the order in which they are posted.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { summarize } from "../../message/summary.ts";
import { useLoad, useTask } from "../client/hooks.ts";
import type { BodyOf } from "../client/http.ts";
import { messageOf, request } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { newDraft } from "../editor/draft.ts";
import { adoptEntryDrafts } from "../editor/kept.ts";
import { templateMessage } from "../editor/message.ts";
import { withNames } from "../editor/names.ts";
import { PostEditor } from "../editor/post-editor.tsx";
import { DAILY } from "../editor/repeats.ts";
import { useApp } from "../shell/context.ts";
import { Button, Check, IconButton, Note } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { EntryEditor } from "./entry-editor.tsx";
import { PasteQuestion } from "./paste.tsx";

const SUMMARY_CHARACTERS = 200;

function Entries({
  template,
  onOrder,
}: {
  template: TemplateJson;
  onOrder(from: number, to: number): Promise<void>;
}): VNode {
  const { server, show, refresh } = useApp();
  const [drag, setDrag] = useState<{ from: number; to: number }>();
  const { id, revision, messages } = template;

  async function step(from: number, to: number, way: string): Promise<void> {
    await onOrder(from, to);
    document.querySelector<HTMLElement>(`[aria-label="Move message ${to + 1} ${way}"]`)?.focus();
  }
  function askToRemove(number: number, summary: string): void {
    const act = (): Promise<void> =>
      request("DELETE /templates/:id/entries/:entry", {
        at: [id, template.message_ids[number - 1] ?? 0],
        revision,
      }).then(refresh);
    show(
      <Question title={`Remove message ${number}?`} answers={[{ label: "Remove", danger: true, act }]}>
        <p>{summary}</p>
      </Question>,
    );
  }

  return (
    <ol class="entries rotation">
      {messages.map((_, index) => {
        const { message } = withNames(server, templateMessage(template, index));
        const summary = summarize(message, SUMMARY_CHARACTERS);
        const mark = drag?.to === index && drag.from !== index && (drag.from > index ? "above" : "below");
        return (
          <li
            class={mark || undefined}
            draggable
            onDragStart={() => setDrag({ from: index, to: index })}
            onDragOver={(event) => {
              if (!drag) return;
              event.preventDefault();
              if (drag.to !== index) setDrag({ ...drag, to: index });
            }}
            onDrop={() => drag && drag.from !== index && onOrder(drag.from, index)}
            onDragEnd={() => setDrag(undefined)}
          >
            <Icon name="grip" />
            <button
              type="button"
              class="text"
              onClick={() => show(<EntryEditor template={template} index={index} />)}
            >
              <small>{index + 1}</small>
              <span class="cut">{summary}</span>
              {message.embeds.length > 0 && <Icon name="embed" />}
              {message.poll && <Icon name="poll" />}
              {message.files.length > 0 && <Icon name="clip" />}
            </button>
            <IconButton
              icon="up"
              label={`Move message ${index + 1} up`}
              disabled={index === 0}
              onClick={() => step(index, index - 1, "up")}
            />
            <IconButton
              icon="down"
              label={`Move message ${index + 1} down`}
              disabled={index === messages.length - 1}
              onClick={() => step(index, index + 1, "down")}
            />
            <IconButton
              icon="trash"
              label={`Remove message ${index + 1}`}
              onClick={() => askToRemove(index + 1, summary)}
            />
          </li>
        );
      })}
    </ol>
  );
}

export function Template({ id }: { id: number }): VNode {
  const app = useApp();
  const { version, show, refresh } = app;
  const at = [id];
  const loaded = useLoad(
    () => request("GET /templates/:id", { at }).then((read) => adoptEntryDrafts(app.server, read)),
    [id, version],
  );
  const [saved, setSaved] = useState<TemplateJson>();
  const task = useTask();
  // A change is answered with the template, which is sooner than it is loaded again.
  const template = saved && saved.revision > (loaded.value?.revision ?? 0) ? saved : loaded.value;
  if (!template) return <Note text={loaded.error ? messageOf(loaded.error) : undefined} />;
  const { name, shuffle, messages, revision } = template;

  const patch = (body: BodyOf<"PATCH /templates/:id">): Promise<void> =>
    task.run(async () => {
      setSaved(await request("PATCH /templates/:id", { at, body, revision }).finally(refresh));
      // This also takes away the Undo of an earlier change, which would seem to be for this one.
      app.tell({ text: "The template is saved." });
    });
  function reorder(from: number, to: number): Promise<void> {
    const numbers = messages.map((_, index) => index + 1);
    return patch({ order: numbers.toSpliced(from, 1).toSpliced(to, 0, from + 1) });
  }
  const remove = (
    <Question
      title={`Delete “${name}”?`}
      answers={[
        { label: "Delete", danger: true, act: () => request("DELETE /templates/:id", { at }).then(refresh) },
      ]}
    >
      <p>Announcements that use it go on posting from it, but it can no longer be changed.</p>
    </Question>
  );

  return (
    <section class="template" aria-label={name}>
      <header>
        <input
          type="text"
          class="title"
          aria-label="Name of the template"
          key={name}
          defaultValue={name}
          onChange={(event) => patch({ name: event.currentTarget.value })}
        />
        <Button
          icon="calendar"
          onClick={() =>
            show(
              <PostEditor
                first={{
                  ...newDraft(app, undefined, undefined, DAILY),
                  templateId: id,
                  source: `template:${id}`,
                }}
              />,
            )
          }
        >
          Schedule it
        </Button>
        <IconButton icon="trash" label="Delete the template" onClick={() => show(remove)} />
      </header>
      <div class="settings">
        <small>{plural(messages.length, "message")}</small>
        <Check checked={shuffle} onChange={(checked) => patch({ shuffle: checked })}>
          Shuffle
        </Check>
        <Check checked={template.open} onChange={(open) => patch({ open })}>
          Open to <code>/random</code>
        </Check>
      </div>
      <Note text={task.error} />
      {messages.length > 0 && <Entries template={template} onOrder={reorder} />}
      <div class="buttons">
        <Button icon="plus" onClick={() => show(<EntryEditor template={template} />)}>
          Write a message
        </Button>
        <Button icon="copy" onClick={() => show(<PasteQuestion template={template} />)}>
          Paste a list
        </Button>
      </div>
    </section>
  );
}
