import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, LOOPBACK } from "../loopback.ts";
import { NO_CALLS_HOME, WORKER_ENTRY, wranglerIn } from "../wrangler.ts";

export interface WorkerOptions {
  folder: string;
  port: number;
  settings: Record<string, string>;
  warn(line: string): void;
}

export interface RunningWorker {
  url: string;
  /** Fires the Cron Trigger once. */
  tick(): Promise<void>;
  stop(): Promise<void>;
}

/** Builds the very bundle that a deploy would upload, and gives the function that runs it in workerd. */
export async function buildWorker(
  buildFolder: string,
): Promise<(options: WorkerOptions) => Promise<RunningWorker>> {
  Object.assign(process.env, NO_CALLS_HOME);
  const { run, configPath } = await wranglerIn(buildFolder);
  const [build, { unstable_getMiniflareWorkerOptions }, { Miniflare, convertV4MiniflareOptions }] =
    await Promise.all([
      run(["deploy", WORKER_ENTRY, "--dry-run", "--outdir", buildFolder]),
      // These take a second to load, which the other subcommands are spared.
      import("wrangler"),
      import("miniflare"),
    ]);
  if (!build.ok) throw new Error(`The Worker did not build:\n${build.stderr.trim()}`);
  const { workerOptions } = unstable_getMiniflareWorkerOptions(configPath);

  return async ({ folder, port, settings, warn }) => {
    const logFile = join(folder, "worker.log");
    writeFileSync(logFile, "");
    const path = join(buildFolder, "index.js");
    const miniflare = new Miniflare(
      convertV4MiniflareOptions({
        ...workerOptions,
        name: "bellman",
        modulesRoot: buildFolder,
        modules: [{ type: "ESModule", path, contents: readFileSync(path, "utf8") }],
        bindings: settings,
        host: LOOPBACK,
        port: await freePort(port),
        cf: false,
        resourcePersistencePath: join(folder, "cloudflare"),
        unsafeTriggerHandlers: true,
        handleStructuredLogs({ level, message }) {
          appendFileSync(logFile, `${message}\n`);
          if (level === "error") warn(`The Worker logged an error: ${message}`);
        },
      }),
    );
    const { origin } = await miniflare.ready.catch(async (error: unknown) => {
      await miniflare.dispose().catch(() => {});
      throw error;
    });
    return {
      url: origin,
      async tick() {
        const response = await fetch(`${origin}/cdn-cgi/local/scheduled?cron=*+*+*+*+*`);
        const outcome = await response.text();
        if (!response.ok) throw new Error(outcome);
      },
      stop: () => miniflare.dispose(),
    };
  };
}
