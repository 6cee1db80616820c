import { Hono } from "hono/tiny";
import { code } from "../base/text.ts";
import { type Admitted, admit, type Host, identify } from "./access.ts";
import { limitBody } from "./body.ts";
import { errorResponse, HttpRefusal, Status } from "./errors.ts";
import { openApiDocument } from "./openapi.ts";
import { scheduledRoutes } from "./routes/scheduled.ts";
import { templateRoutes } from "./routes/templates.ts";
import { webhookRoutes } from "./routes/webhooks.ts";

const routes = [...scheduledRoutes, ...templateRoutes, ...webhookRoutes];

export const api = new Hono<{ Bindings: Host; Variables: { admitted: Admitted } }>({ strict: false });

for (const { methods, path, respond } of routes) {
  api.on(
    [...methods],
    path,
    async (c, next) => {
      c.set("admitted", await admit(c.env, c.req.raw));
      await next();
    },
    limitBody,
    async (c) => respond(await identify(c.get("admitted")), c.req.raw, c.req.param("id")),
  );
}

api.get("/openapi.json", (c) => c.json(openApiDocument(routes)));
api.notFound(({ req }) => {
  const message = `There is no ${code(`${req.method} ${req.path}`)}. \`GET /openapi.json\` lists the routes.`;
  return errorResponse(new HttpRefusal(Status["not-found"], message));
});
api.onError(errorResponse);
