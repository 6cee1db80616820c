import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** Bellman's own files: a checkout, or a folder in node_modules. Nothing is written here. */
export const PROJECT_ROOT = join(import.meta.dirname, "..", "..");

export const VERSION: string = createRequire(import.meta.url)("../../package.json").version;

/** A file in an installed package, wherever npm has put it. */
export function packageFile(name: string, path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), path);
}
