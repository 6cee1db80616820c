// An exported row's `bellman_id`: which announcement it is, and a checksum of each part as it was exported.
// So an import changes only what was edited in the file, and undoes nothing that was done in Discord since.
import { type Entry, ROW_PARTS, type RowPart } from "../contents.ts";
import type { Role } from "./headings.ts";

const SUM_LENGTH = 5;
const TICKET = new RegExp(`^#(\\d{1,10})/([a-z\\d]{1,10})/([a-z\\d]{${SUM_LENGTH * ROW_PARTS.length}})$`);

const CELLS: Record<RowPart, Role[]> = {
  timing: ["when", "date", "time", "repeat", "zone"],
  channel: ["channel"],
  message: ["title", "message", "link", "image", "template"],
  sends: ["sends"],
  paused: ["paused"],
};

type Cells = (role: Role) => string;

export function writeTicket({ id, createdAt }: NonNullable<Entry["original"]>, cell: Cells): string {
  return `#${id}/${createdAt.toString(36)}/${ROW_PARTS.map((part) => sumOf(part, cell)).join("")}`;
}

export function readTicket(cell: Cells): Pick<Entry, "original" | "edited"> {
  const [, id, createdAt, sums] = TICKET.exec(cell("id")) ?? [];
  if (!id || !createdAt || !sums) return {};
  return {
    original: { id: Number(id), createdAt: Number.parseInt(createdAt, 36) },
    edited: ROW_PARTS.filter((part, index) => !sums.startsWith(sumOf(part, cell), index * SUM_LENGTH)),
  };
}

/** FNV-1a. It only has to notice an edit: rights are checked whatever it says. */
function sumOf(part: RowPart, cell: Cells): string {
  const text = CELLS[part].map(cell).join("\0").replaceAll("\r\n", "\n");
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return ((hash >>> 0) % 36 ** SUM_LENGTH).toString(36).padStart(SUM_LENGTH, "0");
}
