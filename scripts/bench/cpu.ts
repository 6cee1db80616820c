import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Reply } from "../stand-ins/discord/exchange.ts";
import type { GuildHandle } from "../stand-ins/discord/guild.ts";
import type { Build } from "../stand-ins/workerd.ts";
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
    await cold(bench, "command", (guild) => succeed(guild, ONCE)),
    await cold(bench, "autocomplete", async ({ admin }) => {
      const [choice] = await admin.autocomplete("/announce once", { time: "tomorrow 9am" });
      // That would be the answer that needs no object.
      if (!choice || choice.name.includes("unless")) throw new Error("The server's object did not answer.");
    }),
    await cold(bench, "form", async ({ admin }) => {
      if (!(await admin.run("/announce compose")).modal) throw new Error("No form was opened.");
    }),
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

/** The first request after a start, beside the same with the Worker and its objects in one isolate. */
async function cold(
  bench: Bench,
  name: string,
  request: (guild: GuildHandle) => Promise<void>,
): Promise<Figure> {
  const sample = async (build: Build): Promise<number> => {
    await using stage = await Stage.open(bench);
    using inspector = await Inspector.attach(await stage.start(build, { inspect: true }));
    const guild = stage.discord.addGuild();
    return await inspector.cpuMs(() => settled(request(guild)));
  };
  const [own, whole]: [number[], number[]] = [[], []];
  for (let n = 0; n < ROUNDS; n++) {
    own.push(await sample({ ...bench.builds.bellman, objectsApart: true }));
    whole.push(await sample(bench.builds.bellman));
  }
  return {
    measure: `The Worker's own CPU for a cold ${name}`,
    result: `${percentile(own, 50).toFixed(1)} ms`,
    baseline: `${median(whole)} with its objects' work`,
    target: { text: "Under 10 ms", isMet: percentile(own, 50) < 10 },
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
