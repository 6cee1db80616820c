// `npm test`: Biome and tsc, then vitest with any further arguments. Both always run.
import { spawnSync } from "node:child_process";
import { PROJECT_ROOT, packageFile } from "../base/project.ts";
import { NO_CALLS_HOME } from "../deploy/wrangler.ts";
import { findChromium } from "./chromium.ts";

function passes(...args: string[]): boolean {
  const env = { ...process.env, ...NO_CALLS_HOME };
  return spawnSync(process.execPath, args, { cwd: PROJECT_ROOT, env, stdio: "inherit" }).status === 0;
}

const checked = passes("--run", "check");
const tested = passes(packageFile("vitest", "vitest.mjs"), "run", ...process.argv.slice(2));
if (!findChromium()) {
  console.error("The browser tests were skipped. To run them, put chromium on PATH or set CHROMIUM_PATH.");
}
if (!checked) console.error("Biome or tsc failed, above the tests' output. `npm run check` runs them alone.");
process.exitCode = checked && tested ? 0 : 1;
