import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { freePort, LOOPBACK } from "../../base/loopback.ts";
import { findBinaries } from "./binaries.ts";
import { accountFor, dataPath, prepareCluster } from "./cluster.ts";

export interface Postgres {
  /** Connects to the `postgres` database as its superuser. */
  url: string;
  stop(): Promise<void>;
}

const SETTINGS = {
  listen_addresses: LOOPBACK,
  unix_socket_directories: "",
  max_connections: 200,
  timezone: "UTC",
  // Containers often have a /dev/shm too small for parallel queries.
  max_parallel_workers_per_gather: 0,
};
const THROWAWAY_SETTINGS = { fsync: "off", synchronous_commit: "off", full_page_writes: "off" };

function untilReady(log: Readable): Promise<void> {
  return new Promise((ready, fail) => {
    let text = "";
    log.on("end", () => fail(new Error(`Postgres did not start:\n${text.trim()}`)));
    log.on("data", function watch(chunk) {
      text += chunk;
      if (!text.includes("ready to accept connections")) return;
      log.off("data", watch).resume();
      ready();
    });
  });
}

/** A real Postgres on a free loopback port. Without a directory, its data goes when it stops. */
export async function startPostgres({ directory }: { directory?: string } = {}): Promise<Postgres> {
  const home = directory ?? (await mkdtemp(join(tmpdir(), "bellman-postgres-")));
  const cluster = resolve(home, "cluster");
  const account = accountFor(cluster);
  const { initdb, postgres, pgCtl, copy } = findBinaries(account);
  const temporary = [copy, directory ? undefined : home].filter((folder) => folder !== undefined);
  const password = await prepareCluster(cluster, initdb, account).catch(async (error: unknown) => {
    await Promise.all(temporary.map((folder) => rm(folder, { recursive: true, force: true })));
    throw error;
  });

  const port = await freePort();
  const settings = Object.entries({ ...SETTINGS, ...(directory ? {} : THROWAWAY_SETTINGS), port });
  const args = ["-D", dataPath(account), ...settings.map(([name, value]) => `--${name}=${value}`)];
  const job = { postgres, pgCtl, args, cwd: join(cluster, "data"), account, temporary };
  // Detached, so that Ctrl-C reaches only us and we can stop the database's clients first.
  const keeper = spawn(process.execPath, [join(import.meta.dirname, "keeper.js"), JSON.stringify(job)], {
    stdio: ["pipe", "ignore", "pipe"],
    detached: true,
    windowsHide: true,
  });
  const ended = once(keeper, "close");
  await untilReady(keeper.stderr);

  return {
    url: `postgresql://postgres:${password}@${LOOPBACK}:${port}/postgres`,
    async stop() {
      keeper.stdin.destroy();
      await ended;
    },
  };
}
