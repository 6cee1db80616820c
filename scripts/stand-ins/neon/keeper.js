// Runs Postgres for as long as standard input stays open. The system closes that pipe however our
// parent ends, so not even a SIGKILL leaves a server or its temporary folders behind.
import { spawn, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";

const { postgres, pgCtl, args, cwd, account, temporary } = JSON.parse(process.argv[2]);
const server = spawn(postgres, args, {
  ...account,
  cwd,
  stdio: ["ignore", "ignore", "pipe"],
  windowsHide: true,
});

function shutDown() {
  // Windows has no signals, and pg_ctl imitates them.
  if (process.platform === "win32") spawnSync(pgCtl, ["kill", "INT", `${server.pid}`], { windowsHide: true });
  else server.kill("SIGINT");
}

server.stderr.on("data", (chunk) => process.stderr.write(chunk));
process.stderr.on("error", shutDown);
process.stdin.on("close", shutDown).resume();
process.on("SIGTERM", shutDown).on("SIGINT", shutDown);

server.on("close", (code) => {
  for (const folder of temporary) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  process.exit(code ?? 1);
});
