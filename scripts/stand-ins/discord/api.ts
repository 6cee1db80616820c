import { Hono } from "hono";
import { ApiError, demand } from "./errors.ts";
import { afterPostRoutes } from "./routes/after-post.ts";
import { applicationRoutes } from "./routes/application.ts";
import { eventRoutes } from "./routes/events.ts";
import { guildRoutes } from "./routes/guilds.ts";
import { messageRoutes } from "./routes/messages.ts";
import { replyRoutes } from "./routes/replies.ts";
import { threadRoutes } from "./routes/threads.ts";
import { webhookRoutes } from "./routes/webhooks.ts";
import { length } from "./rules/body.ts";
import { serveUpload } from "./uploads.ts";
import type { World } from "./world.ts";

export const API_PREFIX = "/api/v10";

/** What the audit log would show, which is nothing when the header is not URL-encoded. */
export function auditReason({ headers }: Request): string | undefined {
  const encoded = headers.get("x-audit-log-reason");
  if (encoded === null) return undefined;
  try {
    return /^[ -~]*$/.test(encoded) ? decodeURIComponent(encoded) : "";
  } catch {
    return "";
  }
}

/** Discord's REST API and its CDN. */
export function createApi(world: World): Hono {
  const app = new Hono();

  app.use(`${API_PREFIX}/*`, async (c, next) => {
    if (!/^DiscordBot \(\S+, \S+\)/.test(c.req.header("user-agent") ?? ""))
      throw new ApiError("badUserAgent");
    const tokenIsInPath = c.req.path.startsWith(`${API_PREFIX}/webhooks/`);
    if (!tokenIsInPath && c.req.header("authorization") !== `Bot ${world.state.botToken}`) {
      throw new ApiError("unauthorized");
    }
    const reason = auditReason(c.req.raw);
    demand(
      reason === undefined || (reason && length(reason) <= 512),
      "X-Audit-Log-Reason",
      "Must be 1 to 512 URL-encoded characters.",
    );
    await next();
  });

  // Pins come before messages, and replies before webhooks, whose paths they share.
  for (const routes of [
    afterPostRoutes,
    messageRoutes,
    threadRoutes,
    guildRoutes,
    eventRoutes,
    applicationRoutes,
    replyRoutes,
    webhookRoutes,
  ]) {
    app.route(API_PREFIX, routes(world));
  }
  for (const folder of ["attachments", "ephemeral-attachments"]) {
    app.get(`/${folder}/:channel/:id/:name`, (c) => serveUpload(world, c.req.param("id")));
  }
  app.all("*", () => {
    throw new ApiError("unknownRoute");
  });

  app.onError((error, c) => {
    const request = `${c.req.method} ${c.req.path.replace(API_PREFIX, "")}`;
    if (error instanceof ApiError) {
      if (error.isViolation) world.violations.push(`${request}: ${error.message}`);
      return error.toResponse();
    }
    if (!c.req.raw.signal.aborted) world.violations.push(`${request} broke the stand-in: ${error.stack}`);
    return c.json({ message: "500: Internal Server Error", code: 0 }, 500);
  });

  return app;
}
