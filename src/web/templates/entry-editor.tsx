import type { VNode } from "preact";
import { writeMessageJson } from "../../message/json.ts";
import { textMessage } from "../../message/message.ts";
import { request } from "../client/http.ts";
import type { TemplateJson } from "../client/types.ts";
import { messageIn } from "../editor/draft.ts";
import { fileChanges } from "../editor/files.ts";
import { entrySlot, useKept } from "../editor/kept.ts";
import { templateMessage } from "../editor/message.ts";
import { MessageForm } from "../editor/message-form.tsx";
import { revived, withNames, withTags } from "../editor/names.ts";
import { Workbench } from "../editor/workbench.tsx";
import { useApp } from "../shell/context.ts";

/** With no index it adds a message at the end. */
export function EntryEditor({ template, index }: { template: TemplateJson; index?: number }): VNode {
  const app = useApp();
  const before = index === undefined ? textMessage("") : templateMessage(template, index);
  const messageId = template.message_ids[index ?? -1];
  const kept = useKept(entrySlot(template, index), withNames(app.server, before), revived);
  const message = messageIn(app, { written: kept.value });
  const number = (index ?? template.message_count) + 1;

  async function save(anyway: boolean): Promise<void> {
    const at = [template.id];
    const { revision } = anyway ? await request("GET /templates/:id", { at }) : template;
    const { files, removed } = await fileChanges(before.files, message.files);
    const message_content = writeMessageJson(message);
    const { warnings } = await (messageId === undefined
      ? request("POST /templates/:id/messages", { at, body: { message_content }, files })
      : request("PUT /templates/:id/entries/:entry", {
          at: [...at, messageId],
          body: { message_content, remove_files: removed },
          files,
          revision,
        }));
    app.refresh();
    app.tell({ text: `Message ${number} is saved.`, warnings });
  }

  return (
    <Workbench
      title={`Message ${number} of “${template.name}”`}
      action="Save"
      kept={kept}
      value={kept.value}
      warnings={withTags(app.server, kept.value).warnings}
      preview={{ message, count: number }}
      save={save}
    >
      <MessageForm written={kept.value} onChange={(written) => kept.set(() => written)} />
    </Workbench>
  );
}
