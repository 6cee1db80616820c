import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { chmod, mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { isListening } from "../../base/loopback.ts";
import type { Account } from "./binaries.ts";

const run = promisify(execFile);
const NOBODY: Account = { uid: 65534, gid: 65534 };
const OWNER_ONLY = 0o700;

/** Postgres refuses to run as root, so root runs it as the cluster's owner, or else as nobody. */
export function accountFor(cluster: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = statSync(cluster, { throwIfNoEntry: false });
  return owner?.uid ? { uid: owner.uid, gid: owner.gid } : NOBODY;
}

/**
 * How a process started in the data folder names it. Postgres turns "." into a full path, which
 * another account cannot follow through a private folder; Linux's link leads straight there.
 */
export function dataPath(account: Account | undefined): string {
  return account && process.platform === "linux" ? "/proc/self/cwd" : ".";
}

async function handOver(folder: string, account: Account | undefined): Promise<void> {
  if (account && statSync(folder).uid !== account.uid) {
    await run("chown", ["-R", `${account.uid}:${account.gid}`, folder]);
  }
}

/** Built aside and then renamed, so that an interrupted first start leaves no half-made cluster. */
async function create(cluster: string, initdb: string, account: Account | undefined): Promise<void> {
  const draft = `${cluster}.new`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(join(draft, "data"), { recursive: true });
  await chmod(draft, OWNER_ONLY);
  await writeFile(join(draft, "password"), randomBytes(16).toString("hex"));
  await handOver(draft, account);
  const settings = ["--username=postgres", "--auth=password", "--pwfile=../password", "--no-sync"];
  const locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
  await run(initdb, ["-D", dataPath(account), ...settings, ...locale], {
    ...account,
    cwd: join(draft, "data"),
  });
  await rename(draft, cluster);
}

/** Postgres trusts the process id in this file, which after a reboot may be anyone's. The port tells more. */
async function removeStalePidFile(cluster: string): Promise<void> {
  const file = join(cluster, "data", "postmaster.pid");
  if (!existsSync(file)) return;
  const [, , , port] = (await readFile(file, "utf8")).split("\n");
  if (!Number(port) || !(await isListening(Number(port)))) await rm(file, { force: true });
}

/** Makes the cluster ready to start, creating it if need be, and gives its password. */
export async function prepareCluster(
  cluster: string,
  initdb: string,
  account: Account | undefined,
): Promise<string> {
  if (!existsSync(cluster)) await create(cluster, initdb, account);
  await handOver(cluster, account);
  await removeStalePidFile(cluster);
  return readFile(join(cluster, "password"), "utf8");
}
