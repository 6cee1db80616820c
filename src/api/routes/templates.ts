import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import type { Receipt } from "../../db/receipts.ts";
import type { Template, TemplateMessage } from "../../db/templates.ts";
import type { SavedTemplate } from "../../features/announcements/save.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { literalWarnings } from "../../features/directory/names.ts";
import { searchWithNames } from "../../features/directory/search.ts";
import { type IncomingFile, withFiles } from "../../features/files/files.ts";
import {
  getTemplate,
  listTemplates,
  messageAt,
  messageWithId,
  withAdded,
  withChanged,
} from "../../features/templates/templates.ts";
import type { StoredFile } from "../../message/message.ts";
import { blaming, MESSAGE_PARTS } from "../errors.ts";
import { fileAmong, IF_MATCH, templateFor } from "../reach.ts";
import type { Input } from "../route.ts";
import { route } from "../route.ts";
import { pageJson, pageQuery, showPage, windowOf } from "../schemas/common.ts";
import { searchField, showFound } from "../schemas/message.ts";
import {
  additionBody,
  createBody,
  entryBody,
  showTemplate,
  showTemplateSummary,
  summaryJson,
  type TemplateJson,
  templateJson,
  type UpdateBody,
  updateBody,
} from "../schemas/templates.ts";
import { readNewMessages, readTemplateMessages } from "../template-messages.ts";
import { showWarnings } from "../wording.ts";

export const templateRoutes = [
  route({
    name: "listTemplates",
    summary: "List the server's templates, by name",
    methods: ["GET"],
    path: "/templates",
    query: v.object({ ...pageQuery.entries, search: searchField }),
    answer: pageJson(summaryJson),
    async run(context, input) {
      const { page, search: typed = "" } = input.query();
      const search = await searchWithNames(context, typed);
      const { items, total } = await listTemplates(context, { ...windowOf(page), search });
      const shown = items.map((each) => ({ ...showTemplateSummary(each), found: showFound(each.found) }));
      return showPage(page, shown, total);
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
    repeat,
    creates: true,
    async run(context, input) {
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const { messages, warnings } = await readNewMessages(context, fields, added, []);
        const { name, shuffle, open } = fields;
        return showSaved(
          await changeTemplate(context, { name, shuffle, open, messages: withAdded(undefined, messages) }),
          warnings,
        );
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
    repeat,
    async run(context, input) {
      const before = await templateFor(context, input);
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const { messages, warnings } = readTemplateMessages(before.messages, fields, added);
        const { name, shuffle, open } = fields;

        return showSaved(await changeTemplate(context, { name, shuffle, open, messages }, before), warnings);
      });
    },
  }),
  route({
    name: "deleteTemplate",
    summary: "Delete a template. Its announcements go on posting from it",
    methods: ["DELETE"],
    path: "/templates/:id",
    headers: IF_MATCH,
    async repeat() {},
    async run(context, input) {
      await changeTemplate(context, { deleted: true }, await templateFor(context, input));
    },
  }),
  route({
    name: "addMessages",
    summary: "Add a message, or several, at the end of a template",
    methods: ["POST"],
    path: "/templates/:id/messages",
    body: additionBody,
    takesFiles: true,
    answer: templateJson,
    repeat,
    async run(context, input) {
      const before = await templateFor(context, input);
      const { fields, files } = await input.body();
      return saving(context, { fields, files }, async (added) => {
        const { messages, warnings } = await readNewMessages(context, fields, added, before.messages);
        return showSaved(
          await changeTemplate(context, { messages: withAdded(before, messages) }, before),
          warnings,
        );
      });
    },
  }),
  ...messageRoutes("messages/:number", "Message", "by its number, from 1"),
  ...messageRoutes("entries/:entry", "Entry", "by its id"),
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

function messageRoutes<Tail extends string>(tail: Tail, noun: string, how: string) {
  const shared = { path: `/templates/:id/${tail}`, headers: IF_MATCH, answer: templateJson, repeat } as const;
  const entryIn = (template: Template, input: Input): TemplateMessage =>
    input.params.entry ? messageWithId(template, input.id("entry")) : messageAt(template, input.id("number"));
  return [
    route({
      ...shared,
      name: `update${noun}`,
      summary: `Change one message of a template, ${how}`,
      methods: ["PATCH", "PUT"],
      body: entryBody,
      takesFiles: true,
      async run(context, input) {
        const before = await templateFor(context, input);
        const entry = entryIn(before, input);
        const { fields, files } = await input.body();
        return saving(context, { fields, files }, async (added) => {
          const { messages: [{ id, message } = entry] = [], warnings } = readTemplateMessages(
            [entry],
            fields,
            added,
          );
          return showSaved(
            await changeTemplate(context, { messages: withChanged(before, id, message) }, before),
            warnings,
          );
        });
      },
    }),
    route({
      ...shared,
      name: `delete${noun}`,
      summary: `Remove one message of a template, ${how}`,
      methods: ["DELETE"],
      async run(context, input) {
        const before = await templateFor(context, input);
        const messages = withChanged(before, entryIn(before, input).id, null);
        return showSaved(await changeTemplate(context, { messages }, before), []);
      },
    }),
  ];
}

/** A request for a template has no `channel_id`, so a refusal about a channel names its messages. */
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

async function repeat(context: Context, { id }: Receipt): Promise<TemplateJson> {
  return { ...showTemplate(await getTemplate(context, id)), warnings: [], repeated: true };
}

function showSaved({ template, warnings, inFlight }: SavedTemplate, earlier: string[]): TemplateJson {
  return { ...showTemplate(template), warnings: showWarnings([...earlier, ...warnings], inFlight) };
}
