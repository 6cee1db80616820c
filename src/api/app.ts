import { Hono } from "hono/tiny";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { type Admitted, admit, type Host, identify, signIn, signOut } from "./access.ts";
import { limitBody } from "./body.ts";
import { errorResponse, HttpRefusal, Status } from "./errors.ts";
import { openApiDocument } from "./openapi.ts";
import { agendaRoutes } from "./routes/agenda.ts";
import { changeRoutes } from "./routes/changes.ts";
import { postRoutes } from "./routes/posts.ts";
import { runRoutes } from "./routes/runs.ts";
import { scheduledRoutes } from "./routes/scheduled.ts";
import { serverRoutes } from "./routes/server.ts";
import { templateRoutes } from "./routes/templates.ts";
import { transferRoutes } from "./routes/transfer.ts";
import { webhookRoutes } from "./routes/webhooks.ts";

const routes = [
  ...scheduledRoutes,
  ...postRoutes,
  ...changeRoutes,
  ...runRoutes,
  ...agendaRoutes,
  ...templateRoutes,
  ...webhookRoutes,
  ...serverRoutes,
  ...transferRoutes,
];

export type RouteTypes = NonNullable<(typeof routes)[number]["types"]>;

export const api = new Hono<{ Bindings: Host; Variables: { admitted: Admitted } }>({ strict: false });

for (const { methods, path, letsSleep, respond } of routes) {
  api.on(
    [...methods],
    path,
    async (c, next) => {
      c.set("admitted", await admit(c.env, c.req.raw));
      await next();
    },
    limitBody,
    async (c) => {
      const admitted = c.get("admitted");
      const answer = async (): Promise<Response> =>
        respond(await identify(admitted, letsSleep), admitted.door, c.req.raw, c.req.param());
      return answer().catch((error: unknown) => {
        const isAboutRights =
          error instanceof Refusal && (error.kind === "forbidden" || error.field === "channel");
        if (!isAboutRights || admitted.door !== "session" || c.req.method === "GET") throw error;
        // Someone who has just mended a right in Discord must not be refused on a look-up from before that.
        admitted.services.lookups.forget();
        return answer();
      });
    },
  );
}

api.post("/session", (c) => signIn(c.env, c.req.raw));
api.delete("/session", (c) => signOut(c.env, c.req.raw));
api.get("/openapi.json", (c) => c.json(openApiDocument(routes)));
api.notFound(({ req }) => {
  const message = `There is no ${code(`${req.method} ${req.path}`)}. \`GET /openapi.json\` lists the routes.`;
  return errorResponse(new HttpRefusal(Status["not-found"], message));
});
api.onError(errorResponse);
