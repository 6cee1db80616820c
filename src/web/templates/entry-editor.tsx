import type { VNode } from "preact";
import { writeMessageJson } from "../../message/json.ts";
import { textMessage } from "../../message/message.ts";
import { request } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { type Draft, draftAbout, newDraft } from "../drafts/store.ts";
import { useDraft } from "../drafts/use-draft.ts";
import { fileChanges } from "../editor/files.ts";
import { jsonFault } from "../editor/json-form.tsx";
import { templateMessage } from "../editor/message.ts";
import { MessageForm } from "../editor/message-form.tsx";
import { type Written, withNames, withTags, wordsOf } from "../editor/names.ts";
import { messageIn } from "../editor/post-work.ts";
import { Preview } from "../editor/preview.tsx";
import { Workbench } from "../editor/workbench.tsx";
import { type App, useApp } from "../shell/context.ts";

export interface EntryWork {
  /** Its template. With no `entryId` it is a new message, for the end. */
  of: Pick<TemplateJson, "id" | "name" | "revision"> & { entryId: number | undefined; number: number };
  written: Written;
}

export function entryWork({ server }: App, template: TemplateJson, entryId: number | undefined): EntryWork {
  const { id, name, revision, message_ids } = template;
  const index = message_ids.indexOf(entryId ?? 0);
  return {
    of: { id, name, revision, entryId, number: (index < 0 ? message_ids.length : index) + 1 },
    written: withNames(server, index < 0 ? textMessage("") : templateMessage(template, index)),
  };
}

export function entryLabel({ of, written }: EntryWork): string {
  return `${of.name}: ${wordsOf(written)}`;
}

export function editEntry(app: App, template: TemplateJson, entryId?: number): void {
  const work = entryWork(app, template, entryId);
  const draft = entryId ? draftAbout("entry", String(entryId), work) : newDraft("entry", work);
  // A draft that has waited keeps the revision that it began from, but its message may stand elsewhere by now.
  const of = { ...draft.value.of, number: work.of.number };
  app.show(<EntryEditor first={{ ...draft, value: { ...draft.value, of } }} />);
}

export function EntryEditor({ first }: { first: Draft<"entry"> }): VNode {
  const app = useApp();
  const open = useDraft(first, {
    label: entryLabel,
    about: ({ of }) => of.entryId?.toString(),
    async write({ base, value, key }) {
      const { id, entryId, revision } = value.of;
      const message = messageIn(app, value);
      const { files, removed } = await fileChanges(entryId ? base.written.message.files : [], message.files);
      const message_content = writeMessageJson(message);
      const { warnings, message_ids } = await (entryId
        ? request("PUT /templates/:id/entries/:entry", {
            at: [id, entryId],
            body: { message_content, remove_files: removed },
            files,
            revision,
            key,
          })
        : request("POST /templates/:id/messages", { at: [id], body: { message_content }, files, key }));
      const number = message_ids.indexOf(entryId ?? 0) + 1 || message_ids.length;
      return { text: `Message ${number} is saved.`, warnings };
    },
    async reread({ of }, done) {
      const template = await request("GET /templates/:id", { at: [of.id] });
      const entryId = of.entryId ?? done?.entry_id ?? 0;
      const isThere = template.message_ids.includes(entryId);
      return isThere ? { value: entryWork(app, template, entryId), revision: template.revision } : undefined;
    },
    anew: (work) => ({ ...work, of: { ...work.of, entryId: undefined } }),
  });
  const { base, value } = open.draft;
  const { of, written } = value;

  return (
    <Workbench
      title={`${of.entryId ? `Message ${of.number}` : "A new message"} of “${of.name}”`}
      action="Save"
      open={open}
      error={jsonFault(written.json)}
      warnings={withTags(app.server, written).warnings}
      preview={{ message: messageIn(app, value), count: of.number }}
      theirs={<Preview message={messageIn(app, base)} count={of.number} />}
    >
      <MessageForm written={written} onChange={(changed) => open.set({ written: changed })} />
    </Workbench>
  );
}
