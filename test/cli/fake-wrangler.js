// Answers the calls that Bellman makes as wrangler does, and refuses any other. Its Cloudflare account
// is cloudflare.json, in the maintainer's folder.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";

const FILE = "../../cloudflare.json";
const account = JSON.parse(readFileSync(FILE, "utf8"));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    config: { type: "string" },
    format: { type: "string" },
    json: { type: "boolean" },
    var: { type: "string", multiple: true, default: [] },
    "dry-run": { type: "boolean" },
  },
});
const command = positionals[0] === "deploy" ? "deploy" : positionals.join(" ");
const { accounts = [{ id: "a1", name: "Mine" }], namespaces = [] } = account;
const answer = (json) => console.log(JSON.stringify(json, null, 2));
account.calls.push(process.argv.slice(2).join(" "));
process.on("exit", () => writeFileSync(FILE, JSON.stringify(account)));

function fail(message) {
  console.error(`✘ [ERROR] ${message}`);
  process.exit(1);
}

if (!existsSync(values.config)) fail("Could not read the config file.");
if (!account.loggedIn && command !== "login" && !values["dry-run"]) fail("Not logged in.");
if (account.failing === command) fail("A request to the Cloudflare API failed.");
if (accounts.length > 1 && !["login", "whoami"].includes(command) && !values["dry-run"]) {
  account.used =
    process.env.CLOUDFLARE_ACCOUNT_ID ?? fail("More than one account available but unable to select one.");
}

/** The namespace is made before the upload, and found again only through the Worker or by its id. */
function namespaceToBind() {
  const known = /^id = "(\w+)"/m.exec(readFileSync(values.config, "utf8"))?.[1] ?? account.bound;
  if (known) return known;
  if (namespaces.some(({ title }) => title === "bellman-files")) fail("It already exists. [code: 10014]");
  account.namespaces = [...namespaces, { id: "made", title: "bellman-files" }];
  return "made";
}

if (command === "login") account.loggedIn = true;
else if (command === "whoami") answer({ loggedIn: true, accounts });
else if (command === "kv namespace list") answer(namespaces);
else if (command === "versions view v1")
  answer({ resources: { bindings: account.bound ? [{ name: "FILES" }] : [] } });
else if (command === "deployments status") {
  if (!account.deployed) fail("This Worker does not exist on your account. [code: 10007]");
  answer({ versions: [{ version_id: "v1" }] });
} else if (command === "secret list") {
  if (!account.deployed) fail('Worker "bellman" not found.');
  const secrets = Object.keys(account.secrets).map((name) => ({ name, type: "secret_text" }));
  answer(secrets);
} else if (command === "secret bulk") Object.assign(account.secrets, JSON.parse(readFileSync(0, "utf8")));
else if (command !== "deploy" || !existsSync(positionals[1])) fail(`Unknown arguments: ${positionals}`);
else if (!values["dry-run"]) {
  const bound = namespaceToBind();
  if (account.failing === "upload") fail("You need to verify your email address. [code: 10034]");
  if (!account.declines) Object.assign(account, { deployed: true, bound, vars: values.var });
  const targets = account.declines ? undefined : ["schedule: * * * * *", account.url];
  for (const record of [{ type: "wrangler-session" }, { type: "deploy", targets }]) {
    appendFileSync(process.env.WRANGLER_OUTPUT_FILE_PATH, `${JSON.stringify(record)}\n`);
  }
}
