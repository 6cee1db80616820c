import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The browser for the page's tests: the one that CHROMIUM_PATH names, else one on PATH. */
export function findChromium({ CHROMIUM_PATH, PATH = "" } = process.env): string | undefined {
  const candidates = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return CHROMIUM_PATH || candidates.find(existsSync);
}

/** With its own calls home switched off. Playwright is a development package, so it is loaded only here. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import("playwright-core");
  const quiet = ["background-networking", "component-update", "sync", "quic"].map(
    (name) => `--disable-${name}`,
  );
  return chromium.launch({ executablePath: findChromium(), args: quiet });
}
