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
const command = positionals[0] === "secret" ? positionals.join(" ") : positionals[0];
account.calls.push(process.argv.slice(2).join(" "));
process.on("exit", () => writeFileSync(FILE, JSON.stringify(account)));

function fail(message) {
  console.error(`✘ [ERROR] ${message}`);
  process.exit(1);
}

if (!existsSync(values.config)) fail("Could not read the config file.");
if (!account.loggedIn && command !== "login" && !values["dry-run"]) fail("Not logged in.");
if (account.failing === command) fail("A request to the Cloudflare API failed.");

if (command === "login") account.loggedIn = true;
else if (command === "whoami") console.log(JSON.stringify({ loggedIn: true }));
else if (command === "secret list") {
  if (!account.deployed) fail('Worker "bellman" not found.');
  const secrets = Object.keys(account.secrets).map((name) => ({ name, type: "secret_text" }));
  console.log(JSON.stringify(secrets, null, 2));
} else if (command === "secret bulk") Object.assign(account.secrets, JSON.parse(readFileSync(0, "utf8")));
else if (command !== "deploy" || !existsSync(positionals[1])) fail(`Unknown arguments: ${positionals}`);
else if (!values["dry-run"]) {
  if (!account.declines) Object.assign(account, { deployed: true, vars: values.var });
  const targets = account.declines ? undefined : ["schedule: * * * * *", account.url];
  for (const record of [{ type: "wrangler-session" }, { type: "deploy", targets }]) {
    appendFileSync(process.env.WRANGLER_OUTPUT_FILE_PATH, `${JSON.stringify(record)}\n`);
  }
}
