import Papa from "papaparse";
import { whenText } from "../contents.ts";
import type { Exported } from "../exportable.ts";
import { protectCell } from "./cells.ts";
import type { Role } from "./headings.ts";
import { writeTicket } from "./ticket.ts";

/** Excel takes a file for UTF-8 only if it begins with this. */
const BYTE_ORDER_MARK = "\uFEFF";
const COLUMNS: [Role, heading: string][] = [
  ["when", "when"],
  ["zone", "timezone"],
  ["channel", "channel"],
  ["message", "message"],
  ["template", "template"],
  ["paused", "paused"],
  ["sends", "sends_left"],
];

export function writeCsv(announcements: readonly Exported[]): string {
  const rows = announcements.map((announcement) => {
    const { schedule, channel, message, rotation, paused, sendsLeft } = announcement;
    const { pausedUntil: at, zone } = schedule;
    const until = at && `until ${whenText({ version: 1, zone, rule: { kind: "once", at } })}`;
    const cells: Partial<Record<Role, string>> = {
      when: whenText(schedule),
      zone,
      // A bare id would be rounded.
      channel: channel.isNameUnique ? `#${channel.name}` : `<#${channel.id}>`,
      message: rotation ? "" : message.content,
      template: rotation?.name ?? "",
      paused: paused ? "yes" : until || "",
      sends: String(sendsLeft ?? ""),
    };
    const cell = (role: Role): string => cells[role] ?? "";
    const written = COLUMNS.map(([role]) => (role === "sends" ? cell(role) : protectCell(cell(role))));
    return [...written, writeTicket(announcement, cell)];
  });
  const header = [...COLUMNS.map(([, heading]) => heading), "bellman_id"];
  // Quoted, since a spreadsheet may split at these too, and take what follows for a formula.
  const quotes = (cell: unknown): boolean => /[;\t]/.test(String(cell));
  return `${BYTE_ORDER_MARK}${Papa.unparse([header, ...rows], { quotes })}\r\n`;
}
