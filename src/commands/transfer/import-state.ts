// What the controls of an import's preview carry, within the 100 characters of a custom id.
import * as v from "valibot";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import type { Choices } from "../../features/transfer/import.ts";
import { DATE_ORDERS } from "../../features/transfer/sheet/date-order.ts";
import { ROLES } from "../../features/transfer/sheet/headings.ts";

/** Key, sheet, order of dates, "as new", channel, and two characters for the column of each role. */
const STATE = /^(\w+)\.(\d*)\.([dm]?)(n?)\.(\d*)\.((?:\w\w|--)*)$/;
const state = v.pipe(v.string(), v.regex(STATE));

export const confirmId = customId("imp-go", state, v.string());
export const discardId = customId("import-discard", v.string());
/** The button of a preview that the last release showed. */
export const oldConfirmId = customId("import-confirm", v.string());
export const showId = customId("imp-show", state);
export const columnId = customId("imp-col", state);
export const roleId = customId("imp-role", state, wholeNumber);
export const sheetId = customId("imp-sheet", state);
export const orderId = customId("imp-order", state);
export const channelId = customId("imp-where", state);

export function writeState(key: string, { sheet, order, asNew, channelId: channel, roles }: Choices): string {
  const columns = roles ? ROLES.map((role) => roles[role]?.toString(36).padStart(2, "0") ?? "--") : [];
  return [key, sheet, `${order?.[0] ?? ""}${asNew ? "n" : ""}`, channel, columns.join("")].join(".");
}

export function readState(text: string): { key: string; choices: Choices } {
  const [, key = "", sheet, order, asNew, channel, columns] = STATE.exec(text) ?? [];
  const indexes = columns?.match(/../g)?.map((digits) => Number.parseInt(digits, 36));
  return {
    key,
    choices: {
      sheet: sheet ? Number(sheet) : undefined,
      order: DATE_ORDERS.find((each) => each[0] === order),
      asNew: asNew === "n",
      channelId: channel || undefined,
      roles:
        indexes &&
        Object.fromEntries(
          ROLES.map((role, at) => [role, indexes[at]]).filter(([, index]) => Number.isInteger(index)),
        ),
    },
  };
}
