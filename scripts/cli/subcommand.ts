import type { FlagHelp, Flags } from "./flags.ts";

/** All that a subcommand knows of the world outside. */
export interface Context {
  cwd: string;
  env: Record<string, string | undefined>;
  print(line: string): void;
  printError(line: string): void;
  /** Undefined where nobody is at a terminal. */
  ask: ((question: string) => Promise<string>) | undefined;
  /** The same, without showing the answer. */
  askSecret: ((question: string) => Promise<string>) | undefined;
  /** From now on Ctrl-C ends nothing, and aborts this signal instead. */
  holdInterrupts(): AbortSignal;
  sleep(ms: number): Promise<void>;
  wranglerProgram: string;
}

export interface Subcommand {
  name: string;
  summary: string;
  flags: FlagHelp;
  /** Fails by throwing an error whose message tells the maintainer what to do. */
  run(flags: Flags, context: Context): Promise<void>;
}
