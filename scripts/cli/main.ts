import { createInterface } from "node:readline/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { WRANGLER_PROGRAM } from "../deploy/wrangler.ts";
import { bellman } from "./bellman.ts";

async function askSecret(question: string): Promise<string> {
  // With no output to write to, readline edits the line unseen.
  const lines = createInterface({ input: process.stdin, terminal: true });
  process.stdout.write(`${question} (not shown): `);
  try {
    return await lines.question("");
  } finally {
    lines.close();
    process.stdout.write("\n");
  }
}

async function ask(question: string): Promise<string> {
  const lines = createInterface({ input: process.stdin, output: process.stdout });
  return lines.question(`${question} `).finally(() => lines.close());
}

function holdInterrupts(): AbortSignal {
  const interrupted = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => interrupted.abort());
  // The terminal may be gone, or whoever was reading, as with `| head`.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => interrupted.abort());
  return interrupted.signal;
}

process.exitCode = await bellman(process.argv.slice(2), {
  cwd: process.cwd(),
  env: process.env,
  print: console.log,
  printError: console.error,
  ask: process.stdin.isTTY ? ask : undefined,
  holdInterrupts,
  askSecret: process.stdin.isTTY ? askSecret : undefined,
  sleep,
  wranglerProgram: WRANGLER_PROGRAM,
});
