import * as v from "valibot";
import type { JsonObject } from "../base/json.ts";
import { isObject } from "../base/json.ts";
import { fault } from "./fault.ts";

/** What reading a message has to tell its author. */
export interface Notes {
  warnings: string[];
  /** The paths of what an announcement cannot hold. */
  leftOut: string[];
}

/** Deeper than any message goes; what lies below is left for the schema to refuse. */
const MAX_DEPTH = 12;

/** What Discord or Discohook adds to the parts of a message, and nobody wrote. */
const READ_ONLY = new Set([
  ...["id", "_id", "type", "style", "flags", "content_scan_version", "provider", "reference_id"],
  ...["proxy_url", "proxy_icon_url", "width", "height", "content_type", "placeholder", "placeholder_version"],
  ...["answer_id", "expiry", "layout_type", "results"],
  ...["attachment_id", "loading_state", "content_scan_metadata", "action_set_id"],
]);

const TYPE_NAMES: Record<string, string> = {
  string: "text in quotes",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** Editors write null, "", [] and {} for a field that is not set. List items stay, so that paths do. */
export function withoutEmpty(object: JsonObject, depth = 0): JsonObject {
  const entries = Object.entries(object).map(([key, item]) => [key, tidy(item, depth + 1)] as const);
  return Object.fromEntries(entries.filter(([, item]) => !isEmpty(item)));
}

/** Parses the part at `path`, and adds to `leftOut` the paths that the schema has no place for. */
export function readPart<T>(schema: v.GenericSchema<T>, value: unknown, path: string, leftOut: string[]): T {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) {
    findLeftOut(value, result.output, path, leftOut);
    return result.output;
  }
  const [issue] = result.issues;
  const field = (issue.path ?? []).reduce((parent, { key }) => childPath(parent, key), path);
  throw fault(
    field,
    issue.input === undefined ? "is missing." : `must be ${TYPE_NAMES[issue.type] ?? issue.expected}.`,
  );
}

export function readList(value: unknown, path: string): JsonObject[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) throw fault(path, "must be a list.");
  return value.map((item: unknown, index) => {
    if (!isObject(item)) throw fault(childPath(path, index), "must be an object.");
    return item;
  });
}

function findLeftOut(given: unknown, kept: unknown, path: string, leftOut: string[]): void {
  if (Array.isArray(given) && Array.isArray(kept)) {
    for (const [index, item] of given.entries())
      findLeftOut(item, kept[index], childPath(path, index), leftOut);
  } else if (isObject(given) && isObject(kept)) {
    for (const [key, item] of Object.entries(given)) {
      if (Object.hasOwn(kept, key)) findLeftOut(item, kept[key], childPath(path, key), leftOut);
      else if (item && !READ_ONLY.has(key)) leftOut.push(childPath(path, key));
    }
  }
}

function childPath(parent: string, key: unknown): string {
  return typeof key === "number" ? `${parent}[${key}]` : `${parent}.${key}`;
}

function tidy(value: unknown, depth: number): unknown {
  if (depth > MAX_DEPTH) return value;
  if (Array.isArray(value)) return value.map((item) => tidy(item, depth + 1));
  return isObject(value) ? withoutEmpty(value, depth) : value;
}

function isEmpty(value: unknown): boolean {
  if (value === null || value === undefined || value === "") return true;
  return typeof value === "object" && Object.keys(value).length === 0;
}
