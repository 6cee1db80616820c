import type { Issue, Schema } from "discord-api-spec/zod";
import { ApiError, demand } from "../errors.ts";
import { ChannelType } from "../protocol.ts";

const MAX_REQUEST_BYTES = 25 * 1024 * 1024;
const DIRECTORY = 14;
const TIME_KEY = /^(timestamp|start|end|\w+_time)$/;
const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** `index` is the n of `files[n]`, by which `attachments` refers to it. */
export type Upload = { index: string; name: string; type: string; bytes: Uint8Array };

export async function toUpload(file: File, index: number | string): Promise<Upload> {
  return {
    index: String(index),
    name: file.name,
    type: file.type,
    bytes: new Uint8Array(await file.arrayBuffer()),
  };
}

/** Reads a JSON or multipart body. */
export async function readBody(request: Request | Response): Promise<{ json: unknown; uploads: Upload[] }> {
  const type = request.headers.get("content-type") ?? "";
  const bytes = await request.arrayBuffer();
  if (bytes.byteLength > MAX_REQUEST_BYTES) throw new ApiError("tooLarge");
  if (type.startsWith("application/json"))
    return { json: parseJson(new TextDecoder().decode(bytes)), uploads: [] };

  const form = await new Response(bytes, { headers: { "content-type": type } })
    .formData()
    .catch(() => undefined);
  demand(form, "body", "Expected application/json or multipart/form-data.");
  const uploads: Upload[] = [];
  for (const [field, value] of form) {
    if (field === "payload_json") continue;
    const index = /^files\[(\d+)\]$/.exec(field)?.[1];
    demand(index && typeof value !== "string", field, "Expected payload_json or a file in files[n].");
    uploads.push(await toUpload(value, index));
  }
  const payload = form.get("payload_json") ?? "{}";
  return { json: parseJson(typeof payload === "string" ? payload : await payload.text()), uploads };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, asTheSpecWantsIt);
  } catch {
    throw new ApiError("invalidJson");
  }
}

/** Discord takes these spellings, though its published schemas do not. */
function asTheSpecWantsIt(key: string, value: unknown): unknown {
  if (key === "attachments" && Array.isArray(value))
    return value.map((each) => ({ ...each, id: `${each?.id}` }));
  if (typeof value !== "string") return value;
  if (key === "default_member_permissions" && /^\d+$/.test(value)) return Number(value);
  return TIME_KEY.test(key) && ISO_TIME.test(value) ? (new Date(value).toJSON() ?? value) : value;
}

export function conform<T>(schema: Schema<T>, json: unknown): T {
  // The schemas' list of channel types lacks media channels, which Discord takes. They pass as directories.
  const result = schema.safeParse(swapChannelType(json, ChannelType.media, DIRECTORY));
  if (result.success) return swapChannelType(result.data, DIRECTORY, ChannelType.media);
  const { path, code, maximum, minimum } = mostTelling(result.error.issues);
  const limit = maximum ?? minimum;
  throw new ApiError("invalidBody", {
    path: path.join(".") || "body",
    message: limit === undefined ? code : `${code} (limit ${limit})`,
  });
}

/** In place, in every `channel_types` at any depth. */
function swapChannelType<T>(json: T, from: number, to: number): T {
  if (typeof json !== "object" || json === null) return json;
  for (const [key, value] of Object.entries(json)) {
    if (key === "channel_types" && Array.isArray(value) && value.includes(from))
      value[value.indexOf(from)] = to;
    else swapChannelType(value, from, to);
  }
  return json;
}

/** A failed union reports every branch. The one meant is the one whose `type` fitted. */
function mostTelling([issue = { code: "invalid", path: [] }]: Issue[]): Issue {
  const branch = issue.errors?.find((issues) => issues.every(({ path }) => path.join() !== "type"));
  if (!branch) return issue;
  const inner = mostTelling(branch);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

/** Discord counts code points. */
export function length(...texts: (string | number | null | undefined)[]): number {
  return [...texts.join("")].length;
}

export function distinct(values: unknown[]): boolean {
  return new Set(values).size === values.length;
}

/** The `limit` of a paged listing. */
export function pageSize(query: string | undefined, usual: number, most: number): number {
  const limit = Number(query ?? usual);
  demand(Number.isInteger(limit) && limit >= 1 && limit <= most, "limit", `Must be from 1 to ${most}.`);
  return limit;
}

/** One page of items sorted by rising id: those nearest to `before`, or else to `after`. */
export function page<T extends { id: string }>(
  items: T[],
  { before, after }: Record<string, string | undefined>,
  size: number,
): T[] {
  demand(/^\d+$/.test(before ?? after ?? "0"), before ? "before" : "after", "Value is not snowflake.");
  if (before) return items.filter(({ id }) => BigInt(id) < BigInt(before)).slice(-size);
  return items.filter(({ id }) => BigInt(id) > BigInt(after ?? 0)).slice(0, size);
}
