import { EventEmitter, once } from "node:events";
import { Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { secureHeaders } from "hono/secure-headers";
import { streamSSE } from "hono/streaming";
import * as v from "valibot";
import { SECOND_MS } from "../../../src/base/instant.ts";
import { messageOf } from "../../base/errors.ts";
import { LOOPBACK, type LoopbackServer, serveOnLoopback } from "../../base/loopback.ts";
import type { GuildHandle } from "../../stand-ins/discord/guild.ts";
import type { Discord } from "../../stand-ins/discord/stand-in.ts";
import { MEMBERS } from "../session.ts";
import { Actions } from "./actions.ts";
import { fileRoutes } from "./files.ts";
import { Screens } from "./screens.ts";

const MAX_UPLOAD_MIB = 100;
const Member = v.picklist(MEMBERS);

const HEADERS = secureHeaders({
  strictTransportSecurity: false,
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'"],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
    // With no policy defined, the browser itself refuses every string of HTML.
    requireTrustedTypesFor: ["'script'"],
    trustedTypes: ["'none'"],
  },
});

/** Any site can make a browser call loopback, or point a name of its own at it. */
const ownPageOnly: MiddlewareHandler = async (c, next) => {
  const { hostname, origin } = new URL(c.req.url);
  const isLocal = hostname === LOOPBACK || hostname === "localhost";
  if (isLocal && (c.req.header("origin") ?? origin) === origin) return next();
  return c.text("The sandbox answers only its own page.", 403);
};

function createApp(discord: Discord, guild: GuildHandle): Hono {
  const screens = new Screens(discord, guild);
  const actions = new Actions(guild, screens);
  const changes = new EventEmitter().setMaxListeners(0);
  discord.onChange((change) => {
    screens.note(change);
    changes.emit("change");
  });

  const app = new Hono().use(HEADERS, ownPageOnly).route("/", fileRoutes(discord));
  app.onError((error, c) => c.json({ error: messageOf(error) }, 400));

  app.get("/as/:member", (c) => {
    const client = guild[v.parse(Member, c.req.param("member"))];
    return streamSSE(c, async (stream) => {
      let sent = "";
      while (!stream.aborted) {
        const data = JSON.stringify(screens.view(client));
        // The stand-in tells only of messages, so scheduled events are found by looking again.
        if (data === sent)
          await once(changes, "change", { signal: AbortSignal.timeout(SECOND_MS) }).catch(() => {});
        else await stream.writeSSE({ data, retry: SECOND_MS });
        sent = data;
      }
    });
  });

  const limit = bodyLimit({
    maxSize: MAX_UPLOAD_MIB * 2 ** 20,
    onError: (c) => c.json({ error: `The sandbox takes ${MAX_UPLOAD_MIB} MB of files at a time.` }, 413),
  });
  app.post("/as/:member", limit, async (c) => {
    const client = guild[v.parse(Member, c.req.param("member"))];
    const outcome = await actions.perform(client, await c.req.formData());
    changes.emit("change");
    return c.json(outcome);
  });
  return app;
}

/** Serves the page on `preferredPort` where that is free, so that an open tab outlives a restart. */
export function servePage(
  discord: Discord,
  guild: GuildHandle,
  preferredPort: number,
): Promise<LoopbackServer> {
  return serveOnLoopback(createApp(discord, guild).fetch, preferredPort);
}
