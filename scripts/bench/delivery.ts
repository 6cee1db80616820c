import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Instant, SECOND_MS } from "../../src/base/instant.ts";
import { textMessage } from "../../src/message/message.ts";
import { type Figure, percentile, spread } from "./figures.ts";
import { Inspector } from "./probes.ts";
import { type Bench, type Due, inSeconds, Stage } from "./stage.ts";

const BURST = 3000;
/** Its rate is steady, and the whole burst would take it six minutes. */
const BASELINE_BURST = 240;
const LONE_POSTS = 100;
const FILE_POSTS = 21;
const FILE_BYTES = 8 * 2 ** 20 - 1024;

/** Three posts to a channel, and 300 to a server. */
function crowd({ discord }: Stage, count: number, at: Instant): Due[] {
  const guilds = Array.from({ length: Math.ceil(count / 300) }, () => discord.addGuild());
  const channels = guilds.flatMap((guild) =>
    Array.from({ length: 100 }, (_, n) => ({
      guildId: guild.id,
      channelId: guild.addChannel(`channel-${n}`),
      at,
    })),
  );
  return channels.slice(0, count / 3).flatMap((due) => [due, due, due]);
}

/** From the due second to the last post's arrival. */
function perSecond(times: readonly Instant[], dueAt: Instant): number {
  return times.length / ((Math.max(...times) - dueAt) / SECOND_MS);
}

export async function burst(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman);
  const dueAt = inSeconds(4);
  await stage.store(crowd(stage, BURST, dueAt));
  await worker.tick();
  await sleep(dueAt - Date.now() - 100);
  stage.queries = 0;
  const rate = perSecond(await stage.nextPosts(BURST), dueAt);
  const queriesEach = stage.queries / BURST;
  const limited = stage.discord.calls.filter(({ status }) => status === 429).length;
  return [
    {
      measure: `${BURST} posts due at once, over ${BURST / 3} channels`,
      result: `${rate.toFixed(1)} a second, ${limited} answered 429`,
      target: { text: "47.5, under 1% 429", isMet: rate >= 47.5 && limited < BURST / 100 },
    },
    {
      measure: "Database requests a post",
      result: queriesEach.toFixed(3),
      target: { text: "Under 0.1", isMet: queriesEach < 0.1 },
    },
  ];
}

export async function baseline(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.oneByOne, { isPeer: true });
  await stage.store(crowd(stage, BASELINE_BURST, inSeconds(-1)));
  const startedAt = Date.now();
  const [times] = await Promise.all([stage.nextPosts(BASELINE_BURST), worker.tick()]);
  const result = `${perSecond(times, startedAt).toFixed(1)} a second, ${(stage.queries / BASELINE_BURST).toFixed(2)} database requests a post`;
  return [{ measure: `Baseline: poll, then send and update one by one (${BASELINE_BURST} posts)`, result }];
}

export async function lateness(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman);
  const guild = stage.discord.addGuild();
  const firstAt = inSeconds(3);
  const dueAt = (n: number): Instant => firstAt + n * SECOND_MS;
  await stage.store(
    Array.from({ length: LONE_POSTS }, (_, n) => ({
      guildId: guild.id,
      channelId: guild.addChannel(`channel-${n}`),
      at: dueAt(n),
    })),
  );
  await worker.tick();
  const lateMs = (await stage.nextPosts(LONE_POSTS)).map((at, n) => at - dueAt(n));
  const target = {
    text: "p99 under 500 ms",
    isMet: percentile(lateMs, 99) < 500 && Math.min(...lateMs) >= 0,
  };
  return [{ measure: `Lateness of a lone post (${LONE_POSTS} posts)`, result: spread(lateMs), target }];
}

export async function memory(bench: Bench): Promise<Figure[]> {
  const [small, large] = [await peakInBurst(bench, BURST / 10), await peakInBurst(bench, BURST)];
  const withFiles = await peakInBurst(bench, FILE_POSTS, true);
  return [
    {
      measure: "Live memory in a burst",
      result: `${small.toFixed(1)} MiB with ${BURST / 10} due, ${large.toFixed(1)} MiB with ${BURST}`,
      target: { text: "1.5 times for ten times the backlog", isMet: large <= 1.5 * small },
    },
    {
      measure: `Peak memory with ${FILE_POSTS} posts of 24 MiB of files each, garbage included`,
      result: `${withFiles.toFixed(0)} MiB`,
      target: { text: "Under 128 MB", isMet: withFiles * 2 ** 20 < 128e6 },
    },
  ];
}

async function peakInBurst(bench: Bench, count: number, withFiles = false): Promise<number> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman, { inspect: true });
  const files = (withFiles ? ["a", "b", "c"] : []).map((key) => ({
    key,
    name: `${key}.png`,
    contentType: "image/png",
    size: FILE_BYTES,
  }));
  const store = await worker.miniflare.getKVNamespace("FILES");
  for (const { key } of files) await store.put(key, randomBytes(FILE_BYTES));
  const message = { ...textMessage("An announcement"), files };
  await stage.store(crowd(stage, count, inSeconds(-1)).map((due) => ({ ...due, message })));
  using inspector = await Inspector.attach(worker);
  return await inspector.peakMemoryMiB(Promise.all([stage.nextPosts(count), worker.tick()]), {
    withGarbage: withFiles,
  });
}
