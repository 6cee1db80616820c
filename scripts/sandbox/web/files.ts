import { join } from "node:path";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { isPicture } from "../../../src/web/renderer/pictures.ts";
import { PROJECT_ROOT } from "../../base/project.ts";
import { bundlePage } from "../../pages/build.js";
import type { Discord } from "../../stand-ins/discord/stand-in.ts";

let bundle: ReturnType<typeof bundlePage> | undefined;

/** The page, which is bundled when it is first asked for, and the messages' files. */
export function fileRoutes(discord: Discord): Hono {
  const app = new Hono();
  app.get("/:name?", async (c) => {
    bundle ??= bundlePage(join(PROJECT_ROOT, "scripts", "sandbox", "page"));
    const name = c.req.param("name") ?? "index.html";
    const bytes = (await bundle).get(name);
    if (!bytes) return c.notFound();
    return new Response(bytes, { headers: { "content-type": getMimeType(name) ?? "text/plain" } });
  });

  app.get("/uploads/:id{[0-9]+}/:name", (c) => {
    const attachment = discord.state.uploads[c.req.param("id")]?.attachment;
    if (!attachment) return c.notFound();
    // Anything but a picture is only ever downloaded, since HTML and SVG could run as a page.
    const headers: Record<string, string> = isPicture(attachment.content_type)
      ? { "content-type": attachment.content_type }
      : { "content-type": "application/octet-stream", "content-disposition": "attachment" };
    return new Response(discord.bytesOf(attachment), { headers });
  });
  return app;
}
