import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "../base/loopback.ts";
import { type Build, startWorkerd, type Workerd } from "../stand-ins/workerd.ts";

export interface WorkerOptions {
  folder: string;
  port: number;
  settings: Record<string, string>;
  warn(line: string): void;
}

/** The Worker, with its storage and its log kept in the sandbox's folder. */
export async function startWorker(
  build: Build,
  { folder, port, settings, warn }: WorkerOptions,
): Promise<Workerd> {
  const logFile = join(folder, "worker.log");
  writeFileSync(logFile, "");
  return startWorkerd(build, {
    bindings: settings,
    port: await freePort(port),
    resourcePersistencePath: join(folder, "cloudflare"),
    handleStructuredLogs({ level, message }) {
      appendFileSync(logFile, `${message}\n`);
      if (level === "error") warn(`The Worker logged an error: ${message}`);
    },
  });
}
