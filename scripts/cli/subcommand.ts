import type { FlagHelp, Flags } from "./flags.ts";

/** All that a subcommand knows of the world outside. */
export interface Context {
  cwd: string;
  env: Record<string, string | undefined>;
  print(line: string): void;
  printError(line: string): void;
  /** Asks without showing the answer. Undefined where nobody is at a terminal. */
  askSecret: ((question: string) => Promise<string>) | undefined;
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
