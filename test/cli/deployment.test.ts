import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { neon, neonConfig } from "@neondatabase/serverless";
import { verifyKey } from "discord-interactions";
import { beforeAll, describe, expect, inject, onTestFinished, test } from "vitest";
import { serveOnLoopback } from "../../scripts/base/loopback.ts";
import { readDevVars } from "../../scripts/cli/dev-vars.ts";
import { COMMANDS } from "../../scripts/cli/steps.ts";
import { migrate, pendingMigrations } from "../../scripts/deploy/migrations.ts";
import { bits } from "../../scripts/stand-ins/discord/permissions.ts";
import { startDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";
import { startNeonBridge } from "../../scripts/stand-ins/neon/neon-bridge.ts";
import { run, scratchFolder } from "./maintainer.ts";

let bridge: Awaited<ReturnType<typeof startNeonBridge>>;

beforeAll(async () => {
  bridge = await startNeonBridge(inject("postgresUrl"));
  neonConfig.fetchEndpoint = bridge.endpoint;
  return bridge.close;
});

async function emptyDatabase() {
  const name = `db_${randomUUID().slice(0, 8)}`;
  await neon(inject("postgresUrl")).query(`create database ${name}`);
  return { databaseUrl: `postgresql://owner:s3cret@neon.invalid/${name}`, fetchEndpoint: bridge.endpoint };
}

/** A new maintainer's three accounts. The Worker verifies signatures with whatever key has been stored. */
async function accounts(cloudflareState = {}) {
  const cwd = scratchFolder();
  const file = join(cwd, "cloudflare.json");
  const cloudflare = () => JSON.parse(readFileSync(file, "utf8"));
  const change = (state) => writeFileSync(file, JSON.stringify({ ...cloudflare(), ...state }));
  const health = { status: "ok", problems: [] as string[] };
  const worker = await serveOnLoopback(async (request) => {
    if (request.method === "GET")
      return Response.json(health, { status: health.problems.length ? 503 : 200 });
    const header = (name) => request.headers.get(`x-signature-${name}`) ?? "";
    const key = cloudflare().secrets.DISCORD_PUBLIC_KEY ?? "";
    const signed = await verifyKey(await request.text(), header("ed25519"), header("timestamp"), key);
    return Response.json({ type: 1 }, { status: signed ? 200 : 401 });
  });
  const discord = await startDiscord({ rateLimits: false });
  onTestFinished(() => worker.close().then(discord.close));
  const fresh = { loggedIn: true, secrets: {}, calls: [], url: worker.origin };
  writeFileSync(file, JSON.stringify({ ...fresh, ...cloudflareState }));

  const database = await emptyDatabase();
  const endpoints = { DISCORD_API_BASE: discord.apiBase, NEON_FETCH_ENDPOINT: bridge.endpoint };
  const env = { ...endpoints, DISCORD_BOT_TOKEN: discord.botToken, DATABASE_URL: database.databaseUrl };
  const bellman = (line, settings = {}) => run(line, { cwd, env: { ...env, ...settings } });
  return { cwd, env, endpoints, bellman, cloudflare, change, discord, database, worker, health };
}

describe("setup", () => {
  test("goes from two answers to a live bot, and shows no secret", async () => {
    const { cwd, env, endpoints, cloudflare, discord, database, worker } = await accounts({
      loggedIn: false,
    });
    const answers = { ...env, DATABASE_URL: `psql '${env.DATABASE_URL}'` };
    const { code, output } = await run("setup", {
      cwd,
      env: endpoints,
      askSecret: async (name) => answers[name],
    });

    expect(code, output).toBe(0);
    const { secrets, calls } = cloudflare();
    expect(secrets).toEqual({
      DISCORD_APPLICATION_ID: discord.applicationId,
      DISCORD_PUBLIC_KEY: discord.publicKey,
      DISCORD_BOT_TOKEN: discord.botToken,
      DATABASE_URL: database.databaseUrl,
      ENCRYPTION_KEY: expect.stringMatching(/^[\da-f]{64}$/),
    });
    expect(readDevVars(cwd)).toEqual(secrets);
    if (process.platform !== "win32") expect(statSync(join(cwd, ".dev.vars")).mode & 0o077).toBe(0);
    expect(discord.interactionsUrl).toBe(`${worker.origin}/interactions`);
    for (const secret of [discord.botToken, "s3cret", secrets.ENCRYPTION_KEY]) {
      expect(output + calls).not.toContain(secret);
    }

    const invite = new URL(/https:\/\/discord.com\/oauth2\S+/.exec(output)?.[0] ?? "").searchParams;
    expect(invite.get("client_id")).toBe(discord.applicationId);
    expect(invite.get("permissions")).toBe(
      String(
        bits([
          "ViewChannel",
          "SendMessages",
          "SendMessagesInThreads",
          "EmbedLinks",
          "AttachFiles",
          "SendPolls",
        ]) |
          bits([
            "ReadMessageHistory",
            "MentionEveryone",
            "PinMessages",
            "CreatePublicThreads",
            "AddReactions",
            "CreateEvents",
            "ManageEvents",
            "Connect",
          ]),
      ),
    );
    expect((await run("doctor", { cwd, env: endpoints })).output.match(/^\w+/gm)).toEqual(
      Array(7).fill("ok"),
    );
  });

  test("keeps the Worker's key when run from a machine that has another key, or none", async () => {
    const { cwd, bellman, cloudflare } = await accounts({
      deployed: true,
      secrets: { ENCRYPTION_KEY: "live" },
    });
    expect((await bellman("setup")).code).toBe(0);
    expect((await bellman("setup", { ENCRYPTION_KEY: "a".repeat(64) })).code).toBe(0);
    expect(cloudflare().secrets.ENCRYPTION_KEY).toBe("live");
    expect(Object.keys(readDevVars(cwd)).sort()).toEqual(["DISCORD_APPLICATION_ID", "DISCORD_PUBLIC_KEY"]);
  });

  test("stops when it cannot tell whether the Worker has a key", async () => {
    const { bellman, cloudflare } = await accounts({ failing: "secret list" });
    expect(await bellman("setup")).toEqual({
      code: 1,
      output: expect.stringContaining("could not be listed"),
    });
    expect(cloudflare().secrets).toEqual({});
  });

  test("carries on after a failure with the key that it had made", async () => {
    const { cwd, bellman, cloudflare, change } = await accounts({ failing: "secret bulk" });
    expect((await bellman("setup")).code).toBe(1);
    const { ENCRYPTION_KEY } = readDevVars(cwd);
    change({ failing: undefined });
    expect((await bellman("setup")).code).toBe(0);
    expect(cloudflare().secrets.ENCRYPTION_KEY).toBe(ENCRYPTION_KEY);
  });

  test.each([
    ["a first upload that failed", { failing: "upload" }, { failing: undefined }],
    ["its Worker was deleted", {}, { deployed: false, bound: undefined, secrets: {} }],
    [
      "a failed upload over a Worker that had only secrets",
      { deployed: true, failing: "upload" },
      { failing: undefined },
    ],
  ])("finds its KV namespace again after %s", async (_, before, after) => {
    const { bellman, cloudflare, change } = await accounts(before);
    await bellman("setup");
    change(after);
    expect(await bellman("setup")).toMatchObject({ code: 0 });
    expect(cloudflare()).toMatchObject({ bound: "made", namespaces: [{ id: "made" }] });
  });

  test("leaves a Worker bound to the namespace that holds its files", async () => {
    const namespaces = [{ id: "stray", title: "bellman-files" }];
    const { bellman, cloudflare } = await accounts({ deployed: true, bound: "own", namespaces });
    expect((await bellman("setup")).code).toBe(0);
    expect(cloudflare().bound).toBe("own");
  });

  test("asks which of several accounts is meant, and deploy remembers", async () => {
    const several = [
      { id: "a1", name: "Work" },
      { id: "b2", name: "Club" },
    ];
    const { cwd, env, bellman, cloudflare, change, discord } = await accounts({ accounts: several });
    discord.state.botIsPublic = false;
    expect((await bellman("setup")).output).toMatch(/Set CLOUDFLARE_ACCOUNT_ID[\s\S]+Club \(b2\)/);
    const answers = ["3", "2"];
    expect((await run("setup", { cwd, env, ask: async () => answers.shift() })).code).toBe(0);
    change({ used: undefined });
    expect((await bellman("deploy")).code).toBe(0);
    expect(cloudflare().used).toBe("b2");
  });

  test("says that a public bot is open to strangers, and offers to keep it to some servers", async () => {
    const { cwd, env, bellman, cloudflare } = await accounts();
    const [a, b] = ["1".repeat(18), "2".repeat(18)];
    const answers = ["My server", `${a}, ${b}`];
    const { output } = await run("setup", { cwd, env, ask: async () => answers.shift() });
    expect(output).toMatch(/anyone can add it[\s\S]+bellman check --channel ID$/);
    expect(cloudflare().vars).toEqual([`ALLOWED_GUILD_IDS:${a},${b}`]);
    expect((await bellman("setup")).output).not.toContain("anyone can add it");
  });

  test("waits ten minutes for a Worker that Discord cannot verify at first", async () => {
    const { cwd, env, discord } = await accounts();
    discord.interactionsUrl = () => new Response(null, { status: 404 });
    let waitedMs = 0;
    const sleep = async (ms) => {
      waitedMs += ms;
      if (waitedMs > 600_000) discord.interactionsUrl = null;
    };
    const { code, output } = await run("setup", { cwd, env, sleep });
    expect(code).toBe(0);
    expect(output).toContain("Waiting for the Worker");
  });

  test("--dry-run shows the plan and touches nothing", async () => {
    const cwd = scratchFolder();
    const { code, output } = await run("setup --dry-run", { cwd });
    expect(code).toBe(0);
    expect(output).toMatch(/ask for DISCORD_BOT_TOKEN and DATABASE_URL[\s\S]+Migrate[\s\S]+Deploy/);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe("deploy", () => {
  test("migrates, deploys with the variables that are set, and registers", async () => {
    const { bellman, cloudflare, database, discord } = await accounts();
    expect((await bellman("deploy", { DEFAULT_TIMEZONE: "Europe/Paris" })).code).toBe(0);
    expect(await pendingMigrations(database)).toEqual([]);
    expect(cloudflare()).toMatchObject({ deployed: true, vars: ["DEFAULT_TIMEZONE:Europe/Paris"] });
    expect(discord.state.commands.global).toHaveLength(COMMANDS.length);
  });

  test("deploys nothing when a migration fails", async () => {
    const { bellman, cloudflare, database } = await accounts();
    await neon(database.databaseUrl)`create table scheduled_messages ()`;
    expect(await bellman("deploy")).toEqual({ code: 1, output: expect.stringContaining("was rolled back") });
    expect(cloudflare().deployed).toBeUndefined();
  });

  test("registers nothing when wrangler's question is declined", async () => {
    const { bellman, discord } = await accounts({ declines: true });
    expect(await bellman("deploy")).toEqual({ code: 1, output: expect.stringContaining("was not deployed") });
    expect(discord.state.commands).toEqual({});
  });

  test("--dry-run builds with no login and no secret", async () => {
    const { cwd, cloudflare } = await accounts({ loggedIn: false });
    expect((await run("deploy --dry-run", { cwd })).code).toBe(0);
    expect(cloudflare().calls).toEqual([expect.stringMatching(/^deploy .*index\.ts --dry-run/)]);
  });
});

describe("register", () => {
  test("--guild registers in that server only, and --dry-run prints the commands", async () => {
    const { bellman, discord } = await accounts();
    const guild = discord.addGuild();
    expect(JSON.parse((await bellman("register --dry-run")).output)).toEqual(COMMANDS);
    expect((await bellman(`register --guild ${guild.id}`)).code).toBe(0);
    expect(Object.keys(discord.state.commands)).toEqual([guild.id]);

    guild.removeBot();
    expect(await bellman(`register --guild ${guild.id}`)).toEqual({
      code: 1,
      output: expect.stringContaining("invite the bot there first"),
    });
  });

  test("takes the environment's token over the one in .dev.vars", async () => {
    const { cwd, endpoints, bellman } = await accounts();
    writeFileSync(join(cwd, ".dev.vars"), "DISCORD_BOT_TOKEN=old");
    expect((await bellman("register")).code).toBe(0);
    expect(await run("register", { cwd, env: endpoints })).toEqual({
      code: 1,
      output: expect.stringContaining("Discord refused DISCORD_BOT_TOKEN"),
    });
  });
});

describe("doctor", () => {
  test("gives the remedy for each thing that is wrong", async () => {
    const { bellman, worker, health } = await accounts();
    health.problems.push("DATABASE_URL is not set.");
    const { code, output } = await bellman(`doctor --url ${worker.origin}`, { DISCORD_PUBLIC_KEY: "ab" });
    expect(code).toBe(1);
    expect(output.split("\n")).toEqual([
      expect.stringMatching(/^ok +Bot token/),
      expect.stringMatching(/^FAILED +Public key .*Run setup/),
      expect.stringMatching(/^FAILED +Interactions URL .*Run setup/),
      expect.stringMatching(/^FAILED +Commands .*"announce" is not registered.*Run register/),
      expect.stringMatching(/^FAILED +Migrations .*Run deploy/),
      expect.stringMatching(/^FAILED +Health +DATABASE_URL is not set/),
      expect.stringMatching(/^ok +Settings/),
      "bellman: 5 checks failed.",
    ]);
  });

  test("names Neon's quota, and does not blame the connection string", async () => {
    const { bellman } = await accounts();
    bridge.intercept = async () =>
      Response.json({ message: "Your project has exceeded the compute time quota." }, { status: 402 });
    onTestFinished(() => void Object.assign(bridge, { intercept: undefined }));
    expect((await bellman("doctor")).output).toMatch(
      /^FAILED +Migrations +Neon's quota for this month is used up/m,
    );
  });

  test("tells a blocked address from a rate limit", async () => {
    const { bellman, discord } = await accounts();
    discord.fault({ answer: { status: 429, json: { code: 0, message: "You are being blocked" } } });
    expect((await bellman("doctor")).output).toMatch(
      /^FAILED +Bot token +Discord has blocked this machine's address/,
    );
  });

  test("notices a registered command that has fallen behind the code", async () => {
    const { bellman, discord } = await accounts();
    await bellman("register");
    discord.state.commands.global?.find(({ name }) => name === "announce")?.options?.pop();
    expect((await bellman("doctor")).output).toMatch(/Commands +"announce" has changed\. Run register/);
  });
});

describe("migrations", () => {
  test("a database that cannot be read is explained, without its password", async () => {
    const env = {
      DATABASE_URL: "postgresql://owner:s3cret@neon.invalid/missing",
      NEON_FETCH_ENDPOINT: bridge.endpoint,
    };
    expect(await run("migrate", { env })).toEqual({
      code: 1,
      output: `bellman: The database could not be read (database "missing" does not exist). Check DATABASE_URL against Neon's console.`,
    });
  });

  test("two runs at once apply each file once, and a third has nothing to do", async () => {
    const database = await emptyDatabase();
    const files = await pendingMigrations(database);
    expect(files).not.toEqual([]);
    expect((await Promise.all([migrate(database), migrate(database)])).flat().sort()).toEqual(files);
    expect(await migrate(database)).toEqual([]);
  });

  test("a file that fails leaves nothing of itself, and can be mended", async () => {
    const target = { ...(await emptyDatabase()), folder: scratchFolder() };
    writeFileSync(join(target.folder, "0.sql"), "create table a ();");
    writeFileSync(join(target.folder, "1.sql"), "create table b ();--> statement-breakpoint\nselect 1/0;");
    await expect(migrate(target)).rejects.toThrow("1.sql failed and was rolled back: division by zero");
    writeFileSync(join(target.folder, "1.sql"), "create table b ();");
    expect(await migrate(target)).toEqual(["1.sql"]);
  });
});
