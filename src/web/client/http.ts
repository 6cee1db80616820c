import type { RouteTypes } from "../../api/app.ts";
import type { ErrorJson } from "./types.ts";

const OFFLINE = "Bellman could not be reached. Check your connection, and try again.";

export class ApiError extends Error {
  readonly status: number;
  readonly errors: ErrorJson["errors"];
  readonly meanings: NonNullable<ErrorJson["meanings"]>;

  readonly confirm: string | undefined;

  constructor(
    status: number,
    { message = OFFLINE, errors = {}, meanings = [], confirm }: Partial<ErrorJson> = {},
  ) {
    super(message);
    this.status = status;
    this.errors = errors;
    this.meanings = meanings;
    this.confirm = confirm;
  }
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
}

/** Tells of each refusal that means that this member is no longer let in. */
export const lockouts = new EventTarget();

export function lockOut(error: ApiError): void {
  lockouts.dispatchEvent(new CustomEvent("lockout", { detail: error }));
}

/** Asks before a change that the API will make only once it is agreed to. The shell gives it a dialog. */
export const asking = { ask: async (_text: string): Promise<boolean> => false };

/** The address names the server, so that each tab can show another. */
function serverId(): string {
  return new URLSearchParams(location.search).get("server") ?? "";
}

export async function send(method: string, path: string, call: Call = {}): Promise<Response> {
  const { query = {}, revision, at = [] } = call;
  const values = [...at];
  const url = new URL(
    path.replace(/:[a-z]+/g, () => String(values.shift())),
    location.origin,
  );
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
  if (error.confirm && (await asking.ask(error.message)))
    return send(method, path, { ...call, query: { ...query, confirm: error.confirm } });
  if (error.status === 401 || (error.status === 403 && method === "GET")) lockOut(error);
  throw error;
}

export async function request<Name extends RouteName>(
  name: Name,
  call?: Call<Loose<TypesOf<Name>["query"]>, BodyOf<Name>>,
): Promise<TypesOf<Name>["answer"]> {
  const [method = "", path = ""] = name.split(" ");
  const response = await send(method, path, call);
  return JSON.parse((await response.text()) || "null");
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
