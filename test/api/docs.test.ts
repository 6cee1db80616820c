import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { useBot } from "../support/bot.ts";
import { signIn } from "./client.ts";

const bot = useBot();
const manual = await readFile(join(import.meta.dirname, "../../docs/api.md"), "utf8");

test("every curl example in docs/api.md works", async ({ skip, onTestFinished }) => {
  skip(spawnSync("sh", ["-c", "command -v curl"]).status !== 0, "curl and sh are needed to run the examples");
  const cwd = await mkdtemp(join(tmpdir(), "bellman-curl-"));
  onTestFinished(() => rm(cwd, { recursive: true }));
  const env = {
    PATH: process.env.PATH,
    BELLMAN: new URL(bot.url).origin,
    TOKEN: (await signIn(bot)).token,
    CHANNEL: bot.channels.general,
    WEBHOOK_URL: bot.guild.addWebhook(bot.channels.general).url,
  };
  const blocks = [...manual.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
  const script = blocks.filter((block) => block.includes("curl ")).join("");
  const withStatus = String.raw`curl() { command curl -q -sS -w ' => %{http_code}\n' "$@"; }`;

  const { stdout } = await promisify(execFile)("sh", ["-ec", `${withStatus}\n${script}`], { cwd, env });
  const answers = stdout.trimEnd().split("\n");
  expect(answers).toHaveLength(manual.match(/^curl /gm).length);
  expect(answers.filter((answer) => !/=> 20[014]$/.test(answer))).toEqual([]);
});

test("the OpenAPI document needs no token, and describes the routes that answer", async () => {
  const document = await (await bot.fetch("/openapi.json")).json();
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => ({ path, method, operationId })),
  );
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { path, method } of operations) {
    const { status } = await bot.fetch(path.replace(/\{\w+\}/g, "1"), { method: method.toUpperCase() });
    expect(status, `${method} ${path}`).toBe(401);
  }
  for (const [, name] of JSON.stringify(document).matchAll(/"\$ref":"(.*?)"/g)) {
    expect(document).toHaveProperty(name.split("/").slice(1));
  }
  expect(document.paths["/scheduled"].post.requestBody.content["application/json"].schema).toMatchObject({
    required: ["timezone"],
    properties: { max_sends: { anyOf: [{ type: "integer", minimum: 1 }, { type: "null" }] } },
  });
});
