import type { RouteTypes } from "../../api/app.ts";
import { MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { answered, keyFor } from "./retries.ts";
import type { ErrorJson } from "./types.ts";
import { inPageWords } from "./wording.ts";

const OFFLINE = "Bellman could not be reached. Check your connection, and try again.";
const UNANSWERED =
  "Bellman did not answer, so this may not have been done. Try again: nothing is done twice.";
const PATIENCE_MS = { usual: 40 * SECOND_MS, withFiles: 5 * MINUTE_MS };

export const Status = {
  signedOut: 401,
  forbidden: 403,
  gone: 404,
  conflict: 409,
  overtaken: 412,
  invalid: 422,
};

export class ApiError extends Error {
  /** 0 if there was no answer. */
  readonly status: number;
  /** The first field at fault. */
  readonly field: string | undefined;
  readonly meanings: NonNullable<ErrorJson["meanings"]>;
  readonly confirm: ErrorJson["confirm"];
  readonly done: ErrorJson["done"];
  readonly mayFollow: boolean;

  constructor(status: number, { message = OFFLINE, errors = {}, ...more }: Partial<ErrorJson> = {}) {
    const [field] = Object.keys(errors);
    super(inPageWords(message, field));
    this.status = status;
    this.field = field;
    this.meanings = more.meanings ?? [];
    this.confirm = more.confirm;
    this.done = more.done;
    this.mayFollow = more.may_follow ?? false;
  }
}

export function hasStatus(error: unknown, ...statuses: number[]): error is ApiError {
  return error instanceof ApiError && statuses.includes(error.status);
}

/** Such as "GET /agenda". What it takes and gives follows from that route's schemas. */
export type RouteName = RouteTypes["name"];
type TypesOf<Name, Each = RouteTypes> = Each extends RouteTypes
  ? Name extends Each["name"]
    ? Each
    : never
  : never;
/** A number may go as it was typed, for the API to read or refuse. */
type Loose<Fields> = {
  [Name in keyof Fields]?: Fields[Name] | (number extends Fields[Name] ? string : never) | undefined;
};
export type BodyOf<Name extends RouteName> = Loose<TypesOf<Name>["body"]>;

export interface Call<Query = object, Body = object> {
  /** The values of the `:names` in its path, in order. */
  at?: (string | number)[];
  query?: Query;
  body?: Body;
  files?: File[];
  headers?: Record<string, string>;
  /** The change is refused if someone has made another since this one. */
  revision?: number | undefined;
  /** Makes a retry the same write. A draft has its own, and any other write is given one. */
  key?: string;
}

/** Tells of each refusal that means that this member is no longer let in. */
export const lockouts = new EventTarget();

export function lockOut(error: ApiError): void {
  lockouts.dispatchEvent(new CustomEvent("lockout", { detail: error }));
}

/** Asks before a change that the API will make only once it is agreed to. The shell gives it a dialog, which answers with what to add to the query. */
export const asking = { ask: async (_question: ApiError): Promise<object | undefined> => undefined };

/** The address names the server, so that each tab can show another. */
export function serverId(): string {
  return new URLSearchParams(location.search).get("server") ?? "";
}

export async function send(
  method: string,
  route: string,
  call: Call = {},
): Promise<{ headers: Headers; bytes: Blob }> {
  const { query = {}, revision, at = [], files = [] } = call;
  const values = [...at];
  const url = new URL(
    route.replace(/:[a-z]+/g, () => String(values.shift())),
    location.origin,
  );
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  const isWrite = method !== "GET" && !url.searchParams.has("dry_run") && route !== "/session";
  const write = [method, url.pathname, revision, call.body, files.map(({ name, size }) => [name, size])];
  const key = isWrite && (call.key ?? keyFor(write));
  const headers = {
    "bellman-server": serverId(),
    ...(revision !== undefined && { "if-match": `"${revision}"` }),
    ...(key && { "idempotency-key": key }),
    ...call.headers,
  };
  const signal = AbortSignal.timeout(
    files.length > 0 || route === "/export" ? PATIENCE_MS.withFiles : PATIENCE_MS.usual,
  );
  const [response, bytes] = await fetch(url, { method, headers, body: bodyOf(call), signal })
    .then(async (begun) => [begun, await begun.blob()] as const)
    .catch(() => {
      throw new ApiError(0, isWrite ? { message: UNANSWERED } : {});
    });
  // A refusal of a retry says nothing of what its first try did, so only success frees the key.
  if (response.ok && key) answered(key);
  if (response.ok) return { headers: response.headers, bytes };

  const error = new ApiError(
    response.status,
    await bytes
      .text()
      .then(JSON.parse)
      .catch(() => ({})),
  );
  const agreed = error.confirm && (await asking.ask(error));
  if (agreed) return send(method, route, { ...call, query: { ...query, ...agreed } });
  if (error.status === Status.signedOut || (error.status === Status.forbidden && route === "/server"))
    lockOut(error);
  throw error;
}

export async function request<Name extends RouteName>(
  name: Name,
  call?: Call<Loose<TypesOf<Name>["query"]>, BodyOf<Name>>,
): Promise<TypesOf<Name>["answer"]> {
  const [method = "", path = ""] = name.split(" ");
  const { bytes } = await send(method, path, call);
  return JSON.parse((await bytes.text()) || "null");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function bodyOf({ body, files = [] }: Call): BodyInit | null {
  if (files.length === 0) return body ? JSON.stringify(body) : null;
  const form = new FormData();
  form.append("payload_json", JSON.stringify(body ?? {}));
  for (const file of files) form.append("files[]", file);
  return form;
}
