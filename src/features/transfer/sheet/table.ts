// Finds the table in a grid: its header, if it has one, its rows, and what each column is.
import { restoreCell } from "./cells.ts";
import { assignRoles, type Column, type Roles } from "./columns.ts";
import { type Grid, isFilled, type Line } from "./grid.ts";
import { readHeading } from "./headings.ts";
import { type CellKindOf, commonKind, TIMING_KINDS } from "./kinds.ts";

/** The header is looked for this far down. */
const HEAD_LINES = 30;
const SAMPLES = 12;

export interface Table {
  grid: Grid;
  /** What stands above the header. */
  titles: Line[];
  header: Line | undefined;
  rows: Line[];
  /** Those that have a heading, or hold anything. */
  columns: Column[];
  roles: Roles;
}

export function findTable(grid: Grid, kindOf: CellKindOf, hasChannel: boolean): Table {
  const { lines } = grid;
  const { header, firstRow } = findStart(lines.slice(0, HEAD_LINES), kindOf);
  // A long sheet may repeat its header.
  const rows = lines.slice(firstRow).filter(({ cells }) => cells.join() !== header?.cells.join());
  const width = Math.max(header?.cells.length ?? 0, ...rows.map(({ cells }) => cells.length));
  // A row of one cell is a banner such as "Week 2", which says nothing of its column.
  const full = rows.filter(({ cells }) => cells.filter(isFilled).length > 1);

  const columns = Array.from({ length: width }, (_, index): Column => {
    const title = restoreCell(header?.cells[index] ?? "");
    const filled = (from: Line[]): string[] =>
      from.map((row) => row.links?.[index] ?? row.cells[index]).filter(isFilled);
    const samples = (filled(full).length > 0 ? filled(full) : filled(rows)).slice(0, SAMPLES);
    return { index, title, heading: readHeading(title), samples, kind: commonKind(samples, kindOf) };
  }).filter(({ title, samples }) => title !== "" || samples.length > 0);
  // What lies past the last heading has spilled there, or is a note in the margin.
  const inside = columns.filter(({ index }) => !header || index < header.cells.length);
  const titles = lines.slice(0, firstRow).filter((line) => line !== header);
  return { grid, titles, header, rows, columns, roles: assignRoles(inside, hasChannel) };
}

/** How well a table was understood, to choose among delimiters and among sheets. */
export function scoreOf({ roles }: Table): number {
  return Number(hasTiming(roles)) * 100 + Number(hasPost(roles)) * 50 + Object.keys(roles).length;
}

export function hasTiming({ when, date, time, repeat }: Roles): boolean {
  return (when ?? date ?? time ?? repeat) !== undefined;
}

export function hasPost({ message, title, template, image, link }: Roles): boolean {
  return (message ?? title ?? template ?? image ?? link) !== undefined;
}

function findStart(
  head: readonly Line[],
  kindOf: CellKindOf,
): { header?: Line | undefined; firstRow: number } {
  const hasTimes = ({ cells }: Line): boolean =>
    cells.some((cell) => isFilled(cell) && TIMING_KINDS.includes(kindOf(cell)));
  const width = ({ cells }: Line): number => cells.filter(isFilled).length;
  const known = head.map((line) => {
    const roles = new Set(line.cells.flatMap((cell) => readHeading(cell).roles.slice(0, 1)));
    return roles.size > 1 && !hasTimes(line) ? roles.size : 0;
  });
  const best = known.indexOf(Math.max(1, ...known));
  if (best >= 0) return { header: head[best], firstRow: best + 1 };

  // With headings that are not known, the header is the line above the first that has a time.
  const first = head.findIndex((line) => width(line) > 1 && hasTimes(line));
  const above = head[first - 1];
  const isHeader = above && width(above) > 1 && !above.cells.some((cell) => /\d\D+\d/.test(cell));
  if (isHeader) return { header: above, firstRow: first };
  return {
    firstRow: Math.max(
      0,
      head.findIndex((line) => width(line) > 1),
    ),
  };
}
