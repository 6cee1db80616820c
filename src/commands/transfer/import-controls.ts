// The buttons and menus under an import's preview.
import type { APIStringSelectComponent } from "discord-api-types/v10";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { oneLine } from "../../base/text.ts";
import {
  button,
  channelSelect,
  type Row,
  rows,
  type SelectOption,
  stringSelect,
} from "../../discord/components.ts";
import type { Preview } from "../../features/transfer/import.ts";
import { DATE_ORDERS } from "../../features/transfer/sheet/date-order.ts";
import { ROLES, type Role } from "../../features/transfer/sheet/headings.ts";
import type { SheetView } from "../../features/transfer/sheet/open.ts";
import { MAX_CHOICES } from "../../interactions/options.ts";
import {
  channelId,
  columnId,
  confirmId,
  discardId,
  orderId,
  roleId,
  sheetId,
  showId,
  writeState,
} from "./import-state.ts";

const NOT_READ = "none";

export const ROLE_NAMES: Record<Role, string> = {
  when: "date and time",
  date: "date",
  time: "time",
  repeat: "repeat",
  zone: "time zone",
  channel: "channel",
  title: "title",
  message: "message",
  image: "picture",
  link: "link",
  template: "template",
  paused: "paused",
  sends: "number of posts",
  id: "exported id",
};

/** `changing` is the column whose use is being asked for. */
export function importControls(preview: Preview, changing?: number): Row[] {
  const { key, stamp, choices, view, faults, updates } = preview;
  if (!key) return [];
  const state = writeState(key, choices);
  const buttons = [
    stamp &&
      button(faults.length > 0 ? "Import the rest" : "Import", confirmId.with(state, stamp), {
        style: "success",
      }),
    updates.length > 0 &&
      button("Add as new instead", showId.with(writeState(key, { ...choices, asNew: true }))),
    button("Discard", discardId.with(key)),
  ].filter((each) => typeof each === "object");
  if (!view) return rows(...buttons);

  // From here on the columns are as shown, whatever else is chosen.
  const pinned = writeState(key, { ...choices, sheet: view.sheet, roles: view.roles });
  const column = view.columns.find(({ index }) => index === changing);
  const needsChannel = view.missing.includes("channel");
  const selects = [
    column
      ? menu(roleId.with(pinned, column.index), `Column ${column.letter} holds the…`, roleOptions())
      : menu(columnId.with(pinned), "Change what a column is taken for", columnOptions(view)),
    needsChannel && {
      ...channelSelect(channelId.with(pinned), POSTABLE_TYPES),
      placeholder: "Choose the channel",
    },
    view.isOrderOpen && menu(orderId.with(state), "Which comes first in a date?", ORDER_OPTIONS),
    view.sheets.length > 1 &&
      menu(
        sheetId.with(state),
        "Read another sheet",
        view.sheets.map((label, index) => ({ label, value: String(index) })),
      ),
  ].filter((each) => each !== false);
  return [...selects.flatMap((select) => rows(select)), ...rows(...buttons)];
}

const ORDER_OPTIONS = DATE_ORDERS.map((value) => ({
  value,
  label: value === "day" ? "Day first: 04/03 is 4 March" : "Month first: 04/03 is 3 April",
}));

function menu(id: string, placeholder: string, options: SelectOption[]): APIStringSelectComponent {
  return { ...stringSelect(id, options, { chosen: [] }), placeholder };
}

function columnOptions({ columns }: SheetView): SelectOption[] {
  // If there are too many for a menu, the empty ones make way first.
  const useful = columns
    .toSorted((a, b) => Number(!a.role && !a.sample) - Number(!b.role && !b.sample))
    .slice(0, MAX_CHOICES);
  return columns
    .filter((column) => useful.includes(column))
    .map(({ index, letter, title, sample, role }) => ({
      label: `${letter}: ${oneLine(title || sample)
        .slice(0, 60)
        .toWellFormed()} (${role ? ROLE_NAMES[role] : "not read"})`,
      value: String(index),
    }));
}

function roleOptions(): SelectOption[] {
  return [
    ...ROLES.filter((role) => role !== "id").map((value) => ({ label: ROLE_NAMES[value], value })),
    { label: "nothing to import", value: NOT_READ },
  ];
}
