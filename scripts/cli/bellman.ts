import { messageOf } from "../base/errors.ts";
import { VERSION } from "../base/project.ts";
import { check } from "./commands/check.ts";
import { deploy } from "./commands/deploy.ts";
import { doctor } from "./commands/doctor.ts";
import { migrate } from "./commands/migrate.ts";
import { register } from "./commands/register.ts";
import { sandbox } from "./commands/sandbox.ts";
import { setup } from "./commands/setup.ts";
import { flagUsage, parseFlags } from "./flags.ts";
import type { Context, Subcommand } from "./subcommand.ts";

const SUBCOMMANDS = [sandbox, setup, deploy, doctor, check, register, migrate];

function describe({ name, summary, flags }: Subcommand): string {
  const lines = Object.entries(flags).map(([flag, help]) => `    ${flagUsage(flag).padEnd(15)}${help}`);
  return [`  ${name.padEnd(10)}${summary}`, ...lines].join("\n");
}

function usage(subcommands: Subcommand[]): string {
  return [
    "Usage: bellman <command> [options]",
    ...subcommands.map(describe),
    "Settings come from the environment, else from .dev.vars in the working folder.",
  ].join("\n\n");
}

/** Runs one command line, and gives its exit code. */
export async function bellman(argv: string[], context: Context): Promise<number> {
  const [name = "help", ...args] = argv;
  if (name === "--version" || name === "-v") {
    context.print(VERSION);
    return 0;
  }
  const subcommand = SUBCOMMANDS.find((candidate) => candidate.name === (name === "help" ? args[0] : name));
  if (name === "help" || argv.includes("--help") || argv.includes("-h")) {
    context.print(usage(subcommand ? [subcommand] : SUBCOMMANDS));
    return 0;
  }
  try {
    if (!subcommand) throw new Error(`There is no command "${name}".\n\n${usage(SUBCOMMANDS)}`);
    await subcommand.run(parseFlags(args, subcommand.flags, context.env), context);
    return 0;
  } catch (error) {
    context.printError(`bellman: ${messageOf(error)}`);
    return 1;
  }
}
