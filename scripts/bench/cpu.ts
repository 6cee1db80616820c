import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Reply } from "../stand-ins/discord/exchange.ts";
import { type Figure, percentile } from "./figures.ts";
import { Inspector, workerdCpuMs } from "./probes.ts";
import { type Bench, Stage, succeed } from "./stage.ts";

const ONCE = "/announce once time: tomorrow 09:00 channel: #general message: Hello timezone: Europe/Berlin";
const WARM_COMMANDS = 150;
const ROUNDS = 5;
const IMPORTED_ROWS = 500;

export async function cpu(bench: Bench): Promise<Figure[]> {
  const bundle = readFileSync(bench.builds.bellman.path);
  const kib = ({ length }: Buffer): string => `${(length / 1024).toFixed(0)} KiB`;
  return [
    await warm(bench, "once", ONCE),
    await warm(bench, "list", "/announce list"),
    await cold(bench),
    await importing(bench),
    { measure: "Bundle", result: `${kib(bundle)}, ${kib(gzipSync(bundle))} gzipped` },
  ];
}

/** What the Dispatcher does about a command comes after the reply. */
const settled = (work: Promise<unknown>): Promise<void> => work.then(() => sleep(200));
const median = (samples: number[]): string => `${percentile(samples, 50).toFixed(0)} ms`;

async function warm(bench: Bench, name: string, line: string): Promise<Figure> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman, { inspect: true });
  stage.discord.latencyMs = 0;
  stage.postgresMs = 0;
  const guild = stage.discord.addGuild();
  const repeat = async (command: string, times = WARM_COMMANDS): Promise<void> => {
    for (let n = 0; n < times; n++) await succeed(guild, command);
  };
  await repeat(ONCE, 10);
  await settled(repeat(line));

  const before = workerdCpuMs();
  await settled(repeat(line));
  const processMs = (workerdCpuMs() - before) / WARM_COMMANDS;
  using inspector = await Inspector.attach(worker);
  const isolateMs = (await inspector.cpuMs(() => settled(repeat(line)))) / WARM_COMMANDS;
  return {
    measure: `CPU of a warm \`/announce ${name}\``,
    result: `${isolateMs.toFixed(1)} ms in the isolate, ${processMs.toFixed(1)} ms in all of workerd`,
    target: { text: "Under 5 ms in the isolate", isMet: isolateMs < 5 },
  };
}

async function cold(bench: Bench): Promise<Figure> {
  const samples: number[] = [];
  for (let n = 0; n < ROUNDS; n++) {
    await using stage = await Stage.open(bench);
    using inspector = await Inspector.attach(await stage.start(bench.builds.bellman, { inspect: true }));
    const guild = stage.discord.addGuild();
    samples.push(await inspector.cpuMs(() => settled(succeed(guild, ONCE))));
  }
  return {
    measure: "CPU of the first `/announce once` after a start",
    result: `${median(samples)} in the isolate`,
  };
}

async function importing(bench: Bench): Promise<Figure> {
  await using stage = await Stage.open(bench);
  using inspector = await Inspector.attach(await stage.start(bench.builds.bellman, { inspect: true }));
  const rows = Array.from(
    { length: IMPORTED_ROWS },
    (_, n) => `in ${n + 1} hours,general,${n} ${"words ".repeat(30)}`,
  );
  const file = new File([["when,channel,message", ...rows].join("\n")], "calendar.csv");
  const [previews, imports]: [number[], number[]] = [[], []];
  for (let n = 0; n < ROUNDS; n++) {
    const { admin } = stage.discord.addGuild();
    const { promise: preview, resolve } = Promise.withResolvers<Reply>();
    previews.push(await inspector.cpuMs(() => admin.run("/announce import", { file }).then(resolve)));
    imports.push(await inspector.cpuMs(async () => admin.click(await preview, "Import")));
  }
  return {
    measure: `CPU of importing ${IMPORTED_ROWS} rows, in a Durable Object`,
    result: `${median(previews)} to preview and ${median(imports)} to store, in the isolate`,
  };
}
