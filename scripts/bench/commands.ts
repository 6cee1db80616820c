import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { GuildHandle } from "../discord/guild.ts";
import { type Figure, percentile, spread, timeMs } from "./figures.ts";
import { workerdCpuMs } from "./probes.ts";
import { type Bench, Stage } from "./stage.ts";

const ONCE = "/announce once time: tomorrow 09:00 channel: #general message: Hello timezone: Europe/Berlin";
const WARM_UP = 200;
const ACKNOWLEDGEMENTS = 1000;
const CPU_SAMPLES = 200;
const COLD_STARTS = 5;
const IMPORTS = 5;
const IMPORTED_ROWS = 500;

async function run(guild: GuildHandle, line: string): Promise<void> {
  const { text } = await guild.admin.run(line);
  if (text.startsWith("❌")) throw new Error(text);
}

/** The two Workers take turns, so that a slow moment of the machine hits both alike. */
export async function acknowledgement(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const { discord } = stage;
  const bellman = await stage.start(bench.builds.bellman);
  const peer = await stage.start(bench.builds.signatureOnly, { isPeer: true });
  discord.latencyMs = 0;

  const times = { bellman: [] as number[], peer: [] as number[] };
  let earlyQueries = 0;
  discord.interactionsUrl = async (request) => {
    const init = { method: "POST", headers: request.headers, body: await request.text() };
    let answer = "";
    const ask = async (url: string): Promise<void> => {
      answer = await (await fetch(`${url}/interactions`, init)).text();
    };
    times.peer.push(await timeMs(() => ask(peer.url)));
    await sleep(5);
    const before = stage.queries;
    times.bellman.push(await timeMs(() => ask(bellman.url)));
    if (stage.queries > before) earlyQueries++;
    return new Response(answer, { headers: { "content-type": "application/json" } });
  };
  const guild = discord.addGuild();
  for (let n = 0; n < WARM_UP + ACKNOWLEDGEMENTS; n++) {
    await run(guild, "/announce-settings show");
    await sleep(5);
  }

  const [ours, theirs] = [times.bellman.slice(WARM_UP), times.peer.slice(WARM_UP)];
  const ratio = percentile(ours, 99) / percentile(theirs, 99);
  return [
    { measure: "Baseline: only check the signature", result: spread(theirs) },
    {
      measure: `Acknowledging a command (${ACKNOWLEDGEMENTS} times)`,
      result: `${spread(ours)}: ${ratio.toFixed(2)} times the baseline's p99; ${earlyQueries} had a query before it`,
      target: { text: "1.5 times, no query", isMet: ratio <= 1.5 && earlyQueries === 0 },
    },
  ];
}

export async function cpu(bench: Bench): Promise<Figure[]> {
  if (process.platform !== "linux")
    return [{ measure: "CPU of a command", result: "measured on Linux only" }];
  const figures: Figure[] = [];
  for (const line of [ONCE, "/announce list"]) {
    const ms = await warmCpuMs(bench, line);
    const measure = `CPU of a warm \`${line.split(" ", 2).join(" ")}\``;
    figures.push({ measure, result: `${ms.toFixed(1)} ms`, target: { text: "Under 5 ms", isMet: ms < 5 } });
  }
  const cold: number[] = [];
  for (let n = 0; n < COLD_STARTS; n++) cold.push(await coldCpuMs(bench));
  const bundle = readFileSync(bench.builds.bellman.path);
  const kib = ({ length }: Buffer): string => `${(length / 1024).toFixed(0)} KiB`;
  return [
    ...figures,
    {
      measure: `CPU of the first \`/announce once\` after a start (median of ${COLD_STARTS})`,
      result: `${percentile(cold, 50).toFixed(0)} ms`,
    },
    {
      measure: `CPU of importing ${IMPORTED_ROWS} rows, in a Durable Object (median of ${IMPORTS})`,
      result: await importCpu(bench),
    },
    { measure: "Bundle", result: `${kib(bundle)}, ${kib(gzipSync(bundle))} gzipped` },
  ];
}

async function cpuMsOf(work: () => Promise<unknown>): Promise<number> {
  const before = workerdCpuMs();
  await work();
  // What the Dispatcher does about a command comes after the reply.
  await sleep(200);
  return workerdCpuMs() - before;
}

async function warmCpuMs(bench: Bench, line: string): Promise<number> {
  await using stage = await Stage.open(bench);
  await stage.start(bench.builds.bellman);
  stage.discord.latencyMs = 0;
  stage.postgresMs = 0;
  const guild = stage.discord.addGuild();
  for (let n = 0; n < WARM_UP; n++) await run(guild, n < 10 ? ONCE : line);
  const totalMs = await cpuMsOf(async () => {
    for (let n = 0; n < CPU_SAMPLES; n++) await run(guild, line);
  });
  return totalMs / CPU_SAMPLES;
}

async function coldCpuMs(bench: Bench): Promise<number> {
  await using stage = await Stage.open(bench);
  await stage.start(bench.builds.bellman);
  const guild = stage.discord.addGuild();
  return await cpuMsOf(() => run(guild, ONCE));
}

async function importCpu(bench: Bench): Promise<string> {
  await using stage = await Stage.open(bench);
  await stage.start(bench.builds.bellman);
  const rows = Array.from(
    { length: IMPORTED_ROWS },
    (_, n) => `in ${n + 1} hours,general,${n} ${"words ".repeat(30)}`,
  );
  const file = new File([["when,channel,message", ...rows].join("\n")], "calendar.csv");
  const [previews, imports]: [number[], number[]] = [[], []];
  for (let n = 0; n < IMPORTS; n++) {
    const { admin } = stage.discord.addGuild();
    const preview = admin.run("/announce import", { file });
    previews.push(await cpuMsOf(() => preview));
    imports.push(await cpuMsOf(async () => admin.click(await preview, "Import")));
  }
  return `${percentile(previews, 50).toFixed(0)} ms to preview, ${percentile(imports, 50).toFixed(0)} ms to store`;
}
