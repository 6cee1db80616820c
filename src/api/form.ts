// Turns a form's bracketed names and string values into what the same request would be in JSON.

import type { JsonObject } from "../base/json.ts";
import { MAX_JSON_DEPTH, measureJson } from "../base/json.ts";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { DEFAULT_OPTIONS } from "../message/option-values.ts";
import { OPTION_NAMES } from "../message/post-options.ts";
import { HttpRefusal, Status } from "./errors.ts";

type Branch = Map<string, Branch | string>;

const FIELD_NAME = /^\w{1,40}(?:\[\w{0,40}\]){0,8}$/;
/** May be repeated without brackets. */
const LISTS = new Set([
  "days",
  "remove_files",
  ...OPTION_NAMES.filter((name) => Array.isArray(DEFAULT_OPTIONS[name])),
]);
const SWITCHES = new Set(["inline", "disabled", "animated", "allow_multiselect"]);
/** Not text, so written as JSON. */
const STRUCTURED = new Set([
  ...[
    "message_content",
    "messages",
    "embeds",
    "fields",
    "components",
    "poll",
    "recurrence_pattern",
    "payload_json",
  ],
  ...["color", "duration", "type", "style", "max_sends", "webhook_id", "template_id", ...LISTS],
]);

export function nestFields(fields: readonly [name: string, value: string][]): JsonObject {
  const root: Branch = new Map();
  for (const [name, value] of fields) {
    if (!FIELD_NAME.test(name)) {
      throw new Refusal(`${code(name)} is not a field name. Write it like \`message_content[content]\`.`);
    }
    const path = name.replaceAll("]", "").split("[");
    if (LISTS.has(path.at(-1) ?? "") && !value.startsWith("[")) path.push("");
    if (!place(root, path, value)) {
      throw new Refusal(`${code(name)} is given twice.`, { field: path.filter(Boolean).join(".") });
    }
  }
  return objectOf(root);
}

/** False if the place is taken. An empty key appends. */
function place(branch: Branch, [given, ...rest]: string[], value: string): boolean {
  const key = given || String(branch.size);
  const taken = branch.get(key);
  if (rest.length === 0) branch.set(key, value);
  if (rest.length === 0 || typeof taken === "string") return taken === undefined;
  const child = taken ?? new Map();
  branch.set(key, child);
  return place(child, rest, value);
}

function objectOf(branch: Branch): JsonObject {
  return Object.fromEntries([...branch].map(([key, child]) => [key, jsonOf(key, child)]));
}

function jsonOf(key: string, node: Branch | string): unknown {
  if (typeof node === "string") return typed(key, node);
  const isList = [...node.keys()].every((each) => /^\d+$/.test(each));
  // An object's whole-number keys come in ascending order.
  return isList ? Object.values(objectOf(node)).filter((item) => item !== null) : objectOf(node);
}

/** What cannot be converted stays text, for the schema to refuse by name. */
function typed(key: string, text: string): unknown {
  if (text === "") return null;
  if (SWITCHES.has(key) && /^(?:true|false|1|0)$/i.test(text)) return /^(?:true|1)$/i.test(text);
  // Browsers and `fetch` send a form's line breaks as CRLF.
  return STRUCTURED.has(key) ? jsonOrText(text) : text.replaceAll("\r\n", "\n");
}

/** JSON that is too deep to walk is refused. */
export function jsonOrText(text: string): unknown {
  if (measureJson(text).depth > MAX_JSON_DEPTH)
    throw new HttpRefusal(Status.malformed, `The JSON is nested more than ${MAX_JSON_DEPTH} levels deep.`);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
