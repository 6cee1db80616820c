// What a row posts, and where.
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { type Message, textMessage } from "../../../message/message.ts";
import { MAX_SENDS } from "../../announcements/create.ts";
import type { Entry, Reference } from "../contents.ts";
import { isError, restoreCell } from "./cells.ts";
import { columnLetter, isFilled, type Line } from "./grid.ts";
import { ROLES, type Role } from "./headings.ts";
import type { Table } from "./table.ts";

const ROUNDED_ID = /^\d(?:[.,]\d+)?E\+\d+$/i;
/** What people put in a cell to say that it is empty. */
const NOTHING = /^(?:|[-–—]|n\/?a|none|no)$/i;
/** These addresses are of a page that shows the picture, which Discord cannot use. */
const VIEWER =
  /^https?:\/\/(?:drive\.google\.com\/(?:file|open|drive)|(?:www\.)?canva\.com\/|photos\.app\.goo\.gl\/)/i;

export type RowPost = Pick<Entry, "channel" | "message" | "template" | "written" | "maxSends" | "warnings">;

/** Empty if the table has no such column. */
export function cellOf({ roles }: Table, { cells, links }: Line, role: Role): string {
  const index = roles[role] ?? -1;
  return ((role === "image" || role === "link") && links?.[index]) || restoreCell(cells[index] ?? "");
}

export function hasPostIn(table: Table, line: Line): boolean {
  return (["title", "message", "template", "image", "link"] as const).some((role) =>
    cellOf(table, line, role),
  );
}

export function readPost(table: Table, line: Line, channelId: string | undefined): RowPost {
  refuseDamage(table, line);
  const cell = (role: Role): string => cellOf(table, line, role);
  const [link, image] = [cell("link"), cell("image")].map((text) => (NOTHING.test(text) ? "" : text));
  const [title, text, name] = [cell("title"), cell("message"), cell("template")];
  const written = [title && text ? `**${title}**` : title, text].filter(Boolean).join("\n");
  if (name && (written || link || image))
    throw new Refusal("It has both a message and a template. Keep one.");
  if (!name && !written && !link && !image) throw new Refusal("It has no message.");

  const hidden = line.links?.[table.roles.message ?? -1];
  const isLinkLost = hidden !== undefined && !text.includes(URL.parse(hidden)?.hostname ?? hidden);
  return {
    channel: readChannel(cell("channel"), channelId),
    ...(name
      ? { template: { name } }
      : { message: messageOf(written, link, image), written: written || `${link} ${image}` }),
    maxSends: readSends(cell("sends").normalize("NFKC")),
    warnings: isLinkLost
      ? [`Its cell links to ${code(hidden)}, which is not posted. Put it in the text.`]
      : [],
  };
}

/** A failed formula, and a message that has run over into the next cells. */
function refuseDamage({ roles, header, grid }: Table, { cells }: Line): void {
  const read = ROLES.flatMap((role) => roles[role] ?? []);
  const failed = read.find((index) => isError(cells[index] ?? ""));
  if (failed !== undefined) {
    throw new Refusal(
      `Column ${columnLetter(failed)} holds the spreadsheet error ${code(cells[failed] ?? "")}. If it is text that begins with \`=\`, \`+\`, \`-\` or \`@\`, type an apostrophe before it.`,
    );
  }
  if (!grid.isDelimited) return;
  const text = roles.message ?? roles.title ?? cells.length;
  const isSpaced = (index: number): boolean => /^ +\S/.test(cells[index] ?? "");
  const spilled = cells.findIndex((cell, index) => {
    if (!isFilled(cell) || read.includes(index) || index <= text) return false;
    const isUnheaded = header !== undefined && !isFilled(header.cells[index]);
    // After a comma in a sentence comes a space. In some files one comes after every comma.
    const isProse =
      isSpaced(index) && !cells.slice(1).every((each, at) => !isFilled(each) || isSpaced(at + 1));
    if (index === text + 1) return isUnheaded || isProse;
    return isUnheaded && (isProse || index === header?.cells.length);
  });
  if (spilled < 0) return;
  const where = isFilled(header?.cells[spilled])
    ? "looks like the rest of its message"
    : "stands under no heading";
  throw new Refusal(
    `${code(cells[spilled] ?? "", 30)} ${where}. If the message has a comma or semicolon, put the whole of it in \`"\`.`,
  );
}

function messageOf(text: string, link = "", image = ""): Message {
  const address = link.replace(/^www\./i, "https://www.");
  const message = textMessage([text, !text.includes(link) && address].filter(Boolean).join("\n"));
  if (!image) return message;
  const urls = image.split(/[\s,;]+(?=https?:)/i);
  const wrong = urls.find((url) => !/^https?:\/\/\S+$/i.test(url) || VIEWER.test(url));
  if (wrong === undefined) return { ...message, embeds: urls.map((url) => ({ image: { url } })) };
  throw new Refusal(
    `${code(wrong, 40)} is not the address of a picture. Give one such as \`https://example.com/poster.png\`, or empty the cell.`,
  );
}

function readChannel(text: string, otherwise: string | undefined): Reference {
  if (!text && otherwise) return { id: otherwise };
  if (!text) throw new Refusal("It names no channel. Add one, or use the `channel` option.");
  if (ROUNDED_ID.test(text)) {
    throw new Refusal(
      `The spreadsheet has rounded the channel's id to ${code(text)}. Type the channel's name.`,
    );
  }
  const id = /^(?:<#|https:\/\/[\w.]*discord\.com\/channels\/\d+\/)?(\d{15,20})>?$/.exec(text)?.[1];
  return id ? { id } : { name: text.replace(/^#\s*/, "") };
}

function readSends(text: string): number | null {
  if (!text) return null;
  const sends = /^\d+(?:[.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : 0;
  if (sends >= 1 && sends <= MAX_SENDS) return sends;
  throw new Refusal(`The number of posts must be a whole number from 1 to ${MAX_SENDS}, not ${code(text)}.`);
}
