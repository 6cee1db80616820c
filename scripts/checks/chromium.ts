import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The browser for the page's tests: the one that CHROMIUM_PATH names, else one on PATH. */
export function findChromium({ CHROMIUM_PATH, PATH = "" } = process.env): string | undefined {
  const candidates = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return CHROMIUM_PATH || candidates.find(existsSync);
}
