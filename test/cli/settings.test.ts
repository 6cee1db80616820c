import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDevVars, saveDevVars } from "../../scripts/cli/dev-vars.ts";
import { botToken, database } from "../../scripts/cli/settings.ts";
import { run, scratchFolder } from "./maintainer.ts";

const NEON = "postgresql://owner:s3cret@ep-1.neon.invalid/neondb?sslmode=require&channel_binding=require";

test.each([
  ["a byte order mark and CRLF", Buffer.from("\uFEFFA=one\r\nB=two\r\n")],
  ["quotes, export and comments", Buffer.from(`# A=no\nexport A="one" # why\n\n  B = 'two'`)],
  ["UTF-16", Buffer.from("\uFEFFA=one\r\nB=two", "utf16le")],
])(".dev.vars is read with %s", (_, bytes) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, ".dev.vars"), bytes);
  expect(readDevVars(folder)).toEqual({ A: "one", B: "two" });
});

test("saving to .dev.vars keeps the maintainer's own lines", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, ".dev.vars"), "# mine\nexport A=\nB=two");
  saveDevVars(folder, { A: "$&#1", C: "three" });
  expect(readFileSync(join(folder, ".dev.vars"), "utf8")).toBe('# mine\nA="$&#1"\nB=two\nC="three"\n');
});

test.each([NEON, `psql '${NEON}'`, `psql "${NEON}"`, `DATABASE_URL='${NEON}'`])(
  "Neon's string is accepted as %s",
  (pasted) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, ".dev.vars"), `DATABASE_URL=${pasted}\n`);
    expect(database(readDevVars(folder)).databaseUrl).toBe(NEON);
  },
);

test("a token is accepted with its Bot prefix", () => {
  expect(botToken({ DISCORD_BOT_TOKEN: "Bot a.b-c_d" })).toBe("a.b-c_d");
});

test.each([
  ["migrate", {}, "DATABASE_URL is not set"],
  ["migrate", { DATABASE_URL: "mysql://me:s3cret@db.invalid/x" }, "DATABASE_URL does not look like"],
  ["migrate", { DATABASE_URL: NEON.replace("s3cret", "******") }, "stars in place of its password"],
  ["register", { DISCORD_BOT_TOKEN: " " }, "DISCORD_BOT_TOKEN is not set"],
  ["register", { DISCORD_BOT_TOKEN: "s3cret\nmore" }, "characters that no token has"],
  ["register --guild general", {}, "--guild takes a server's id"],
  ["register --gild 1", {}, "--gild"],
  ["deploy", { npm_config_dry_run: "true" }, "Put -- before it"],
  ["deploy", { DATABASE_URL: NEON, DEFAULT_TIMEZONE: "Mars" }, "DEFAULT_TIMEZONE must be a time zone"],
  ["setup --dry-run", { DEFAULT_TIMEZONE: "Mars" }, "DEFAULT_TIMEZONE must be a time zone"],
  ["setup --dry-run", { DATABASE_URL: "s3cret" }, "DATABASE_URL does not look like"],
  ["deploy --dry-run", { MAX_ACTIVE_ANNOUNCEMENTS: "many" }, "MAX_ACTIVE_ANNOUNCEMENTS must be"],
  ["doctor", { ALLOWED_GUILD_IDS: "mine" }, "ALLOWED_GUILD_IDS must be"],
  ["check --channel", {}, "--channel takes a channel's id"],
  ["doctor --gild 1", {}, "There is no option --gild here. It takes --guild ID and --url URL."],
  ["sandbox --port 99999", {}, "--port takes a number"],
  ["depoly", {}, 'There is no command "depoly"'],
])("%s with %j names the cause and no secret", async (line, env, cause) => {
  const { code, output } = await run(line, { env });
  expect(code).toBe(1);
  expect(output).toContain(cause);
  expect(output).not.toContain("s3cret");
});

test("--version gives the package's", async () => {
  expect(await run("--version")).toEqual({ code: 0, output: expect.stringMatching(/^\d+\.\d+\.\d+\s*$/) });
});

test("--help lists every command, or one command's options", async () => {
  const all = await run("--help");
  expect(all.code).toBe(0);
  expect(all.output.match(/(?<=^ {2})\w+/gm)).toEqual([
    "sandbox",
    "setup",
    "deploy",
    "doctor",
    "check",
    "register",
    "migrate",
  ]);
  for (const line of ["register --help", "help register"]) {
    expect((await run(line)).output.match(/--[\w-]+/g)).toEqual(["--guild", "--dry-run"]);
  }
});
