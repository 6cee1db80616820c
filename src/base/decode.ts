// Every text file that someone brings is decoded here.
import { Refusal } from "./refusal.ts";
import { code } from "./text.ts";

const SAVE_AS = "Save it as **UTF-8** (in a spreadsheet, **CSV UTF-8**) and attach that.";
const ASSUMED =
  "The file is not Unicode, so it was read as Western European (Windows-1252). If letters look wrong, save it as UTF-8.";

/** How files that are not text begin, read as Windows-1252. */
const SIGNATURES: [start: string, kind: string][] = [
  ["PK\x03\x04", "a workbook, a document or an archive"],
  ["ÐÏ\x11à", "an old or password-protected Office file"],
  ["%PDF-", "a PDF"],
  ["{\\rtf", "a rich text document"],
  ["‰PNG", "a picture"],
  ["ÿØÿ", "a picture"],
  ["GIF8", "a picture"],
];
/** What other scripts, and UTF-8 with a damaged byte, look like when read as Windows-1252. */
const GARBLED = /\P{ASCII}{4,}|(?:[ƒ‚].){3}|[ÂÃ]\P{ASCII}|â€/u;
/** No Western word has these in it. They are letters in the Mac's, DOS's and Central Europe's code pages. */
const OTHER_CODE_PAGE = /[\x81\x8d\x8f\x90\x9d]|[a-z][ŽŸ‡ˆ‰‚ƒ†]|\p{L}[„³¹¾¿]\p{Ll}/u;

export interface Decoded {
  /** With no byte order mark, and `\n` for each `\r\n`. */
  text: string;
  /** Only Windows-1252 cannot be told for sure, so it gets a note. */
  notes: string[];
}

export function decode(bytes: Uint8Array): Decoded {
  const start = decodeAs("windows-1252", bytes.subarray(0, 8)) ?? "";
  const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (kind) throw new Refusal(`That is ${kind}, not a text file. ${SAVE_AS}`);

  const marked = markedEncoding(bytes);
  const unicode = decodeAs(marked ?? "utf-8", bytes);
  const text = unicode ?? (marked ? undefined : decodeAs("windows-1252", bytes));
  if (text === undefined || text.includes("\0")) {
    throw new Refusal(`That file is not text, or is damaged. ${SAVE_AS}`);
  }
  const garbled = unicode === undefined ? (GARBLED.exec(text) ?? OTHER_CODE_PAGE.exec(text)) : null;
  if (garbled) {
    const line = text.slice(0, garbled.index).split("\n").length;
    throw new Refusal(
      `The file's encoding is unclear: line ${line} would read ${code(garbled[0], 20)}. ${SAVE_AS}`,
    );
  }
  return {
    text: text.replace(/^\uFEFF+/, "").replaceAll("\r\n", "\n"),
    notes: unicode === undefined ? [ASSUMED] : [],
  };
}

/** By its byte order mark or, for UTF-16 without one, by the zero that goes with each ASCII character. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  const head = bytes.subarray(0, 200);
  const zerosAt = (parity: number): number => head.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  // One stray zero is damage, not an encoding.
  if (Math.max(even, odd) < head.length / 20) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return undefined;
  }
}
