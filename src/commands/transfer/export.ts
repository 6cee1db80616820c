import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { listed, plural } from "../../base/text.ts";
import { button, rows } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import { uploadLimit } from "../../features/files/files.ts";
import { BACKUP_CURSOR, type BackupPart, backupParts } from "../../features/transfer/backup/export.ts";
import { exportCalendar, exportCsv } from "../../features/transfer/export.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { choiceOption, optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { MB } from "../../message/files.ts";

/** Replies are held in memory until all are made, so the rest of a large backup waits behind a button. */
const AT_ONCE = { parts: 6, bytes: 16 * MB };

const guards = [requireModerator];
const moreId = customId("export-more", v.pipe(v.string(), v.regex(BACKUP_CURSOR)));
const more = on(moreId, { guards, run: (context, [cursor]) => backupReplies(context, cursor) });

export const exportData = subcommand({
  name: "export",
  description: "Download the announcements as a backup, a spreadsheet or a calendar",
  example: "format: csv",
  guards,
  options: {
    format: optional(
      choiceOption("If left out, json: the backup, zipped if it has files", ["json", "csv", "ical"]),
    ),
  },
  handlers: [more],
  async run(context, { format = "json" }) {
    if (format === "json") return backupReplies(context);
    const { files, holds, leftOut } = await (format === "csv" ? exportCsv : exportCalendar)(context);
    const summary = say(
      `✅ Exported ${holds}.`,
      format === "csv" &&
        "Edit it and give it to `/announce import` to update them. Leave `bellman_id` as it is.",
      leftOutLine(leftOut),
    );
    return files.map((file, index) => ({ ...(index === 0 && summary), uploads: [file] }));
  },
});

async function backupReplies(context: Context, cursor?: string): Promise<Reply[]> {
  const replies: Reply[] = [];
  let bytes = 0;
  for await (const part of backupParts(context, cursor)) {
    const reply = await partReply(part, await uploadLimit(context));
    replies.push(reply);
    bytes += part.bytes;
    if (part.next && (replies.length === AT_ONCE.parts || bytes >= AT_ONCE.bytes)) {
      replies.push({
        ...say("The backup is not whole yet."),
        components: rows(button("Next parts", moreId.with(part.next), { style: "primary" })),
      });
      break;
    }
  }
  return replies;
}

async function partReply(
  { number, next, announcements, templates, bytes, leftOut, write }: BackupPart,
  maxBytes: number,
): Promise<Reply> {
  const holds = listed([
    plural(announcements, "announcement"),
    ...(templates > 0 ? [plural(templates, "template")] : []),
  ]);
  const isWhole = number === 1 && !next;
  const advice = number === 1 && "This backup comes in parts. Keep them all, and import them in order.";
  // Its JSON and the ZIP file's own lists add a little.
  if (bytes > maxBytes - MB / 16) {
    return say(
      `⚠️ ${isWhole ? "The backup" : `Part ${number}`} has a message whose files are more than Discord lets a bot send. For a whole backup, download it from \`/announce calendar\`.`,
      number === 1 && leftOutLine(leftOut),
    );
  }
  const { lost, ...file } = await write();
  const lines = isWhole
    ? [`✅ Exported ${holds}, and the settings. \`/announce import\` reads this back.`]
    : [`✅ Exported part ${number}${next ? "" : ", the last"}: ${holds}.`, advice];
  return { ...say(...lines, leftOutLine([...lost, ...(number === 1 ? leftOut : [])])), uploads: [file] };
}

function leftOutLine(phrases: readonly string[]): string | false {
  return phrases.length > 0 && `-# Left out: ${phrases.join("; ")}.`;
}
