// https://spec.openapis.org/oas/v3.1.1

import { type JsonSchema, toJsonSchema, toJsonSchemaDefs } from "@valibot/to-json-schema";
import type * as v from "valibot";
import { embedSchema } from "../message/message.ts";
import { SERVER_HEADER } from "./credentials.ts";
import { IDEMPOTENCY_HEADER } from "./idempotency.ts";
import type { Route } from "./route.ts";
import { errorJson } from "./schemas/common.ts";
import { runJson } from "./schemas/runs.ts";
import { announcementJson } from "./schemas/scheduled.ts";
import { templateJson } from "./schemas/templates.ts";
import { webhookJson } from "./schemas/webhooks.ts";

const definitions = {
  Announcement: announcementJson,
  Embed: embedSchema,
  Error: errorJson,
  Run: runJson,
  Template: templateJson,
  Webhook: webhookJson,
};

const conversion = {
  target: "draft-2020-12",
  // The document asks for the tidy form of each value, although "3" will do for 3.
  typeMode: "output",
  overrideRef: ({ referenceId }: { referenceId: string }) => `#/components/schemas/${referenceId}`,
} as const;

export function openApiDocument(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, "{$1}");
    for (const [index, method] of route.methods.entries()) {
      const operationId = index === 0 ? route.name : `${route.name}By${method}`;
      paths[path] = { ...paths[path], [method.toLowerCase()]: { operationId, ...operation(route) } };
    }
  }
  return {
    openapi: "3.1.1",
    info: { title: "Bellman", version: "1", description: "Schedules Discord announcements." },
    security: [{ token: [] }, { session: [] }],
    paths,
    components: {
      securitySchemes: {
        token: { type: "http", scheme: "bearer", description: "From /announce-api token" },
        session: {
          type: "apiKey",
          in: "header",
          name: SERVER_HEADER,
          description: "The server's id, beside the calendar's cookie",
        },
      },
      schemas: toJsonSchemaDefs(definitions, conversion),
    },
  };
}

function operation(route: Route): object {
  const { summary, body, takesFiles, answer, status, only } = route;
  return {
    summary,
    security: only && [{ [only]: [] }],
    parameters: parameters(route),
    requestBody: body && {
      required: Boolean(takesFiles) || Boolean(convert(body).required?.length),
      content: { ...asJson(body), ...(takesFiles && asMultipart(body)) },
    },
    responses: {
      [status]: { description: "Done", content: answer && asJson(answer) },
      default: { description: "Refused", content: asJson(errorJson) },
    },
  };
}

function parameters({ path, query, repeat, headers: own }: Route): object[] {
  const once = "Sent again with the same body, the request changes nothing more";
  const headers = { ...own, ...(repeat && { [IDEMPOTENCY_HEADER]: once }) };
  const { properties = {}, required = [] } = query ? convert(query) : {};
  return [
    ...(path.match(/(?<=:)\w+/g) ?? []).map((name) => ({
      name,
      in: "path",
      required: true,
      schema: { type: ["id", "number", "entry"].includes(name) ? "integer" : "string" },
    })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: "query",
      required: required.includes(name),
      schema,
    })),
    ...Object.entries(headers).map(([name, description]) => ({
      name,
      in: "header",
      description,
      schema: { type: "string" },
    })),
  ];
}

function asJson(schema: v.GenericSchema): object {
  return { "application/json": { schema: convert(schema) } };
}

function asMultipart(schema: v.GenericSchema): object {
  const fields = convert(schema);
  const files = { type: "array", items: { type: "string", format: "binary" } };
  return {
    "multipart/form-data": { schema: { ...fields, properties: { ...fields.properties, "files[]": files } } },
  };
}

function convert(schema: v.GenericSchema): JsonSchema {
  const { $schema: _dialect, $defs: _shared, ...own } = toJsonSchema(schema, { ...conversion, definitions });
  return own;
}
