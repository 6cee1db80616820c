import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unstable_getMiniflareWorkerOptions } from "wrangler";
import { startPostgres } from "../../scripts/postgres/server.ts";
import { NO_CALLS_HOME, wranglerIn } from "../../scripts/wrangler.ts";

/** One Postgres and one build for the whole run. Each test file makes its own database and workerd. */
export default async function setup(project) {
  Object.assign(process.env, NO_CALLS_HOME);
  const folder = await mkdtemp(join(tmpdir(), "bellman-test-"));
  const { run, configPath } = await wranglerIn(folder);
  const entry = join(import.meta.dirname, "worker.ts");
  const build = await run([
    "deploy",
    entry,
    "--dry-run",
    "--outdir",
    folder,
    "--compatibility-flag",
    "nodejs_als",
  ]);
  if (!build.ok) throw new Error(`The Worker did not build:\n${build.stderr}`);
  project.provide("worker", {
    folder,
    options: unstable_getMiniflareWorkerOptions(configPath).workerOptions,
  });

  const postgres = await startPostgres({});
  project.provide("postgresUrl", postgres.url);
  return () => Promise.all([postgres.stop(), rm(folder, { recursive: true })]);
}
