import { parseArgs } from "node:util";
import * as v from "valibot";

const FlagSchema = v.partial(
  v.object({
    "dry-run": v.boolean(),
    guild: v.pipe(
      v.string(),
      v.regex(
        /^\d{17,20}$/,
        "--guild takes a server's id, of 17 to 20 digits (right-click it, Copy Server ID).",
      ),
    ),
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

const PLACEHOLDERS: Record<string, string> = { guild: "ID", url: "URL", data: "FOLDER", port: "PORT" };

export function flagUsage(name: string): string {
  return `--${name} ${PLACEHOLDERS[name] ?? ""}`.trim();
}

export function parseFlags(args: string[], help: FlagHelp, env: Record<string, string | undefined>): Flags {
  const names = Object.keys(help);
  // `npm run deploy --dry-run` gives the flag to npm, and would deploy in earnest.
  const swallowed = names.find((name) => env[`npm_config_${name.replace("-", "_")}`]);
  if (swallowed) {
    throw new Error(`npm took --${swallowed} for itself. Put -- before it: -- ${flagUsage(swallowed)}`);
  }
  const options = Object.fromEntries(
    names.map((name) => [name, { type: name in PLACEHOLDERS ? "string" : "boolean" }] as const),
  );
  return v.parse(FlagSchema, parseArgs({ args, options }).values);
}
