import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { isListening } from "../../scripts/base/loopback.ts";
import { PROJECT_ROOT } from "../../scripts/base/project.ts";
import { scratchFolder } from "./maintainer.ts";

const TIMEOUT_MS = 150_000;

/** Without lines, its input is /dev/null. */
function start(cwd: string, lines?: string[]) {
  const program = join(PROJECT_ROOT, "scripts/bin/bellman.js");
  const child = spawn(process.execPath, [program, "sandbox", "--port", "0"], {
    cwd,
    stdio: [lines ? "pipe" : "ignore"],
  });
  const closed = once(child, "close");
  onTestFinished(async () => void (child.kill() && (await closed)));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  child.stdin?.write(lines.map((line) => `${line}\n`).join(""));
  return {
    child,
    prints: (text: string) =>
      vi.waitFor(() => expect(output).toContain(text), { timeout: TIMEOUT_MS }).then(() => output),
    ended: closed.then(([code]) => ({ code, output })),
  };
}

function pipe(cwd: string, lines: string[]) {
  const { child, ended } = start(cwd, lines);
  child.stdin.end();
  return ended;
}

// One test, since each start takes ten seconds.
test("with no input it serves the page, keeps others off its data, and stops cleanly; restarted, it answers piped commands and exits once their posts are out", {
  timeout: TIMEOUT_MS,
}, async () => {
  const cwd = scratchFolder();
  const first = start(cwd);
  const banner = await first.prints("until it is stopped");
  const [worker, page] = banner.match(/http:\S+/g);
  const script = await fetch(`${page}/main.js`);
  expect(script.headers.get("content-type")).toContain("text/javascript");
  expect(await script.text()).not.toContain("import type");

  const [{ channels }] = JSON.parse(readFileSync(join(cwd, ".bellman/discord.json"), "utf8")).seeds;
  for (const line of [
    "/announce once time: in 3s channel: #general message: Kept",
    "/announce-settings off",
  ]) {
    const body = new FormData();
    body.set("action", JSON.stringify({ kind: "run", channelId: channels.general, line }));
    expect(await (await fetch(`${page}/as/admin`, { method: "POST", body })).json()).toEqual({});
  }
  expect(await pipe(cwd, [])).toEqual({
    code: 1,
    output: expect.stringContaining("Another sandbox is using"),
  });

  const pidFile = join(cwd, ".bellman/postgres/cluster/data/postmaster.pid");
  const stalePidFile = readFileSync(pidFile, "utf8");
  // Ctrl-C under npm brings both, and either would kill a process that did not handle it.
  for (const signal of ["SIGINT", "SIGTERM"]) first.child.kill(signal);
  expect(await first.ended).toEqual({
    code: 0,
    output: expect.not.stringMatching(/Warning|posted #general/),
  });
  for (const port of [new URL(worker).port, new URL(page).port, stalePidFile.split("\n")[3]]) {
    expect(await isListening(Number(port))).toBe(false);
  }

  // As after a power cut, with the old process id now someone else's.
  writeFileSync(pidFile, stalePidFile.replace(/^\d+/, String(process.pid)));
  writeFileSync(join(cwd, ".dev.vars"), "ANNOUNCE_ENABLED=false\n");
  const { code, output } = await pipe(cwd, [
    "/announce-settings on",
    "click Post them",
    "as member",
    "/announce once time: in 2s channel: #general message: Forbidden",
    "as moderator",
    "/announce once time: in 2s channel: #general message: Hello",
    "/announce once time: in 1h channel: #general message: Later",
    "suggest /announce cancel id: Later",
    "/announce once time: in 2s",
    "hello",
    "webhook",
    "help /announce once",
  ]);
  expect(code, output).toBe(0);
  expect(output.match(/^posted .*/gm)).toEqual(["posted #general: Kept", "posted #general: Hello"]);
  expect(output).toMatch(/^3\t.*Later/m);
  expect(output).toContain("! Fill in channel: and message:");
  expect(output).toContain('! "hello" means nothing here');
  expect(output).toMatch(/^https:\/\/discord\.com\/api\/webhooks\/\d+\/\S+$/m);
  expect(output).toContain("/announce once time: channel: message: [");
});
