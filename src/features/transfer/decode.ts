import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";

const SAVE_AS = "In your spreadsheet, save or download it as **CSV UTF-8**, and attach that.";
/** How .xlsx, .ods and .numbers files begin, and how an .xls file does. */
const WORKBOOK_SIGNATURES = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];
const NOT_A_TABLE = /^\s*(?:%PDF-|BEGIN:VCALENDAR|\{\\rtf|<[!?a-z])|\0/i;
/** What other scripts, and UTF-8 with a damaged byte, look like when read as Windows-1252. */
const GARBLED = /\P{ASCII}{4,}|(?:[ƒ‚].){3}|[ÂÃ]\P{ASCII}|â€/u;

/** A file's text, with `\n` for each `\r\n`. Only Windows-1252 cannot be told for sure, so it gets a note. */
export function decode(bytes: Uint8Array): { text: string; notes: string[] } {
  if (WORKBOOK_SIGNATURES.some((signature) => signature.every((byte, index) => bytes[index] === byte))) {
    throw new Refusal(`That is a workbook or an archive, which Bellman cannot open. ${SAVE_AS}`);
  }
  const marked = markedEncoding(bytes);
  const unicode = decodeAs(marked ?? "utf-8", bytes);
  const text = unicode ?? (marked ? undefined : decodeAs("windows-1252", bytes));
  if (text === undefined || NOT_A_TABLE.test(text)) {
    throw new Refusal(
      `That file is neither CSV nor JSON from \`/announce export\`, or is damaged. ${SAVE_AS}`,
    );
  }
  const garbled = unicode === undefined ? GARBLED.exec(text) : null;
  if (garbled) {
    const line = text.slice(0, garbled.index).split("\n").length;
    throw new Refusal(
      `The file's encoding is unclear: line ${line} would read ${code(garbled[0], 20)}. ${SAVE_AS}`,
    );
  }
  const assumed =
    "The file is not Unicode, so it was read as Western European (Windows-1252). If letters look wrong, save it as CSV UTF-8.";
  return { text: text.replaceAll("\r\n", "\n"), notes: unicode === undefined ? [assumed] : [] };
}

/** By its byte order mark or, for UTF-16 without one, by the zero that goes with each ASCII character. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return undefined;
  }
}
