import { requireRunning } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { backupParts } from "../../features/transfer/backup/export.ts";
import { type ExportFile, exportCalendar, exportCsv } from "../../features/transfer/export.ts";
import { confirmImport, previewImport, revisePreview } from "../../features/transfer/import.ts";
import { fault } from "../../message/fault.ts";
import { IMPORTED_ALREADY, readChoices, showImport } from "../import-preview.ts";
import { download, route } from "../route.ts";
import { choicesBody, confirmBody, exportQuery, importJson, uploadBody } from "../schemas/transfer.ts";
import { reworded } from "../wording.ts";

interface Part {
  file: ExportFile | undefined;
  next: string | undefined;
  leftOut: string[];
}

async function backupPart(context: Context, cursor: string | undefined): Promise<Part> {
  const { value: part } = await backupParts(context, cursor).next();
  const file = await part?.write();
  return { file, next: part?.next, leftOut: [...(file?.lost ?? []), ...(part?.leftOut ?? [])] };
}

async function otherPart(context: Context, format: "csv" | "ical", cursor = "0"): Promise<Part> {
  const { files, leftOut } = await (format === "csv" ? exportCsv : exportCalendar)(context);
  const index = Number(cursor);
  return { file: files[index], next: files[index + 1] && String(index + 1), leftOut };
}

export const transferRoutes = [
  route({
    name: "previewImport",
    summary: "Read a spreadsheet or a backup, and say what importing it would do",
    methods: ["POST"],
    path: "/imports",
    only: "session",
    body: uploadBody,
    takesFiles: true,
    answer: importJson,
    async run(context, input) {
      await requireRunning(context);
      const {
        fields,
        files: [file, other],
      } = await input.body();
      if (!file || other) throw fault("files", "must be one file.");
      return showImport(
        await previewImport(context, file, { timezone: fields.timezone, channelId: fields.channel_id }),
      );
    },
  }),
  route({
    name: "reviseImport",
    summary: "Read the file of a preview again, with other choices",
    methods: ["PUT"],
    path: "/imports/:key",
    only: "session",
    body: choicesBody,
    answer: importJson,
    async run(context, { params, body }) {
      await requireRunning(context);
      return showImport(await revisePreview(context, params.key ?? "", readChoices((await body()).fields)));
    },
  }),
  route({
    name: "confirmImport",
    summary: "Import what a preview showed. If that has changed, `done` is false and nothing is stored",
    methods: ["POST"],
    path: "/imports/:key/confirm",
    only: "session",
    body: confirmBody,
    answer: importJson,
    repeat: async () => IMPORTED_ALREADY,
    async run(context, { params, body }) {
      await requireRunning(context);
      const { fields } = await body();
      const outcome = await confirmImport(context, params.key ?? "", readChoices(fields), fields.stamp);
      return showImport(outcome, outcome.isDone);
    },
  }),
  route({
    name: "export",
    summary: "Download a backup, a spreadsheet or a calendar. A large one comes in parts",
    methods: ["GET"],
    path: "/export",
    only: "session",
    query: exportQuery,
    downloads: true,
    async run(context, input) {
      const { format, part } = input.query();
      const { file, next, leftOut } = await (format === "json"
        ? backupPart(context, part)
        : otherPart(context, format, part));
      if (!file) throw fault("part", "is not a part of this export.");
      return download(file.name, file.data, {
        ...(next && { "bellman-next-part": next }),
        "bellman-left-out": encodeURIComponent(reworded(leftOut.join("; "))),
      });
    },
  }),
];
