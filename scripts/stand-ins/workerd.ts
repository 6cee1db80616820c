import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Miniflare, V4SharedOptions, V4WorkerOptions } from "miniflare";
import { LOOPBACK } from "../base/loopback.ts";
import { NO_CALLS_HOME, WORKER_ENTRY, wranglerIn } from "../deploy/wrangler.ts";

type Overrides = V4SharedOptions &
  Pick<V4WorkerOptions, "bindings" | "compatibilityFlags" | "unsafeDirectSockets">;

/** A bundle, with the bindings that wrangler.toml gives it. */
export interface Build {
  folder: string;
  path: string;
  options: object;
  /** Runs the Durable Objects in a second isolate, so that the Worker's own can be measured. */
  objectsApart?: true;
}

export interface Workerd {
  url: string;
  miniflare: Miniflare;
  /** Fires the Cron Trigger once. */
  tick(): Promise<void>;
  stop(): Promise<void>;
}

/** Builds as a deploy does, so that what runs here is what would be uploaded. */
export async function buildWorker(
  folder: string,
  entry = WORKER_ENTRY,
  flags: string[] = [],
): Promise<Build> {
  // Wrangler would leave two logs under the home folder at each start.
  Object.assign(process.env, NO_CALLS_HOME, { WRANGLER_WRITE_LOGS: "false" });
  const { run, configPath } = await wranglerIn(folder);
  // Wrangler and miniflare take a second to load, which the subcommands that need neither are spared.
  const [build, { unstable_getMiniflareWorkerOptions }] = await Promise.all([
    run(["deploy", entry, "--dry-run", "--outdir", folder, ...flags]),
    import("wrangler"),
  ]);
  if (!build.ok) throw new Error(`The Worker did not build:\n${build.stderr.trim()}`);
  const path = join(folder, basename(entry).replace(/\.ts$/, ".js"));
  return { folder, path, options: unstable_getMiniflareWorkerOptions(configPath).workerOptions };
}

export async function startWorkerd(build: Build, overrides: Overrides): Promise<Workerd> {
  const { Miniflare, convertV4MiniflareOptions } = await import("miniflare");
  const { folder, path, options, objectsApart } = build;
  const worker = {
    ...options,
    name: "bellman",
    modulesRoot: folder,
    modules: [{ type: "ESModule" as const, path, contents: readFileSync(path, "utf8") }],
    host: LOOPBACK,
    cf: false,
    unsafeTriggerHandlers: true,
    ...overrides,
  };
  const miniflare = new Miniflare(
    convertV4MiniflareOptions(objectsApart ? { ...worker, workers: inTwo(worker) } : worker),
  );
  const { origin } = await miniflare.ready.catch(async (error: unknown) => {
    await miniflare.dispose().catch(() => {});
    throw error;
  });
  return {
    url: origin,
    miniflare,
    async tick() {
      const response = await fetch(`${origin}/cdn-cgi/local/scheduled?cron=*+*+*+*+*`);
      const outcome = await response.text();
      if (!response.ok) throw new Error(outcome);
    },
    stop: () => miniflare.dispose(),
  };
}

function inTwo(worker: V4WorkerOptions): V4WorkerOptions[] {
  const scriptName = "objects";
  const durableObjects = Object.fromEntries(
    Object.entries(worker.durableObjects ?? {}).map(([binding, object]) => [
      binding,
      { ...(typeof object === "string" ? { className: object } : object), scriptName },
    ]),
  );
  return [
    { ...worker, durableObjects },
    { ...worker, name: scriptName, unsafeDirectSockets: [], assets: undefined },
  ];
}
