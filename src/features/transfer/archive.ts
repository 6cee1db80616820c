// A workbook is a ZIP file, and so is a backup that holds files.
import { Unzip, UnzipInflate, zipSync } from "fflate";
import { Refusal } from "../../base/refusal.ts";
import { plural } from "../../base/text.ts";
import { inMb } from "../../message/files.ts";

const MAX_ENTRIES = 2000;
/** Deflate packs a thousand to one at best, so no step unpacks more than 4 MB. */
const STEP_BYTES = 4096;

export type Entries = Map<string, Uint8Array<ArrayBuffer>>;

export function isArchive(bytes: Uint8Array): boolean {
  return [0x50, 0x4b, 0x03, 0x04].every((byte, index) => bytes[index] === byte);
}

/** The wanted entries. Their bytes are counted as they come, since the sizes that a file states can lie. */
export function unpack(bytes: Uint8Array, isWanted: (name: string) => boolean, maxBytes: number): Entries {
  const entries: Entries = new Map();
  let [seen, unfinished, unpacked] = [0, 0, 0];
  const unzip = new Unzip((entry) => {
    if (++seen > MAX_ENTRIES) throw new Refusal(`That archive holds over ${plural(MAX_ENTRIES, "file")}.`);
    if (!isWanted(entry.name)) return;
    let chunks: Uint8Array[] = [];
    unfinished++;
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      unpacked += chunk.length;
      if (unpacked > maxBytes) throw new Refusal(`That file unpacks to over ${inMb(maxBytes)}. Split it.`);
      chunks.push(chunk);
      if (!isLast) return;
      entries.set(entry.name, joined(chunks));
      chunks = [];
      unfinished--;
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  try {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      unzip.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof Refusal ? error : damaged();
  }
  if (unfinished > 0) throw damaged();
  return entries;
}

/** Not compressed: pictures and video already are, and its size can be known beforehand. */
export function pack(entries: ReadonlyMap<string, Uint8Array>): Uint8Array<ArrayBuffer> {
  return zipSync(Object.fromEntries(entries), { level: 0 });
}

export function damaged(): Refusal {
  return new Refusal("That file is damaged or cut short. Save or download it again.");
}

function joined(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
