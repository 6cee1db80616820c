import { code, listed } from "../base/text.ts";
import { checkCount, fault } from "./fault.ts";

export const MB = 1024 * 1024;
export const MAX_FILES = 10;
/** What any server takes. A boosted one takes more. */
export const USUAL_FILE_BYTES = 20 * MB;
/** Discord takes 25 MiB in one request, and the message's JSON travels in it too. KV holds no more either. */
export const MAX_TOTAL_BYTES = 24 * MB;
const MAX_STEM_CHARACTERS = 80;

const CONTENT_TYPES = new Map(
  Object.entries({
    jpg: "image/jpeg",
    jpeg: "image/jpeg",
    png: "image/png",
    gif: "image/gif",
    webp: "image/webp",
    mp4: "video/mp4",
    mov: "video/quicktime",
    avi: "video/x-msvideo",
    pdf: "application/pdf",
    txt: "text/plain",
    md: "text/markdown",
    csv: "text/csv",
    json: "application/json",
    ics: "text/calendar",
    rtf: "application/rtf",
    doc: "application/msword",
    docx: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    xls: "application/vnd.ms-excel",
    xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ppt: "application/vnd.ms-powerpoint",
    pptx: "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    odt: "application/vnd.oasis.opendocument.text",
    ods: "application/vnd.oasis.opendocument.spreadsheet",
    odp: "application/vnd.oasis.opendocument.presentation",
  }),
);

/** Needs only names and sizes, so it can refuse before any bytes are copied. `maxBytes` is for each file. */
export function checkFiles(
  files: readonly { name: string; size: number }[],
  maxBytes = MAX_TOTAL_BYTES,
): void {
  checkCount("files", files, MAX_FILES);
  for (const [index, { name, size }] of files.entries()) {
    const field = `files[${index}]`;
    const named = `(${code(name.toWellFormed())})`;
    if (!CONTENT_TYPES.has(splitName(name).extension.toLowerCase())) {
      const types = listed([...CONTENT_TYPES.keys()], "or");
      throw fault(field, `${named} is not a type of file that can be posted. Use ${types}.`);
    }
    if (size <= 0) throw fault(field, `${named} is empty.`);
    if (size > maxBytes) {
      throw fault(field, `${named} is ${inMb(size)}; a file can be ${inMb(maxBytes)} at most.`);
    }
  }
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  if (totalBytes > MAX_TOTAL_BYTES) {
    throw fault("files", `come to ${inMb(totalBytes)}; one message holds ${inMb(MAX_TOTAL_BYTES)}.`);
  }
}

/** Keeps letters and digits of any script, and nothing that could end a header or name a folder. */
export function safeFileName(name: string): string {
  const { stem, extension } = splitName(name);
  const safe = stem
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "_")
    .replace(/^\.+/, "");
  const short = [...safe].slice(0, MAX_STEM_CHARACTERS).join("") || "file";
  return extension ? `${short}.${extension}` : short;
}

export function contentTypeOf(name: string): string {
  return CONTENT_TYPES.get(splitName(name).extension.toLowerCase()) ?? "application/octet-stream";
}

/** The file that an embed's `attachment://` address names, or undefined for any other address. */
export function attachedName(address: string): string | undefined {
  const name = /^attachment:\/\/(.+)$/s.exec(address)?.[1];
  return name === undefined ? undefined : safeFileName(name);
}

function splitName(path: string): { stem: string; extension: string } {
  const name = path.split(/[/\\]/).at(-1)?.trim() ?? "";
  const extension = /\.([a-z\d]{1,10})$/i.exec(name)?.[1] ?? "";
  return { stem: extension ? name.slice(0, -extension.length - 1) : name, extension };
}

/** Rounds up, so that a file just over a limit never reads as equal to it. */
export function inMb(bytes: number): string {
  return `${Math.ceil((bytes / MB) * 10) / 10} MB`;
}
