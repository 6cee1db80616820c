// Opens a CSV file or a workbook, as far as the moderator's choices and the sheet itself allow.
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import type { Contents } from "../contents.ts";
import type { Roles } from "./columns.ts";
import type { DateOrder } from "./date-order.ts";
import { columnLetter, csvGrid, type Grid, isFilled, withinLimits } from "./grid.ts";
import { ROLES, type Role } from "./headings.ts";
import { cellKinds, type Surroundings } from "./kinds.ts";
import { readRows, type SheetContext } from "./read.ts";
import { findTable, hasPost, hasTiming, scoreOf, type Table } from "./table.ts";

/** Only this many of a workbook's sheets are looked at, as only so many fit in a menu. */
const MAX_SHEETS = 25;
export const LIST_ADVICE =
  "To post a list of questions or tips one at a time, give the file as `list` to `/announce-template save`, and then use `/announce-template schedule`.";

/** What the moderator has set in the preview. What is left out is worked out from the file. */
export interface SheetChoices {
  /** Which of a workbook's sheets, from 0. */
  sheet?: number | undefined;
  roles?: Roles | undefined;
  order?: DateOrder | undefined;
  channelId?: string | undefined;
}

/** How a sheet was read, for the moderator to check and change. */
export interface SheetView {
  /** The names of a workbook's sheets that hold anything. Empty for a CSV file. */
  sheets: string[];
  sheet: number;
  columns: { index: number; letter: string; title: string; sample: string; role: Role | undefined }[];
  roles: Roles;
  /** While anything is missing, no row is read. */
  missing: ("date" | "message" | "channel")[];
  /** Some date could have its day or its month first. */
  isOrderOpen: boolean;
}

/** `source` is a CSV file's text, or a workbook's sheets. */
export function openSheet(
  source: string | readonly Grid[],
  choices: SheetChoices,
  context: Surroundings & Pick<SheetContext, "isZoneChosen">,
): { contents: Contents; view: SheetView } {
  const kindOf = cellKinds(context);
  const tableOf = (grid: Grid): Table => findTable(grid, kindOf, choices.channelId !== undefined);
  const all = typeof source === "string" ? [csvGrid(source, (head) => scoreOf(tableOf(head)))] : source;
  const tables = all
    .filter(({ lines }) => lines.length > 0)
    .slice(0, MAX_SHEETS)
    .map(tableOf);
  // Instructions and lists of choices often come before the plan.
  const likeliest = tables.findIndex(
    ({ roles, rows }) => hasTiming(roles) && hasPost(roles) && rows.length > 0,
  );
  const sheet =
    choices.sheet ??
    (likeliest >= 0
      ? likeliest
      : Math.max(
          0,
          tables.findIndex(({ roles }) => hasTiming(roles)),
        ));
  const found = tables[sheet];
  if (!found) throw new Refusal("That file is empty.");
  withinLimits(found.grid);

  const table = { ...found, roles: choices.roles ?? found.roles };
  const { roles, columns } = table;
  const isList =
    !hasTiming(found.roles) &&
    !columns.some(({ samples }) =>
      samples.some((cell) => /^\W*\d+\D+\d/.test(cell) || kindOf(cell) === "moment"),
    );
  if (isList && tables.length === 1) {
    throw new Refusal(
      `That is a list with no dates or times, so there is nothing to schedule it by. ${LIST_ADVICE}`,
    );
  }
  const missing = missingFrom(table, choices);
  const { isOrderOpen, ...contents } = readRows(missing.length > 0 ? { ...table, rows: [] } : table, {
    ...context,
    ...choices,
  });
  if (tables.length > 1) {
    contents.notes.unshift(
      `This is the sheet ${code(found.grid.name ?? "")}. The workbook's other sheets are imported one at a time.`,
    );
  }
  const view = {
    sheets: tables.flatMap(({ grid }) => grid.name ?? []),
    sheet,
    columns: columns.map(({ index, title, samples: [sample = ""] }) => ({
      index,
      letter: columnLetter(index),
      title,
      sample,
      role: ROLES.find((role) => roles[role] === index),
    })),
    roles,
    missing,
    isOrderOpen,
  };
  return { contents, view };
}

function missingFrom({ roles, columns, rows }: Table, { channelId }: SheetChoices): SheetView["missing"] {
  // A time column can hold the date too.
  const holdsDays = columns.some(({ index, kind }) => index === roles.time && kind !== "time");
  // Weekdays that come round again are a plan of several weeks, and do not say which.
  const weekdays = columns.find(({ index, kind }) => index === roles.date && kind === "day");
  const days = rows
    .map(({ cells }) => cells[weekdays?.index ?? -1])
    .filter(isFilled)
    .filter((day, at, all) => day !== all[at - 1]);
  const hasDate = roles.date !== undefined && new Set(days).size === days.length;
  const lacks = {
    date: (roles.when ?? roles.repeat) === undefined && !hasDate && !holdsDays,
    message: !hasPost(roles),
    channel: roles.channel === undefined && channelId === undefined,
  };
  return (["date", "message", "channel"] as const).filter((part) => lacks[part]);
}
