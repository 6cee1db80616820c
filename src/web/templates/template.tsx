// One template: its settings, and its messages in the order in which they are posted.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../base/text.ts";
import { summarize } from "../../message/summary.ts";
import { hasStatus, request, Status } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { isSame } from "../drafts/merge.ts";
import { newDraft } from "../drafts/store.ts";
import { templateMessage } from "../editor/message.ts";
import { withNames } from "../editor/names.ts";
import { PostEditor } from "../editor/post-editor.tsx";
import { blankPost } from "../editor/post-work.ts";
import { DAILY } from "../editor/repeats.ts";
import { useApp } from "../shell/context.ts";
import { Button, Check, Fault, IconButton } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { useTemplate } from "./changes.ts";
import { editEntry } from "./entry-editor.tsx";
import { pasteList } from "./paste.tsx";

const SUMMARY_CHARACTERS = 200;

/** It is removed only as it was shown, but a change to the template's other messages does not stand in the way. */
async function removeEntry(seen: TemplateJson, index: number): Promise<unknown> {
  const entryId = seen.message_ids[index] ?? 0;
  const remove = ({ id, revision }: TemplateJson): Promise<unknown> =>
    request("DELETE /templates/:id/entries/:entry", { at: [id, entryId], revision });
  return remove(seen).catch(async (error: unknown) => {
    const now =
      hasStatus(error, Status.overtaken) && (await request("GET /templates/:id", { at: [seen.id] }));
    const place = now ? now.message_ids.indexOf(entryId) : -1;
    if (!now || place < 0 || !isSame(templateMessage(now, place), templateMessage(seen, index))) throw error;
    return remove(now);
  });
}

function Entries({ template, onOrder }: { template: TemplateJson; onOrder(ids: number[]): void }): VNode {
  const app = useApp();
  const { server, show, refresh } = app;
  const [drag, setDrag] = useState<{ from: number; to: number }>();
  const { message_ids: ids } = template;

  function move(from: number, to: number): void {
    if (from !== to && ids[to]) onOrder(ids.toSpliced(from, 1).toSpliced(to, 0, ids[from] ?? 0));
  }
  function askToRemove(number: number, summary: string): void {
    const act = (): Promise<unknown> => removeEntry(template, number - 1).finally(refresh);
    show(
      <Question title={`Remove message ${number}?`} answers={[{ label: "Remove", danger: true, act }]}>
        <p>{summary}</p>
      </Question>,
    );
  }

  return (
    <ol class="entries rotation">
      {ids.map((entryId, index) => {
        const { message } = withNames(server, templateMessage(template, index));
        const summary = summarize(message, SUMMARY_CHARACTERS);
        const mark = drag?.to === index && drag.from !== index && (drag.from > index ? "above" : "below");
        return (
          <li
            key={entryId}
            class={mark || undefined}
            draggable
            onDragStart={() => setDrag({ from: index, to: index })}
            onDragOver={(event) => {
              if (!drag) return;
              event.preventDefault();
              if (drag.to !== index) setDrag({ ...drag, to: index });
            }}
            onDrop={() => drag && move(drag.from, index)}
            onDragEnd={() => setDrag(undefined)}
          >
            <Icon name="grip" />
            <button type="button" class="text" onClick={() => editEntry(app, template, entryId)}>
              <small>{index + 1}</small>
              <span class="cut">{summary}</span>
              {message.embeds.length > 0 && <Icon name="embed" />}
              {message.poll && <Icon name="poll" />}
              {message.files.length > 0 && <Icon name="clip" />}
            </button>
            <IconButton
              icon="up"
              label={`Move message ${index + 1} up`}
              aria-disabled={index === 0}
              onClick={() => move(index, index - 1)}
            />
            <IconButton
              icon="down"
              label={`Move message ${index + 1} down`}
              aria-disabled={index === ids.length - 1}
              onClick={() => move(index, index + 1)}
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
  const { show, refresh } = app;
  const { template, error, isSaving, change } = useTemplate(id);
  const [typedName, setTypedName] = useState<string>();
  // A name that was refused stays in its box, to be put right.
  if (
    !isSaving &&
    typedName?.trim() === template?.name &&
    typedName !== undefined &&
    !document.activeElement?.matches("input.title")
  )
    setTypedName(undefined);
  if (!template) return <Fault error={error} />;
  const { name, shuffle, messages, revision } = template;

  const act = (): Promise<unknown> =>
    request("DELETE /templates/:id", { at: [id], revision }).finally(refresh);
  const remove = (
    <Question title={`Delete “${name}”?`} answers={[{ label: "Delete", danger: true, act }]}>
      <p>Announcements that use it go on posting from it, but it can no longer be changed.</p>
    </Question>
  );

  return (
    <section class="template" aria-label={name} aria-busy={isSaving}>
      <header>
        <input
          type="text"
          class="title"
          aria-label="Name of the template"
          value={typedName ?? name}
          onInput={(event) => setTypedName(event.currentTarget.value)}
          onChange={(event) => change({ name: event.currentTarget.value })}
        />
        <Button
          icon="calendar"
          onClick={() =>
            show(
              <PostEditor
                first={newDraft("post", { ...blankPost(app, undefined, undefined, DAILY), templateId: id })}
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
        <Check checked={shuffle} onChange={(checked) => change({ shuffle: checked })}>
          Shuffle
        </Check>
        <Check checked={template.open} onChange={(open) => change({ open })}>
          Open to <code>/random</code>
        </Check>
      </div>
      <Fault error={error} />
      {messages.length > 0 && <Entries template={template} onOrder={(ids) => change({ ids })} />}
      <div class="buttons">
        <Button icon="plus" onClick={() => editEntry(app, template)}>
          Write a message
        </Button>
        <Button icon="copy" onClick={() => pasteList(app, template)}>
          Paste a list
        </Button>
      </div>
    </section>
  );
}
