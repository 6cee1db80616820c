import {
  type Command,
  isSlashCommand,
  type SlashCommand,
  type Subcommand,
  subcommandsOf,
} from "../../src/interactions/define.ts";
import { type Option, OptionType } from "../../src/interactions/options.ts";

const INTRODUCTION = `# Commands

<!-- Generated from the command definitions. After changing one, run: npm test -- reference --update -->

Options in brackets can be left out. Every reply is private to whoever asked, except what \`/random\` draws.
[managing.md](managing.md) says who may use what, and [times.md](times.md) how times and repeats are written.`;

/** The text of docs/commands.md. */
export function commandReference(commands: readonly Command[]): string {
  const sections = commands.map((command) =>
    isSlashCommand(command)
      ? slashSection(command)
      : `## ${command.name}\n\nIn the menu of any message, under Apps.`,
  );
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

function slashSection(command: SlashCommand | Subcommand): string {
  if (!("subcommands" in command)) return entry(command.name, command, "##");
  const entries = subcommandsOf(command).map(([path, subcommand]) => entry(path, subcommand));
  return [`## /${command.name}`, `${command.description}.`, ...entries].join("\n\n");
}

function entry(path: string, { description, example, options }: Subcommand, level = "###"): string {
  const rows = Object.entries(options)
    .toSorted(([, a], [, b]) => Number(b.json.required) - Number(a.json.required))
    .map(([name, option]) => optionRow(name, option));
  return [
    `${level} /${path}`,
    `${description}.`,
    example && `\`\`\`\n/${path} ${example}\n\`\`\``,
    rows.length > 0 && ["| Option | Takes | Meaning |", "|---|---|---|", ...rows].join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function optionRow(name: string, { json }: Option<unknown>): string {
  const [type] = Object.entries(OptionType).find(([, value]) => value === json.type) ?? [];
  const takes =
    ("choices" in json ? json.choices : undefined)?.map(({ value }) => `\`${value}\``).join(", ") ?? type;
  const meaning = json.description.replace(/[*|<]/g, "\\$&");
  return `| \`${json.required ? name : `[${name}]`}\` | ${takes} | ${meaning} |`;
}
