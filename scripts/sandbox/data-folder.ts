import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

const SQLITE_BUSY = 5;

/**
 * Creates the folder and keeps other sandboxes out, until the returned function is called. SQLite lends
 * us a lock of the operating system's, which ends with the process and so is never stale.
 */
export function claimDataFolder(folder: string): () => void {
  if (statSync(folder, { throwIfNoEntry: false })?.isFile())
    throw new Error(`${folder} is a file, not a folder.`);
  const created = mkdirSync(folder, { recursive: true });
  if (created) writeFileSync(join(folder, ".gitignore"), "*\n");

  const lock = new DatabaseSync(join(folder, "lock"));
  try {
    lock.exec("pragma journal_mode = off; begin exclusive");
  } catch (error) {
    lock.close();
    if (!(error instanceof Error && "errcode" in error && error.errcode === SQLITE_BUSY)) throw error;
    throw new Error(`Another sandbox is using ${folder}. Stop it, or give this one its own --data folder.`);
  }
  return () => lock.close();
}
