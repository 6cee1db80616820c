import { readdirSync, readFileSync } from "node:fs";
import { stripTypeScriptTypes } from "node:module";
import { join } from "node:path";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { PROJECT_ROOT } from "../../base/project.ts";
import type { Discord } from "../../stand-ins/discord/stand-in.ts";
import { isPicture } from "../page/pictures.ts";

const PAGE = "scripts/sandbox/page";
/** What the page imports from outside its folder. */
const SHARED = [
  "scripts/stand-ins/discord/protocol.ts",
  "scripts/stand-ins/discord/events/protocol.ts",
  "src/base/instant.ts",
  "src/base/text.ts",
];

function sourceFile(path: string): Response {
  const text = readFileSync(join(PROJECT_ROOT, path), "utf8");
  const type = getMimeType(path.replace(/\.ts$/, ".js")) ?? "text/plain";
  return new Response(path.endsWith(".ts") ? stripTypeScriptTypes(text) : text, {
    headers: { "content-type": type },
  });
}

/** The page's sources, each at its path in the project so that imports resolve, and the messages' files. */
export function fileRoutes(discord: Discord): Hono {
  const app = new Hono();
  const own = readdirSync(join(PROJECT_ROOT, PAGE)).map((name) => `${PAGE}/${name}`);
  for (const path of [...own, ...SHARED]) app.get(`/${path}`, () => sourceFile(path));
  app.get("/", () => sourceFile(`${PAGE}/index.html`));

  app.get("/uploads/:id{[0-9]+}/:name", (c) => {
    const attachment = discord.state.uploads[c.req.param("id")]?.attachment;
    if (!attachment) return c.notFound();
    // Anything but a picture is only ever downloaded, since HTML and SVG could run as a page.
    const headers: Record<string, string> = isPicture(attachment)
      ? { "content-type": attachment.content_type }
      : { "content-type": "application/octet-stream", "content-disposition": "attachment" };
    return new Response(discord.bytesOf(attachment), { headers });
  });
  return app;
}
