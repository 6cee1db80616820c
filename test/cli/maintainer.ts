import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { bellman } from "../../scripts/cli/bellman.ts";
import type { Context } from "../../scripts/cli/subcommand.ts";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bellman test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a `bellman` command line in this process, with no environment but the one given. */
export async function run(line: string, context: Partial<Context> = {}) {
  const lines: string[] = [];
  const print = (text: string) => void lines.push(text);
  const code = await bellman(line.split(" "), {
    cwd: context.cwd ?? scratchFolder(),
    env: {},
    print,
    printError: print,
    ask: undefined,
    askSecret: undefined,
    holdInterrupts: () => new AbortController().signal,
    sleep: async () => {},
    wranglerProgram: join(import.meta.dirname, "fake-wrangler.js"),
    ...context,
  });
  return { code, output: lines.join("\n") };
}
