// One file of a backup, filled until Discord or an import could take no more.

import type { Context } from "../../../access/context.ts";
import { MAX_JSON_ITEMS, measureJson } from "../../../base/json.ts";
import { code } from "../../../base/text.ts";
import { MB } from "../../../message/files.ts";
import type { StoredFile } from "../../../message/message.ts";
import { pack } from "../archive.ts";
import { MAX_ROWS } from "../contents.ts";
import type { ExportFile } from "../export.ts";
import {
  BACKUP_ENTRY,
  type BackupAnnouncement,
  type BackupSettings,
  type BackupTemplate,
  FORMAT,
  VERSION,
} from "./format.ts";
import { mentionsNamed } from "./mentions.ts";
import { pathOf } from "./write.ts";

export interface Cost {
  textBytes: number;
  /** With its files. */
  bytes: number;
  items: number;
  files: number;
  announcements: number;
}

/** Below the limits of an import, and what Discord lets a bot send, with room for what is not counted. */
const ROOM: Cost = {
  textBytes: 4 * MB,
  bytes: 9.5 * MB,
  items: MAX_JSON_ITEMS / 2,
  files: 100,
  announcements: MAX_ROWS,
};
const MEASURES = ["textBytes", "bytes", "items", "files", "announcements"] as const;
/** A template's message stands four levels deep. */
const INDENT_BYTES = 8;

/** Something that goes into a part whole: an announcement, or one message of a template. */
export interface Piece {
  cost: Cost;
  files: readonly StoredFile[];
}

export function pieceOf(saved: object, files: readonly StoredFile[], announcements: number): Piece {
  const json = JSON.stringify(saved, null, 2);
  const textBytes = new TextEncoder().encode(json).length + json.split("\n").length * INDENT_BYTES;
  const bytes = files.reduce((sum, { size }) => sum + size, textBytes);
  return {
    files,
    cost: { textBytes, bytes, items: measureJson(json).items + 1, files: files.length, announcements },
  };
}

export class Part {
  readonly templates: BackupTemplate[] = [];
  readonly announcements: BackupAnnouncement[] = [];
  readonly #files = new Map<string, StoredFile>();
  readonly #used: Cost = { textBytes: 0, bytes: 0, items: 0, files: 0, announcements: 0 };
  readonly number: number;

  constructor(number: number) {
    this.number = number;
  }

  /** An empty part takes anything, so one message with large files makes a large part. */
  fits(pieces: readonly Piece[]): boolean {
    const total = (measure: keyof Cost): number =>
      pieces.reduce((sum, { cost }) => sum + cost[measure], this.#used[measure]);
    return this.#used.bytes === 0 || MEASURES.every((measure) => total(measure) <= ROOM[measure]);
  }

  count({ cost, files }: Piece): void {
    for (const measure of MEASURES) this.#used[measure] += cost[measure];
    for (const file of files) this.#files.set(pathOf(file), file);
  }

  /** Known before any file is read, and a little too high. */
  get bytes(): number {
    return this.#used.bytes;
  }

  /** JSON, or with files a ZIP file. Only the last part has `settings`. */
  async write(
    context: Context,
    given: readonly string[],
    settings: BackupSettings | undefined,
  ): Promise<ExportFile & { lost: string[] }> {
    const { files: store, caller, now } = context;
    const entries = new Map<string, Uint8Array>();
    const lost: string[] = [];
    for (const [path, { key, name }] of this.#files) {
      const stream = await store.get(key, "stream");
      if (stream) entries.set(path, await new Response(stream).bytes());
      else lost.push(`the file ${code(name)}, which cannot be read just now`);
    }
    const { number, templates, announcements } = this;
    const isWhole = number === 1 && settings !== undefined;
    const backup = {
      format: FORMAT,
      version: VERSION,
      exportedAt: new Date(now).toISOString(),
      guildId: caller.guildId,
      part: isWhole ? undefined : { number, isLast: settings !== undefined },
      leftOut: [...given, ...lost],
      settings,
      mentions: await mentionsNamed(context, JSON.stringify([templates, announcements])),
      templates,
      announcements,
    };
    const json = `${JSON.stringify(backup, null, 2)}\n`;
    const stem = isWhole ? "announcements" : `announcements-${number}`;
    if (entries.size === 0)
      return { name: `${stem}.json`, data: new Blob([json], { type: "application/json" }), lost };
    const archive = pack(new Map([[BACKUP_ENTRY, new TextEncoder().encode(json)], ...entries]));
    return { name: `${stem}.zip`, data: new Blob([archive], { type: "application/zip" }), lost };
  }
}
