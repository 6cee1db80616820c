import type { MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import type { JsonObject } from "../base/json.ts";
import { isObject } from "../base/json.ts";
import { code } from "../base/text.ts";
import type { IncomingFile } from "../features/files/files.ts";
import { fault } from "../message/fault.ts";
import { HttpRefusal, Status } from "./errors.ts";
import { jsonOrText, nestFields } from "./form.ts";

const MAX_TEXT_KIB = 256;
/** What Discord takes in one request. */
const MAX_MULTIPART_MIB = 25;
const KIB = 1024;
const FILES_FIELD = /^files(?:\[\d*\])?$/;
/** A lenient decoder would have "café" in another encoding posted as "caf�". */
const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

export interface Body {
  fields: JsonObject;
  files: IncomingFile[];
}

/** Goes by Content-Length where there is one, and otherwise stops reading at the limit. */
export const limitBody: MiddlewareHandler = (c, next) =>
  bodyLimit({
    maxSize: isMultipart(c.req.raw) ? MAX_MULTIPART_MIB * KIB * KIB : MAX_TEXT_KIB * KIB,
    onError() {
      throw tooLarge();
    },
  })(c, next);

const bodies = new WeakMap<Request, Promise<Body>>();

/** It can be asked for more than once. Whatever is not multipart is read as JSON, since `curl -d` labels it a form. */
export function readBody(request: Request): Promise<Body> {
  const body = bodies.get(request) ?? (isMultipart(request) ? readMultipart(request) : readJson(request));
  bodies.set(request, body);
  return body;
}

async function readJson(request: Request): Promise<Body> {
  const text = await request
    .arrayBuffer()
    .then((bytes) => STRICT_UTF8.decode(bytes).trim() || "{}")
    .catch(() => "");
  const fields = jsonOrText(text);
  if (isObject(fields)) return { fields, files: [] };
  throw new HttpRefusal(Status.malformed, "The body must be a JSON object in UTF-8, or multipart/form-data.");
}

async function readMultipart(request: Request): Promise<Body> {
  const form = await request.formData().catch(() => {
    throw new HttpRefusal(Status.malformed, "The body is not valid multipart/form-data.");
  });
  const texts: [name: string, value: string][] = [];
  const files: IncomingFile[] = [];
  let textLength = 0;
  for (const [name, value] of form) {
    if (FILES_FIELD.test(name)) {
      // A form whose file input was left alone sends empty text, or one nameless, empty file.
      if (typeof value === "string") {
        if (value)
          throw fault("files", "takes uploads, not text. With curl, write `-F files[]=@poster.png`.");
      } else if (value.name || value.size) {
        files.push({ name: value.name, size: value.size, read: async () => value });
      }
      continue;
    }
    textLength += name.length + (typeof value === "string" ? value.length : value.size);
    if (textLength > MAX_TEXT_KIB * KIB) throw tooLarge();
    texts.push([name, typeof value === "string" ? value : await value.text()]);
  }
  // The form's parser has put this in place of each byte that is not UTF-8.
  const [garbled] = texts.find(([, value]) => value.includes("\uFFFD")) ?? [];
  if (garbled) throw new HttpRefusal(Status.malformed, `${code(garbled)} must be in UTF-8.`);
  const { payload_json: whole = {}, ...fields } = nestFields(texts);
  if (!isObject(whole)) throw fault("payload_json", "must be a JSON object.");
  return { fields: { ...whole, ...fields }, files };
}

function isMultipart({ headers }: Request): boolean {
  return /^multipart\/form-data/i.test(headers.get("content-type") ?? "");
}

function tooLarge(): HttpRefusal {
  return new HttpRefusal(
    Status.tooLarge,
    `The body is too large. It can hold ${MAX_TEXT_KIB} KB of text, and ${MAX_MULTIPART_MIB} MB with its \`files[]\`.`,
  );
}
