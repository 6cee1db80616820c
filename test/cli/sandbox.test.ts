import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { isListening } from "../../scripts/loopback.ts";
import { PROJECT_ROOT } from "../../scripts/project.ts";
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

test("piped commands are answered as each member, and it exits once the post is out", {
  timeout: TIMEOUT_MS,
}, async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, ".dev.vars"), "ANNOUNCE_ENABLED=false\n");
  const { code, output } = await pipe(cwd, [
    "as member",
    "/announce once time: in 2s channel: #general message: Forbidden",
    "as moderator",
    "/announce once time: in 2s channel: #general message: Hello",
    "/announce once time: in 1h channel: #general message: Later",
    "suggest /announce cancel id: Later",
    "/announce once time: in 2s",
    "hello",
    "help /announce once",
  ]);
  expect(code, output).toBe(0);
  expect(output.match(/^posted .*/gm)).toEqual(["posted #general: Hello"]);
  expect(output).toMatch(/^2\t.*Later/m);
  expect(output).toContain("! Fill in channel: and message:");
  expect(output).toContain('! "hello" means nothing here');
  expect(output).toContain("/announce once time: channel: message: [");
});

test("it stops cleanly, keeps others off its data, and posts after a restart", {
  timeout: TIMEOUT_MS,
}, async () => {
  const cwd = scratchFolder();
  const first = start(cwd, [
    "/announce once time: in 3s channel: #general message: Kept",
    "/announce-settings off",
    "as admin",
  ]);
  await first.prints("You are now admin.");
  expect(await pipe(cwd, [])).toEqual({
    code: 1,
    output: expect.stringContaining("Another sandbox is using"),
  });

  const pidFile = join(cwd, ".bellman/postgres/cluster/data/postmaster.pid");
  const stalePidFile = readFileSync(pidFile, "utf8");
  first.child.kill("SIGTERM");
  const { output } = await first.ended;
  expect(output).not.toContain("posted #general");
  expect(await isListening(Number(/127\.0\.0\.1:(\d+)/.exec(output)?.[1]))).toBe(false);
  expect(await isListening(Number(stalePidFile.split("\n")[3]))).toBe(false);

  // As after a power cut, with the old process id now someone else's.
  writeFileSync(pidFile, stalePidFile.replace(/^\d+/, String(process.pid)));
  const second = await pipe(cwd, ["/announce-settings on"]);
  expect(second).toEqual({ code: 0, output: expect.stringContaining("posted #general: Kept") });
});

test("with no input at all, it serves the page until it is stopped", { timeout: TIMEOUT_MS }, async () => {
  const { child, prints, ended } = start(scratchFolder());
  const [, page] = /Open (\S+) in a browser/.exec(await prints("until it is stopped"));
  const script = await fetch(`${page}/scripts/sandbox/page/main.ts`);
  expect(script.headers.get("content-type")).toContain("text/javascript");
  expect(await script.text()).not.toContain("import type");

  child.kill("SIGINT");
  expect(await ended).toEqual({ code: 0, output: expect.not.stringContaining("Warning") });
  expect(await isListening(Number(new URL(page).port))).toBe(false);
});
