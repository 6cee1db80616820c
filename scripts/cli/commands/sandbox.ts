import { once } from "node:events";
import { resolve } from "node:path";
import { SECOND_MS } from "../../../src/base/instant.ts";
import type { SandboxOptions } from "../../sandbox/sandbox.ts";
import { workerVariables } from "../settings.ts";
import type { Subcommand } from "../subcommand.ts";

const DEFAULT_PORT = 8787;

function takeOverSignals(stopping: AbortController): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.removeAllListeners(signal).on(signal, () => stopping.abort());
  }
}

async function runUntilStopped(options: SandboxOptions, stopping: AbortController): Promise<void> {
  const stopped = once(stopping.signal, "abort");
  // Loaded late, so that the other subcommands start quickly.
  const { startSandbox } = await import("../../sandbox/sandbox.ts");
  const { runTerminal } = await import("../../sandbox/terminal.ts");
  const running = await startSandbox(options);
  // Miniflare has added handlers that exit at once, before the rest could stop in order.
  takeOverSignals(stopping);
  try {
    if (!stopping.signal.aborted) await Promise.race([runTerminal(running, stopping), stopped]);
  } finally {
    await running.stop();
    // A command that was cut short would go on waiting for its reply.
    setTimeout(() => process.exit(), SECOND_MS).unref();
  }
}

export const sandbox: Subcommand = {
  name: "sandbox",
  summary: "Try the bot in a browser or this terminal, with no accounts",
  flags: {
    data: "Where it keeps its data; by default BELLMAN_DATA, else .bellman",
    port: `The Worker's port, where it is free; by default ${DEFAULT_PORT}. The page takes the next`,
  },
  async run({ data, port = DEFAULT_PORT }, { cwd, env, printError }) {
    const folder = resolve(cwd, data ?? (env.BELLMAN_DATA || ".bellman"));
    // The environment alone, since .dev.vars describes the live bot.
    const variables = workerVariables(env);
    const stopping = new AbortController();
    takeOverSignals(stopping);
    // Whoever was reading has gone, as with `npm start | head`.
    for (const stream of [process.stdout, process.stderr]) stream.on("error", () => stopping.abort());
    try {
      await runUntilStopped({ folder, port, variables, warn: printError }, stopping);
    } catch (error) {
      // Ctrl-C also reaches the programs that are still starting, and they fail of it.
      if (!stopping.signal.aborted) throw error;
    }
  },
};
