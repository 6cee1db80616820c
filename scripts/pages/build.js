// Builds the calendar and the guide. Plain JavaScript, since a bare `wrangler deploy` runs it under whichever Node it has.
import { realpathSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

import { writeGuide } from "./guide.js";

const OWN_PATH = fileURLToPath(import.meta.url);
const WEB = join(dirname(OWN_PATH), "..", "..", "src", "web");

/**
 * Bellman's .ts files do nothing by being imported. Told so, esbuild leaves out those whose exports a page does not use.
 * @type {import("esbuild").Plugin}
 */
const NO_SIDE_EFFECTS = {
  name: "no-side-effects",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
      sideEffects: false,
    })),
};

/**
 * A page's files by name: its script and style, each as one file, its index.html and the icon.
 * @param {string} folder Holds main.tsx, style.css and index.html.
 * @param {string[]} others Further files of that folder, to be taken as they are.
 * @returns {Promise<Map<string, Uint8Array>>}
 */
export async function bundlePage(folder, others = []) {
  const { outputFiles } = await build({
    entryPoints: [
      ...["main.tsx", "style.css", "index.html", ...others].map((name) => join(folder, name)),
      join(WEB, "renderer", "bell.svg"),
    ],
    entryNames: "[name]",
    assetNames: "[name]",
    loader: { ".html": "copy", ".svg": "copy", "": "copy" },
    plugins: [NO_SIDE_EFFECTS],
    bundle: true,
    minify: true,
    format: "esm",
    conditions: ["production"],
    // Stated here, because esbuild reads no tsconfig.json below node_modules.
    jsx: "automatic",
    jsxImportSource: "preact",
    outdir: folder,
    allowOverwrite: true,
    write: false,
    logLevel: "silent",
  });
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}

/**
 * Writes the static assets where a wrangler.toml in `folder` looks for them.
 * @param {string} folder
 */
export async function buildAssets(folder) {
  const assets = join(folder, ".wrangler", "assets");
  await writeGuide(join(assets, "guide"));
  await mkdir(join(assets, "calendar"), { recursive: true });
  for (const [name, bytes] of await bundlePage(WEB, ["_headers"])) {
    await writeFile(join(assets, name === "_headers" ? "" : "calendar", name), bytes);
  }
}

if (process.argv[1] && realpathSync(process.argv[1]) === OWN_PATH) await buildAssets(process.cwd());
