import { parseArgs } from "node:util";
import * as v from "valibot";
import { listed } from "../../src/base/text.ts";

export const DISCORD_ID = /^\d{17,20}$/;

const idOf = (otherwise: string): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(DISCORD_ID, otherwise));

const FlagSchema = v.partial(
  v.object({
    "dry-run": v.boolean(),
    yes: v.boolean(),
    guild: idOf("--guild takes a server's id, of 17 to 20 digits (right-click it, Copy Server ID)."),
    channel: idOf("--channel takes a channel's id, of 17 to 20 digits (right-click it, Copy Channel ID)."),
    url: v.pipe(
      v.string(),
      v.check(
        (url) => /^https?:\/\//i.test(url) && URL.canParse(url),
        "--url takes the Worker's address, such as https://bellman.example.workers.dev.",
      ),
      v.transform((url) => new URL(url).origin),
    ),
    data: v.pipe(v.string(), v.nonEmpty("--data takes a folder.")),
    port: v.pipe(
      v.string(),
      v.check((port) => /^\d+$/.test(port) && Number(port) <= 65535, "--port takes a number up to 65535."),
      v.transform(Number),
    ),
  }),
);

export type Flags = v.InferOutput<typeof FlagSchema>;

/** The flags that a subcommand takes, each with its line of help. */
export type FlagHelp = { [Name in keyof Flags]?: string };

const PLACEHOLDERS: Record<string, string> = {
  guild: "ID",
  channel: "ID",
  url: "URL",
  data: "FOLDER",
  port: "PORT",
};

export function flagUsage(name: string): string {
  return `--${name} ${PLACEHOLDERS[name] ?? ""}`.trim();
}

export function parseFlags(args: string[], help: FlagHelp, env: Record<string, string | undefined>): Flags {
  const names = Object.keys(help);
  // `npm run deploy --dry-run` gives the flag to npm, and would deploy in earnest.
  // But `npx --yes` is npm's own, and to lose ours only means a question.
  const swallowed = names.find((name) => name !== "yes" && env[`npm_config_${name.replace("-", "_")}`]);
  if (swallowed) {
    throw new Error(`npm took --${swallowed} for itself. Put -- before it: -- ${flagUsage(swallowed)}`);
  }
  const options = Object.fromEntries(
    names.map((name) => [name, { type: name in PLACEHOLDERS ? "string" : "boolean" }] as const),
  );
  // Node's own errors speak of its parser, so the faults are found here.
  const { values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind === "option-terminator" || (token.kind === "option" && names.includes(token.name)))
      continue;
    const typed = token.kind === "option" ? token.rawName : `"${token.value}"`;
    throw new Error(`There is no option ${typed} here. It takes ${listed(names.map(flagUsage)) || "none"}.`);
  }
  const given = Object.entries(values).map(([name, value]) => {
    const isMissing = name in PLACEHOLDERS && (value === true || String(value).startsWith("--"));
    if (!(name in PLACEHOLDERS) && value !== true) throw new Error(`--${name} takes no value.`);
    return [name, isMissing ? "" : value];
  });
  return v.parse(FlagSchema, Object.fromEntries(given));
}
