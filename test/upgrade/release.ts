// A release, taken from git's history and built afresh.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { inject, onTestFinished } from "vitest";
import { PROJECT_ROOT } from "../../scripts/base/project.ts";

/** Oldest first. `.ci/run` reads the same file, to fetch those commits into a shallow clone. */
export const RELEASES = readFileSync(join(import.meta.dirname, "released-commits"), "utf8")
  .trim()
  .split("\n");

export const hasRelease = RELEASES.every(
  (commit) => spawnSync("git", ["cat-file", "-e", commit], { cwd: PROJECT_ROOT }).status === 0,
);

/** Its Worker, under its own test controls; its commands; and the folder of its migrations. */
export async function buildRelease(folder, commit = RELEASES[0]) {
  unpack(folder, commit, "src", "drizzle", "test/support/worker.ts");

  const bundle = async (name, contents) => {
    const outfile = join(folder, name);
    await build({
      stdin: { contents, resolveDir: folder },
      outfile,
      bundle: true,
      format: "esm",
      conditions: ["workerd", "worker"],
      external: ["cloudflare:*", "node:*"],
      nodePaths: [join(PROJECT_ROOT, "node_modules")],
    });
    return outfile;
  };
  const [path, registry] = await Promise.all([
    bundle(
      "worker.js",
      `export * from "./test/support/worker.ts"; export { default } from "./test/support/worker.ts";`,
    ),
    bundle(
      "commands.mjs",
      `import { commands } from "./src/commands/registry.ts";
      import { registrationJson } from "./src/interactions/registration.ts";
      export default registrationJson(commands);`,
    ),
  ]);
  const options = {
    compatibilityDate: "2026-12-01",
    durableObjects: { DISPATCHER: { className: "Dispatcher", useSQLite: true } },
    kvNamespaces: inject("build").options.kvNamespaces,
  };
  return {
    build: { folder, path, options: commit === RELEASES[0] ? options : inject("build").options },
    commands: (await import(pathToFileURL(registry).href)).default,
    migrations: join(folder, "drizzle"),
  };
}

const WITHOUT_GRID = {
  name: "without-grid",
  setup: ({ onLoad }) =>
    onLoad({ filter: /grid\.tsx$/ }, () => ({ contents: "export const Grid = () => null" })),
};

/** The script of the second release's calendar. It has no month or week, whose library is no longer installed. */
export async function buildReleasedPage() {
  const folder = mkdtempSync(join(tmpdir(), "bellman-page-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  unpack(folder, RELEASES[1], "src");
  const { outputFiles } = await build({
    entryPoints: [join(folder, "src", "web", "main.tsx")],
    bundle: true,
    write: false,
    format: "esm",
    conditions: ["production"],
    tsconfigRaw: { compilerOptions: { jsx: "react-jsx", jsxImportSource: "preact" } },
    plugins: [WITHOUT_GRID],
    nodePaths: [join(PROJECT_ROOT, "node_modules")],
  });
  return outputFiles[0].text;
}

function unpack(folder, commit, ...paths) {
  const input = execFileSync("git", ["archive", commit, ...paths], { cwd: PROJECT_ROOT, maxBuffer: 2 ** 26 });
  execFileSync("tar", ["-x"], { cwd: folder, input });
}
