import { listed, plural } from "../base/text.ts";
import type { Finding } from "../features/transfer/contents.ts";
import type { Choices, Preview } from "../features/transfer/import.ts";
import { withRole } from "../features/transfer/sheet/columns.ts";
import { textMessage } from "../message/message.ts";
import { describeSchedule } from "../time/describe/describe.ts";
import { showTime } from "./schemas/common.ts";
import { showSummary } from "./schemas/message.ts";
import type { ChoicesJson, ImportJson } from "./schemas/transfer.ts";
import { reworded } from "./wording.ts";

export function readChoices({ channel_id, sheet, columns, order, as_new }: ChoicesJson): Choices {
  const roles = columns?.reduce((all, { index, role }) => withRole(all, index, role ?? undefined), {});
  return { channelId: channel_id, sheet, roles, order, asNew: as_new };
}

/** The answer to a retry. The file is not kept once it is imported. */
export const IMPORTED_ALREADY: ImportJson = {
  ...{ key: null, stamp: null, done: true, table: null, notes: ["An earlier try has imported it."] },
  ...{ announcements: [], others: [], faults: [], warnings: [], skipped: [] },
};

export function showImport(preview: Preview, done = false): ImportJson {
  const { key, stamp, accepted, updates, templates, continued, settings, view } = preview;
  const findings = (all: readonly Finding[]): Finding[] =>
    all.map(({ label, text }) => ({ label, text: reworded(text) }));

  return {
    key: key ?? null,
    stamp: stamp ?? null,
    done,
    announcements: [...accepted, ...updates].map(
      ({
        entry,
        proposal: {
          after: { id, channelId, schedule, nextRunAt, status },
        },
      }) => ({
        label: entry.label,
        updates: id || null,
        channel_id: channelId,
        summary: showSummary(entry.message ?? textMessage(`Template ${entry.template?.name}`)),
        repeat: schedule.rule.kind === "once" ? null : describeSchedule(schedule),
        next_send_at: nextRunAt === null || status === "paused" ? null : showTime(nextRunAt),
      }),
    ),
    others: findings([
      ...[...templates, ...(continued ? [continued] : [])].map(({ entry: { label, messages } }) => ({
        label,
        text: plural(messages.length, "message"),
      })),
      ...(settings.lines.length > 0 ? [{ label: "Settings", text: listed(settings.lines) }] : []),
    ]),
    faults: findings([...preview.obstacles, ...preview.faults]),
    warnings: findings(preview.warnings),
    skipped: findings(preview.skipped),
    notes: preview.notes.map(reworded),
    table: view
      ? {
          sheets: view.sheets,
          sheet: view.sheet,
          columns: view.columns.map((column) => ({ ...column, role: column.role ?? null })),
          missing: view.missing,
          is_order_open: view.isOrderOpen,
        }
      : null,
  };
}
