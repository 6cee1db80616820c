import type { Context } from "../../access/context.ts";
import { type IncomingFile, withFiles } from "../../features/servers/files.ts";
import { literalWarnings } from "../../features/servers/names.ts";
import {
  addMessages,
  changeMessage,
  createTemplate,
  deleteTemplate,
  listTemplates,
  messageAt,
  removeMessage,
  type SavedTemplate,
  updateTemplate,
} from "../../features/templates/templates.ts";
import type { StoredFile } from "../../message/message.ts";
import { blaming, MESSAGE_PARTS } from "../errors.ts";
import { fileAmong, IF_MATCH, templateFor } from "../reach.ts";
import { type Route, route } from "../route.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import {
  additionBody,
  createBody,
  entryBody,
  showSummary,
  showTemplate,
  summaryJson,
  type TemplateJson,
  templateJson,
  type UpdateBody,
  updateBody,
} from "../schemas/templates.ts";
import { readNewMessages, readTemplateMessages } from "../template-messages.ts";
import { showWarnings } from "../wording.ts";

export const templateRoutes: Route[] = [
  route({
    name: "listTemplates",
    summary: "List the server's templates, by name",
    methods: ["GET"],
    path: "/templates",
    query: pageQuery,
    answer: pageJson(summaryJson),
    async run(context, input) {
      const { page } = input.query();
      const { items, total } = await listTemplates(context, windowOf(page));
      return showPage(page, items.map(showSummary), total);
    },
  }),
  route({
    name: "createTemplate",
    summary: "Save a named message, or a rotation",
    methods: ["POST"],
    path: "/templates",
    body: createBody,
    takesFiles: true,
    answer: templateJson,
    creates: true,
    async run(context, input) {
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const { messages, warnings } = await readNewMessages(context, fields, added, []);
        const { name, shuffle = false, open } = fields;
        return showSaved(await createTemplate(context, { name, shuffle, open, messages }), warnings);
      });
    },
  }),
  route({
    name: "readTemplate",
    summary: "Read a template",
    methods: ["GET"],
    path: "/templates/:id",
    answer: templateJson,
    run: async (context, input) => showTemplate(await templateFor(context, input)),
  }),
  route({
    name: "updateTemplate",
    summary: "Change a template, and so the coming posts that use it. What is left out stays",
    methods: ["PATCH", "PUT"],
    path: "/templates/:id",
    headers: IF_MATCH,
    body: updateBody,
    takesFiles: true,
    answer: templateJson,
    async run(context, input) {
      const before = await templateFor(context, input);
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const stored = before.messages.map(({ message }) => message);
        const { messages, warnings } = readTemplateMessages(stored, fields, added);
        const { name, shuffle, open } = fields;
        const origins = fields.order?.map((number) => number - 1);
        return showSaved(
          await updateTemplate(context, before, { name, shuffle, open, messages, origins }),
          warnings,
        );
      });
    },
  }),
  route({
    name: "deleteTemplate",
    summary: "Delete a template. Its announcements go on posting from it",
    methods: ["DELETE"],
    path: "/templates/:id",
    run: async (context, input) => deleteTemplate(context, await templateFor(context, input)),
  }),
  route({
    name: "addMessages",
    summary: "Add a message, or several, at the end of a template",
    methods: ["POST"],
    path: "/templates/:id/messages",
    body: additionBody,
    takesFiles: true,
    answer: templateJson,
    async run(context, input) {
      const before = await templateFor(context, input);
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const { messages, warnings } = await readNewMessages(context, fields, added, before.messages);
        return showSaved(await addMessages(context, before, messages), warnings);
      });
    },
  }),
  route({
    name: "updateMessage",
    summary: "Change one message of a template. They are numbered from 1",
    methods: ["PATCH", "PUT"],
    path: "/templates/:id/messages/:number",
    headers: IF_MATCH,
    body: entryBody,
    takesFiles: true,
    answer: templateJson,
    async run(context, input) {
      const [before, number] = [await templateFor(context, input), input.id("number")];
      const { message } = messageAt(before, number);
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const { messages: [changed = message] = [], warnings } = readTemplateMessages(
          [message],
          fields,
          added,
        );
        return showSaved(await changeMessage(context, before, number, changed), warnings);
      });
    },
  }),
  route({
    name: "deleteMessage",
    summary: "Remove one message of a template",
    methods: ["DELETE"],
    path: "/templates/:id/messages/:number",
    headers: IF_MATCH,
    answer: templateJson,
    async run(context, input) {
      return showSaved(
        await removeMessage(context, await templateFor(context, input), input.id("number")),
        [],
      );
    },
  }),
  route({
    name: "readTemplateFile",
    summary: "Download a file of one of a template's messages",
    methods: ["GET"],
    path: "/templates/:id/files/:file",
    downloads: true,
    async run(context, input) {
      const { messages } = await templateFor(context, input);
      return fileAmong(
        context,
        input,
        messages.flatMap(({ message }) => message.files),
      );
    },
  }),
];

/** A request for a template names no channel, so its messages answer for a refusal about one. */
function saving(
  context: Context,
  { fields, files }: { fields: UpdateBody; files: IncomingFile[] },
  save: (added: StoredFile[]) => Promise<TemplateJson>,
): Promise<TemplateJson> {
  async function work(): Promise<TemplateJson> {
    const texts = [fields.message_content, ...(fields.messages ?? [])].map(
      (message) => message?.content ?? "",
    );
    const literal = await literalWarnings(context, texts.join("\n"));
    const saved = await withFiles(context, files, save);
    return { ...saved, warnings: [...(saved.warnings ?? []), ...literal] };
  }
  if (fields.messages && !fields.message_content)
    return blaming("messages", ["channel", ...MESSAGE_PARTS], work);
  return blaming("message_content", ["channel"], work);
}

function showSaved({ template, warnings, inFlight }: SavedTemplate, earlier: string[]): TemplateJson {
  return { ...showTemplate(template), warnings: showWarnings([...earlier, ...warnings], inFlight) };
}
