// One definition gives a route's validation, its handler's types and its entry in the OpenAPI document.

import * as v from "valibot";
import type { Context } from "../access/context.ts";
import { isObject } from "../base/json.ts";
import { Refusal } from "../base/refusal.ts";
import { code, truncate } from "../base/text.ts";
import type { Receipt } from "../db/receipts.ts";
import type { IncomingFile } from "../features/files/files.ts";
import type { Door } from "./access.ts";
import { readBody } from "./body.ts";
import { HttpRefusal, Status } from "./errors.ts";
import { IDEMPOTENCY_HEADER, onceForKey } from "./idempotency.ts";

const MAX_FAULTS_NAMED = 20;
const MAX_FIELD_CHARACTERS = 100;

type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

interface Described<Query, Body, Answer> {
  /** The OpenAPI operation id. */
  name: string;
  summary: string;
  methods: readonly Method[];
  path: string;
  /** Without this, both doors are open. */
  only?: Door;
  query?: v.GenericSchema<unknown, Query>;
  body?: v.GenericSchema<unknown, Body>;
  takesFiles?: true;
  /** The request headers that it reads, each with its description. */
  headers?: Record<string, string>;
  /** Without one it answers 204, unless it downloads. */
  answer?: v.GenericSchema<Answer>;
  creates?: true;
  downloads?: true;
  /** It wakes Postgres only if the server's object has no copy of what it needs. */
  letsSleep?: true;
  /** With this it takes an Idempotency-Key. It answers a request that has been done already. */
  repeat?(context: Context, receipt: Receipt): Promise<NoInfer<Answer>>;
}

export interface Route extends Described<unknown, unknown, unknown> {
  status: number;
  respond(context: Context, door: Door, request: Request, params: Record<string, string>): Promise<Response>;
}

/** A route, with the types by which the calendar's calls to it are checked. */
export type TypedRoute<Name, Query, Body, Answer> = Route & {
  types?: { name: Name; query: Query; body: Body; answer: Answer };
};

/** Each part is read when it is asked for, so that 404 and 409 come before 422. */
export interface Input<Query = unknown, Body = unknown> {
  door: Door;
  headers: Headers;
  params: Record<string, string>;
  id(name?: string): number;
  query(): Query;
  body(): Promise<{ fields: Body; files: IncomingFile[] }>;
}

export function route<Verb extends Method, Path extends string, Query, Body, Answer = void>(
  spec: Described<Query, Body, Answer> & {
    methods: readonly Verb[];
    path: Path;
    run(context: Context, input: Input<Query, Body>): Promise<NoInfer<Answer> | Response>;
  },
): TypedRoute<`${Verb} ${Path}`, Query, Body, Answer> {
  const status = spec.creates ? Status.created : spec.answer || spec.downloads ? Status.ok : Status.noContent;
  return {
    ...spec,
    status,
    async respond(context, door, request, params) {
      if (spec.only && spec.only !== door) {
        throw new HttpRefusal(Status.forbidden, `This takes a ${spec.only}, and not a ${door}.`);
      }
      const isDry = isDryRun(spec.query, request);
      const input: Input<Query, Body> = {
        door,
        params,
        headers: request.headers,
        id: (name = "id") => readId(params[name]),
        query: () => parse(spec.query, queryOf(request)),
        async body() {
          const { fields, files } = await readBody(request);
          if (files.length > 0 && !spec.takesFiles)
            throw new Refusal("This takes no files.", { field: "files" });
          return { fields: parse(spec.body, fields), files };
        },
      };
      const { run, repeat } = spec;
      const answer = await (repeat && !isDry && request.headers.get(IDEMPOTENCY_HEADER)
        ? onceForKey(
            context,
            request,
            spec.body ? await input.body() : { fields: {}, files: [] },
            (keyed) => run(keyed, input),
            repeat,
          )
        : run(context, input));
      if (answer instanceof Response) return answer;
      const headers = { "cache-control": "no-store" };
      return spec.answer
        ? Response.json(answer, { status: isDry ? Status.ok : status, headers })
        : new Response(null, { status });
    },
  };
}

/** Whatever the file holds, a browser only ever saves it. */
export function download(name: string, bytes: BodyInit, headers: Record<string, string> = {}): Response {
  return new Response(bytes, {
    headers: {
      "content-type": "application/octet-stream",
      "content-disposition": `attachment; filename*=UTF-8''${encodeURIComponent(name).replaceAll("'", "%27")}`,
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
      ...headers,
    },
  });
}

function readId(text = ""): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new Refusal(`Nothing has the id ${code(text)}.`, { kind: "not-found" });
}

/** A blank parameter counts as one left out. To overlook a dry run would make it a real one, so any spelling counts. */
function queryOf({ url }: Request): object {
  return Object.fromEntries(
    [...new URL(url).searchParams]
      .map(([name, value]) => (/^dry.?run$/i.test(name) ? ["dry_run", value || "true"] : [name, value]))
      .filter(([, value]) => value !== ""),
  );
}

function isDryRun(schema: v.GenericSchema = v.object({}), request: Request): boolean {
  const query = queryOf(request);
  if (request.method === "GET" || !("dry_run" in query)) return false;
  const taken = parse(schema, query);
  if (isObject(taken) && "dry_run" in taken) return taken.dry_run === true;
  throw new Refusal("This has no dry run, so nothing was done.", { field: "dry_run" });
}

function parse<T>(schema: v.GenericSchema<unknown, T> = v.never(), given: object): T {
  const { success, output, issues } = v.safeParse(schema, given, { abortPipeEarly: true });
  if (success) return output;
  const faults = issues.slice(0, MAX_FAULTS_NAMED).map((issue) => {
    const field = truncate(v.getDotPath(issue) ?? "", MAX_FIELD_CHARACTERS);
    return { field, text: `${code(field)} ${problemOf(issue)}.` };
  });
  throw new HttpRefusal(Status.invalid, faults.map(({ text }) => text).join(" "), {
    errors: Object.fromEntries(faults.map(({ field, text }) => [field, [text]])),
  });
}

function problemOf({ expected, input, message }: v.BaseIssue<unknown>): string {
  if (expected === "never") return "is not a field of this request";
  return input === undefined || input === null ? "is required" : message;
}
