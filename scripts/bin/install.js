import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

function readJson(...path) {
  return existsSync(join(...path)) ? JSON.parse(readFileSync(join(...path), "utf8")) : undefined;
}

/** Only a checkout has a lock file. Elsewhere Bellman's packages are its installer's business. */
export function needsInstall(root) {
  const lock = readJson(root, "package-lock.json");
  if (!lock) return false;
  // npm writes this file last, so without it an install was cut short.
  if (!existsSync(join(root, "node_modules", ".package-lock.json"))) return true;
  return Object.entries(lock.packages).some(
    ([path, { version, optional }]) =>
      path !== "" && !optional && readJson(root, path, "package.json")?.version !== version,
  );
}

/** Not `npm ci`, which starts by deleting node_modules, and with it the Node that may be running. */
export function install(root) {
  const command = "npm install --no-save --no-dry-run --include=dev --include=optional --loglevel=error";
  // Standard input and output belong to the command that follows.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error("The packages could not be installed. Mend what npm reports above, and try again.");
  process.exit(1);
}
