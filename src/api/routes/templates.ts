import type { Context } from "../../access/context.ts";
import { type IncomingFile, withFiles } from "../../features/servers/files.ts";
import {
  createTemplate,
  deleteTemplate,
  getTemplate,
  listTemplates,
  type SavedTemplate,
  updateTemplate,
} from "../../features/templates/templates.ts";
import { fault } from "../../message/fault.ts";
import type { StoredFile } from "../../message/message.ts";
import { blaming, MESSAGE_PARTS } from "../errors.ts";
import { type Route, route } from "../route.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import {
  createBody,
  showSummary,
  showTemplate,
  summaryJson,
  type TemplateJson,
  templateJson,
  type UpdateBody,
  updateBody,
} from "../schemas/templates.ts";
import { readTemplateMessages } from "../template-messages.ts";
import { reworded } from "../wording.ts";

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
      if (!fields.message_content && !fields.messages && files.length === 0) {
        throw fault("message_content", "is required, or else `messages`.");
      }
      return saving(context, { fields, files }, async (added) => {
        const { messages = [], warnings } = readTemplateMessages([], fields, added);
        const { name, shuffle = false } = fields;
        return showSaved(await createTemplate(context, { name, shuffle, messages }), warnings);
      });
    },
  }),
  route({
    name: "readTemplate",
    summary: "Read a template",
    methods: ["GET"],
    path: "/templates/:id",
    answer: templateJson,
    run: async (context, input) => showTemplate(await getTemplate(context, input.id())),
  }),
  route({
    name: "updateTemplate",
    summary: "Change a template, and so the coming runs that use it. What is left out stays",
    methods: ["PATCH", "PUT"],
    path: "/templates/:id",
    body: updateBody,
    takesFiles: true,
    answer: templateJson,
    async run(context, input) {
      const before = await getTemplate(context, input.id());
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const stored = before.messages.map(({ message }) => message);
        const { messages, warnings } = readTemplateMessages(stored, fields, added);
        const { name, shuffle } = fields;
        return showSaved(await updateTemplate(context, before, { name, shuffle, messages }), warnings);
      });
    },
  }),
  route({
    name: "deleteTemplate",
    summary: "Delete a template. Its announcements go on posting from it",
    methods: ["DELETE"],
    path: "/templates/:id",
    run: async (context, input) => deleteTemplate(context, await getTemplate(context, input.id())),
  }),
];

/** A request for a template names no channel, so its messages answer for a refusal about one. */
function saving(
  context: Context,
  { fields, files }: { fields: UpdateBody; files: IncomingFile[] },
  save: (added: StoredFile[]) => Promise<TemplateJson>,
): Promise<TemplateJson> {
  const work = (): Promise<TemplateJson> => withFiles(context, files, save);
  if (fields.messages && !fields.message_content)
    return blaming("messages", ["channel", ...MESSAGE_PARTS], work);
  return blaming("message_content", ["channel"], work);
}

function showSaved({ template, warnings }: SavedTemplate, earlier: string[]): TemplateJson {
  return { ...showTemplate(template), warnings: [...earlier, ...warnings].map(reworded) };
}
