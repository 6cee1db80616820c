import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import { WORKER_ENTRY, wranglerIn } from "../deploy/wrangler.ts";
import type { Context } from "./subcommand.ts";

export interface Cloudflare {
  logIn(): Promise<void>;
  /** None for a Worker that has never been deployed. */
  secretNames(): Promise<string[]>;
  storeSecrets(secrets: Record<string, string>): Promise<void>;
  build(): Promise<void>;
  /** Gives the Worker's workers.dev address, where it has one. */
  deploy(variables: Record<string, string>): Promise<string | undefined>;
}

const SecretList = v.pipe(v.string(), v.parseJson(), v.array(v.object({ name: v.string() })));
const DeployRecord = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ type: v.literal("deploy"), targets: v.array(v.string()) }),
);

function failure(what: string, stderr = ""): Error {
  return new Error(
    `${what}. ${stderr.trim() ? `Wrangler says:\n${stderr.trim()}` : "Wrangler's reason is above."}`,
  );
}

/** Every call that Bellman makes to Cloudflare, all through wrangler. */
export async function connectCloudflare(context: Context): Promise<Cloudflare> {
  const folder = join(context.cwd, ".wrangler", "bellman");
  const { run } = await wranglerIn(folder, context.wranglerProgram);
  return {
    async logIn() {
      if (context.env.CLOUDFLARE_API_TOKEN || (await run(["whoami", "--json"])).ok) return;
      if (!context.askSecret) {
        throw new Error(
          "Wrangler is not logged in. Run this at a terminal to log in, or set CLOUDFLARE_API_TOKEN.",
        );
      }
      if (!(await run(["login"], { attended: true })).ok) throw failure("The login failed");
    },

    async secretNames() {
      // WRANGLER_LOG could silence the list, or mix other lines into it.
      const { ok, stdout, stderr } = await run(["secret", "list", "--format", "json"], {
        env: { WRANGLER_LOG: "log" },
      });
      if (!ok && /Worker ".*" not found/.test(stderr)) return [];
      // A notice, such as the one about a proxy, may come before the list.
      const list = v.safeParse(SecretList, stdout.slice(stdout.search(/^\[/m)));
      if (!ok || !list.success) throw failure("The Worker's secrets could not be listed", stderr || stdout);
      return list.output.map(({ name }) => name);
    },

    async storeSecrets(secrets) {
      const { ok, stderr } = await run(["secret", "bulk"], { input: JSON.stringify(secrets) });
      if (!ok) throw failure("The secrets were not stored", stderr);
    },

    async build() {
      const { ok } = await run(["deploy", WORKER_ENTRY, "--dry-run"], { attended: true });
      if (!ok) throw failure("The Worker did not build");
    },

    async deploy(variables) {
      const report = join(folder, "deploy.ndjson");
      await rm(report, { force: true });
      const vars = Object.entries(variables).flatMap(([name, value]) => ["--var", `${name}:${value}`]);
      const env = { WRANGLER_OUTPUT_FILE_PATH: report };
      const { ok } = await run(["deploy", WORKER_ENTRY, ...vars], { attended: true, env });
      // Wrangler also exits 0 when one of its questions is declined, but then it reports no targets.
      const lines = ok ? (await readFile(report, "utf8")).split("\n") : [];
      const record = lines.map((line) => v.safeParse(DeployRecord, line)).find(({ success }) => success);
      if (!record?.success) throw failure("The Worker was not deployed");
      return record.output.targets.find((target) => URL.parse(target)?.host);
    },
  };
}
