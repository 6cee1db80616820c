import type { ErrorJson } from "./types.ts";

const OFFLINE = "Bellman could not be reached. Check your connection, and try again.";

export class ApiError extends Error {
  readonly status: number;
  readonly errors: ErrorJson["errors"];
  readonly meanings: NonNullable<ErrorJson["meanings"]>;

  constructor(status: number, { message = OFFLINE, errors = {}, meanings = [] }: Partial<ErrorJson> = {}) {
    super(message);
    this.status = status;
    this.errors = errors;
    this.meanings = meanings;
  }
}

export interface Call {
  query?: Record<string, string | number | boolean | undefined>;
  body?: object;
  files?: File[];
  headers?: Record<string, string>;
  /** The change is refused if someone has made another since this one. */
  revision?: number | undefined;
}

/** Tells of each refusal that means that this member is no longer let in. */
export const lockouts = new EventTarget();

export function lockOut(error: ApiError): void {
  lockouts.dispatchEvent(new CustomEvent("lockout", { detail: error }));
}

/** The address names the server, so that each tab can show another. */
function serverId(): string {
  return new URLSearchParams(location.search).get("server") ?? "";
}

export async function send(method: string, path: string, call: Call = {}): Promise<Response> {
  const { query = {}, revision } = call;
  const url = new URL(path, location.origin);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  const headers = {
    "bellman-server": serverId(),
    ...(revision !== undefined && { "if-match": `"${revision}"` }),
    ...call.headers,
  };
  const response = await fetch(url, { method, headers, body: bodyOf(call) }).catch(() => {
    throw new ApiError(0);
  });
  if (response.ok) return response;

  const error = new ApiError(response.status, await response.json().catch(() => ({})));
  if (error.status === 401 || (error.status === 403 && method === "GET")) lockOut(error);
  throw error;
}

export async function request<Answer>(method: string, path: string, call?: Call): Promise<Answer> {
  return (await send(method, path, call)).json();
}

export function get<Answer>(path: string, query: Call["query"] = {}): Promise<Answer> {
  return request("GET", path, { query });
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
