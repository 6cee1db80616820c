import { requireModerator } from "../../access/access.ts";
import { MAX_FILE_BYTES, MAX_FILE_MIB } from "../../features/transfer/contents.ts";
import { exportCalendar, exportCsv, exportJson } from "../../features/transfer/export.ts";
import { subcommand } from "../../interactions/define.ts";
import { choiceOption, optional } from "../../interactions/options.ts";
import { say } from "../../interactions/reply.ts";

const EXPORTERS = { json: exportJson, csv: exportCsv, ical: exportCalendar };

export const exportData = subcommand({
  name: "export",
  description: "Download the announcements as a backup, a spreadsheet or a calendar",
  example: "format: csv",
  guards: [requireModerator],
  options: { format: optional(choiceOption("json, the backup, if left out", ["json", "csv", "ical"])) },
  async run(context, { format = "json" }) {
    const { files, holds, leftOut } = await EXPORTERS[format](context);
    const isOversize = files.some(({ data }) => data.size > MAX_FILE_BYTES);
    const summary = say(
      `✅ Exported ${holds}.${format === "ical" ? "" : " `/announce import` reads this back."}`,
      isOversize && `⚠️ An import takes ${MAX_FILE_MIB} MiB at most, so this must be split first.`,
      `-# Left out: ${leftOut.join("; ")}.`,
    );
    return files.map((file, index) => ({ ...(index === 0 && summary), uploads: [file] }));
  },
});
