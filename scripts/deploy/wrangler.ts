import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { PROJECT_ROOT, packageFile } from "../base/project.ts";
import { buildAssets } from "../pages/build.js";

export const WRANGLER_PROGRAM = packageFile("wrangler", "bin/wrangler.js");
export const WORKER_ENTRY = join(PROJECT_ROOT, "src", "index.ts");
const BUILD_SECTION = /^\[build\]\s+command = .*/m;

/** Switches off wrangler's and miniflare's calls home. Printing the banner is what checks for updates. */
export const NO_CALLS_HOME = {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};

export interface WranglerCall {
  /** Shows wrangler's output and lets it ask questions, where otherwise the output is returned. */
  attended?: boolean;
  input?: string;
  env?: Record<string, string>;
}

export interface Wrangler {
  configPath: string;
  run(args: string[], call?: WranglerCall): Promise<{ ok: boolean; stdout: string; stderr: string }>;
}

/**
 * Wrangler reads .dev.vars beside its config and writes its own files there. So it works in `folder`, on
 * a copy of wrangler.toml, and `deploy` is given WORKER_ENTRY in place of the copy's `main`. The copy's
 * build command would not be found from there, so the calendar is built here.
 */
export async function wranglerIn(folder: string, program = WRANGLER_PROGRAM): Promise<Wrangler> {
  const configPath = join(folder, "wrangler.toml");
  await buildAssets(folder);
  const config = await readFile(join(PROJECT_ROOT, "wrangler.toml"), "utf8");
  await writeFile(configPath, config.replace(BUILD_SECTION, ""));
  return {
    configPath,
    async run(args, { attended = false, input, env } = {}) {
      const child = spawn(process.execPath, [program, ...args, "--config", configPath], {
        cwd: folder,
        env: { ...process.env, ...NO_CALLS_HOME, WRANGLER_CACHE_DIR: join(folder, "cache"), ...env },
        stdio: attended ? "inherit" : "pipe",
      });
      // If wrangler ends without reading its input, its exit code tells why.
      child.stdin?.on("error", () => {}).end(input);
      const [stdout, stderr, [code]] = await Promise.all([
        child.stdout ? text(child.stdout) : "",
        child.stderr ? text(child.stderr) : "",
        once(child, "close"),
      ]);
      return { ok: code === 0, stdout, stderr };
    },
  };
}
