import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import { WORKER_ENTRY, type Wrangler, wranglerIn } from "../deploy/wrangler.ts";
import { saveDevVars } from "./dev-vars.ts";
import { readSettings } from "./settings.ts";
import type { Context } from "./subcommand.ts";

export interface Cloudflare {
  /** Also settles which account is meant. */
  logIn(): Promise<void>;
  /** None for a Worker that has never been deployed. */
  secretNames(): Promise<string[]>;
  storeSecrets(secrets: Record<string, string>): Promise<void>;
  build(): Promise<void>;
  /** Gives the Worker's workers.dev address, where it has one. */
  deploy(variables: Record<string, string>): Promise<string | undefined>;
}

const Account = v.object({ id: v.string(), name: v.string() });
const User = v.object({ accounts: v.optional(v.array(Account), []) });
const SecretList = v.array(v.object({ name: v.string() }));
const NamespaceList = v.array(v.object({ id: v.string(), title: v.string() }));
const Deployment = v.object({ versions: v.looseTuple([v.object({ version_id: v.string() })]) });
const Version = v.object({ resources: v.object({ bindings: v.array(v.object({ name: v.string() })) }) });
const DeployRecord = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ type: v.literal("deploy"), targets: v.array(v.string()) }),
);

const NO_WORKER = /Worker ".*" not found|has no deployments|code: 10007/;
const FILES_WITHOUT_ID = /^\[\[kv_namespaces\]\]\s+binding = "FILES"(?![^[]*^id\b)/m;

function failure(what: string, stderr = ""): Error {
  return new Error(
    `${what}. ${stderr.trim() ? `Wrangler says:\n${stderr.trim()}` : "Wrangler's reason is above."}`,
  );
}

async function chooseAccount(
  accounts: v.InferOutput<typeof Account>[],
  { ask, print }: Context,
): Promise<string> {
  const list = accounts.map(({ id, name }, index) => `  ${index + 1}. ${name} (${id})`).join("\n");
  if (!ask) throw new Error(`Your login has several accounts. Set CLOUDFLARE_ACCOUNT_ID to one of:\n${list}`);
  print(`Your login has several Cloudflare accounts:\n${list}`);
  for (;;) {
    const typed = (await ask(`Which is Bellman's? [1-${accounts.length}]`)).trim();
    const account = accounts.find(({ id }, index) => typed === id || typed === String(index + 1));
    if (account) return account.id;
  }
}

/** Every call that Bellman makes to Cloudflare, all through wrangler. */
export async function connectCloudflare(context: Context): Promise<Cloudflare> {
  const folder = join(context.cwd, ".wrangler", "bellman");
  const wrangler = await wranglerIn(folder, context.wranglerProgram);
  const config = await readFile(wrangler.configPath, "utf8");
  const { CLOUDFLARE_API_TOKEN, CLOUDFLARE_ACCOUNT_ID } = readSettings(context);
  const credentials = {
    ...(CLOUDFLARE_API_TOKEN && { CLOUDFLARE_API_TOKEN }),
    ...(CLOUDFLARE_ACCOUNT_ID && { CLOUDFLARE_ACCOUNT_ID }),
  };
  const run: Wrangler["run"] = (args, call) =>
    wrangler.run(args, { ...call, env: { ...credentials, ...call?.env } });

  /** A command that answers in JSON. Without an answer, `said` tells why. */
  async function ask<T>(
    args: string[],
    schema: v.GenericSchema<unknown, T>,
  ): Promise<{ answer?: T; said: string }> {
    // WRANGLER_LOG could silence the answer, or mix other lines into it.
    const { ok, stdout, stderr } = await run(args, { env: { WRANGLER_LOG: "log" } });
    // A notice, such as the one about a proxy, may come first.
    const json = stdout.slice(stdout.search(/^[[{]/m));
    const result = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), json);
    return ok && result.success ? { answer: result.output, said: "" } : { said: stderr || stdout };
  }

  /**
   * Wrangler makes the KV namespace before it uploads, and finds it again only through a Worker that is bound
   * to it. After a failed first upload, or a deleted Worker, it would try to make it again, and fail for ever.
   */
  async function strandedNamespace(): Promise<string | undefined> {
    const title = `${/^name = "(.+)"/m.exec(config)?.[1]}-files`;
    const { answer: namespaces } = await ask(["kv", "namespace", "list"], NamespaceList);
    const id = namespaces?.find((each) => each.title === title)?.id;
    if (!id) return undefined;
    // A Worker that is bound keeps its own, which may be another. So in any doubt, wrangler decides.
    const { answer: deployment, said } = await ask(["deployments", "status", "--json"], Deployment);
    if (!deployment) return NO_WORKER.test(said) ? id : undefined;
    const { answer: version } = await ask(
      ["versions", "view", deployment.versions[0].version_id, "--json"],
      Version,
    );
    return version?.resources.bindings.every(({ name }) => name !== "FILES") ? id : undefined;
  }

  return {
    async logIn() {
      let user = await ask(["whoami", "--json"], User);
      // A token may lack the right to say whose it is.
      if (!user.answer && !credentials.CLOUDFLARE_API_TOKEN) {
        if (!context.askSecret) {
          throw new Error(
            "Wrangler is not logged in. Run this at a terminal to log in, or set CLOUDFLARE_API_TOKEN.",
          );
        }
        if (!(await run(["login"], { attended: true })).ok) throw failure("The login failed");
        user = await ask(["whoami", "--json"], User);
      }
      // Wrangler would ask, but cannot while its output is being read.
      const accounts = user.answer?.accounts ?? [];
      if (accounts.length < 2 || credentials.CLOUDFLARE_ACCOUNT_ID || /^account_id\b/m.test(config)) return;
      const chosen = { CLOUDFLARE_ACCOUNT_ID: await chooseAccount(accounts, context) };
      saveDevVars(context.cwd, chosen);
      Object.assign(credentials, chosen);
    },

    async secretNames() {
      const { answer, said } = await ask(["secret", "list", "--format", "json"], SecretList);
      if (answer) return answer.map(({ name }) => name);
      if (NO_WORKER.test(said)) return [];
      throw failure("The Worker's secrets could not be listed", said);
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
      const id = FILES_WITHOUT_ID.test(config) && (await strandedNamespace());
      if (id) await writeFile(wrangler.configPath, config.replace(FILES_WITHOUT_ID, `$&\nid = "${id}"`));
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
