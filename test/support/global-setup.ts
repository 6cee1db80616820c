import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres } from "../../scripts/stand-ins/neon/server.ts";
import { buildWorker } from "../../scripts/stand-ins/workerd.ts";

/** One Postgres and one build for the whole run. Each test file makes its own database and workerd. */
export default async function setup(project) {
  const folder = await mkdtemp(join(tmpdir(), "bellman-test-"));
  const entry = join(import.meta.dirname, "worker.ts");
  project.provide("build", await buildWorker(folder, entry, ["--compatibility-flag", "nodejs_als"]));

  const postgres = await startPostgres({});
  project.provide("postgresUrl", postgres.url);
  return () => Promise.all([postgres.stop(), rm(folder, { recursive: true })]);
}
