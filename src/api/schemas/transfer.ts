import * as v from "valibot";
import { DATE_ORDERS } from "../../features/transfer/sheet/date-order.ts";
import { ROLES } from "../../features/transfer/sheet/headings.ts";
import { countJson, described, flag, oneOf, snowflakeField, text, timeJson, wholeNumber } from "./common.ts";

const MAX_INDEX = 20_000;

export const uploadBody = v.strictObject({
  timezone: v.optional(described(text, "For rows that name no zone, if not the server's")),
  channel_id: v.optional(described(snowflakeField, "For rows that name no channel")),
});

export const choicesBody = v.strictObject({
  channel_id: uploadBody.entries.channel_id,
  sheet: v.optional(described(wholeNumber(0, MAX_INDEX), "Of a workbook, from 0")),
  columns: v.optional(
    described(
      v.array(
        v.object({ index: wholeNumber(0, MAX_INDEX), role: v.nullable(oneOf(ROLES)) }),
        "must be a list",
      ),
      "What each column is taken for",
    ),
  ),
  order: v.optional(described(oneOf(DATE_ORDERS), "Which comes first in 03/04")),
  as_new: v.optional(described(flag, "Add the edited rows of an export, instead of updating")),
});

export const confirmBody = v.strictObject({
  ...choicesBody.entries,
  stamp: described(text, "Of the preview that was seen"),
});

export const exportQuery = v.object({
  format: v.optional(oneOf(["json", "csv", "ical"]), "json"),
  part: v.optional(described(text, "As the part before gave it in Bellman-Next-Part")),
});

const findingsJson = v.array(v.object({ label: v.string(), text: v.string() }));

export const importJson = v.object({
  key: v.nullable(v.string()),
  stamp: v.pipe(v.nullable(v.string()), v.description("Null while there is nothing to confirm")),
  done: v.boolean(),
  announcements: v.array(
    v.object({
      label: v.string(),
      updates: v.nullable(countJson),
      channel_id: v.string(),
      summary: v.string(),
      repeat: v.nullable(v.string()),
      next_send_at: v.nullable(timeJson),
    }),
  ),
  others: v.pipe(findingsJson, v.description("Templates and settings")),
  faults: findingsJson,
  warnings: findingsJson,
  skipped: findingsJson,
  notes: v.array(v.string()),
  table: v.nullable(
    v.object({
      sheets: v.array(v.string()),
      sheet: countJson,
      columns: v.array(
        v.object({
          index: countJson,
          letter: v.string(),
          title: v.string(),
          sample: v.string(),
          role: v.nullable(v.picklist(ROLES)),
        }),
      ),
      missing: v.array(v.picklist(["date", "message", "channel"])),
      is_order_open: v.boolean(),
    }),
  ),
});

export type ChoicesJson = v.InferOutput<typeof choicesBody>;
export type ImportJson = v.InferOutput<typeof importJson>;
