import { setTimeout as sleep } from "node:timers/promises";
import { type Instant, SECOND_MS } from "../../src/base/instant.ts";
import { within } from "../../src/base/timers.ts";
import type { Options } from "../stand-ins/discord/stand-in.ts";
import { type Figure, percentile, spread, timeMs } from "./figures.ts";
import { type Bench, DISCORD_MS, inSeconds, Stage, succeed } from "./stage.ts";

export const BURST = 3000;
const FIRST_POSTS = 600;
const STARTS = 4;
/** The baseline's rate is steady, and a whole burst would take it many minutes. */
const BASELINE_POSTS = 45;
const BASELINE_PATIENCE_MS = 12 * SECOND_MS;
const LONE_POSTS = 100;
const COMMANDS = 100;

type Latency = NonNullable<Options["latencyMs"]>;
const uneven: Latency = () => 200 + 200 * Math.random();

/** From the due second to the last post's arrival. */
function perSecond(times: readonly Instant[], dueAt: Instant): number {
  return times.length / ((Math.max(...times) - dueAt) / SECOND_MS);
}

/** The first `count` posts of a burst, from a Worker that has just started. */
async function drain(bench: Bench, latencyMs: Latency, count: number) {
  await using stage = await Stage.open(bench);
  stage.discord.latencyMs = latencyMs;
  const worker = await stage.start(bench.builds.bellman);
  const dueAt = inSeconds(2);
  await stage.store(stage.crowd(BURST, dueAt));
  await worker.tick();
  await sleep(dueAt - Date.now() - 100);
  stage.queries = 0;
  const rate = perSecond(await stage.nextPosts(count), dueAt);
  const limited = stage.discord.calls.filter(({ status }) => status === 429).length;
  return { rate, limited, queriesEach: stage.queries / count };
}

async function drainOneByOne(
  bench: Bench,
  latencyMs: Latency,
): Promise<{ rate: string; queriesEach: string }> {
  await using stage = await Stage.open(bench);
  stage.discord.latencyMs = latencyMs;
  const worker = await stage.start(bench.builds.oneByOne, { isPeer: true });
  await stage.store(stage.crowd(BASELINE_POSTS, inSeconds(-1)));
  const startedAt = Date.now();
  const [times] = await Promise.all([stage.nextPosts(BASELINE_POSTS), worker.tick()]);
  return {
    rate: `${perSecond(times, startedAt).toFixed(1)} a second`,
    queriesEach: (stage.queries / BASELINE_POSTS).toFixed(2),
  };
}

function rateFigure(
  measure: string,
  { rate, limited }: { rate: number; limited: number },
  baseline: string,
): Figure {
  const target = { text: "47.5, under 1% 429", isMet: rate >= 47.5 && limited < BURST / 100 };
  return { measure, result: `${rate.toFixed(1)} a second, ${limited} answered 429`, baseline, target };
}

export async function burst(bench: Bench): Promise<Figure[]> {
  const [ours, theirs] = [await drain(bench, DISCORD_MS, BURST), await drainOneByOne(bench, DISCORD_MS)];
  return [
    rateFigure(`${BURST} posts due at once, over ${BURST / 3} channels`, ours, theirs.rate),
    {
      measure: "Database requests a post, in that burst",
      result: ours.queriesEach.toFixed(3),
      baseline: theirs.queriesEach,
      target: { text: "Under 0.1", isMet: ours.queriesEach < 0.1 },
    },
  ];
}

export async function distant(bench: Bench): Promise<Figure[]> {
  const [ours, theirs] = [await drain(bench, uneven, BURST), await drainOneByOne(bench, uneven)];
  return [rateFigure(`${BURST} posts with Discord 200 to 400 ms away`, ours, theirs.rate)];
}

export async function opening(bench: Bench): Promise<Figure[]> {
  const runs = [];
  for (let n = 0; n < STARTS; n++) runs.push(await drain(bench, DISCORD_MS, FIRST_POSTS));
  const rates = runs.map(({ rate }) => rate);
  const limited = runs.reduce((sum, run) => sum + run.limited, 0);
  return [
    {
      measure: `The first ${FIRST_POSTS} posts of a burst (${STARTS} starts)`,
      result: `${Math.min(...rates).toFixed(1)} to ${Math.max(...rates).toFixed(1)} a second, ${limited} answered 429`,
      baseline: (await drainOneByOne(bench, DISCORD_MS)).rate,
      target: { text: "47, no 429", isMet: Math.min(...rates) >= 47 && limited === 0 },
    },
  ];
}

export async function hanging(bench: Bench): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [channels, limitMs] of [
    [1, 500],
    [30, 1000],
  ] as const) {
    const ours = (await latestBesideHangs(bench, channels, false)) ?? Infinity;
    const theirs = await latestBesideHangs(bench, channels, true);
    figures.push({
      measure: `A healthy post, while ${channels} of another server's channels ${channels > 1 ? "hang" : "hangs"}`,
      result: `${ours} ms late at most`,
      baseline: theirs ? `${theirs} ms` : `Not sent after ${BASELINE_PATIENCE_MS / SECOND_MS} s`,
      target: { text: `Under ${limitMs} ms`, isMet: ours < limitMs },
    });
  }
  return figures;
}

/** A healthy post falls due with the hanging ones and, for Bellman, in each of the four seconds after. */
async function latestBesideHangs(bench: Bench, count: number, isPeer: boolean): Promise<number | undefined> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(isPeer ? bench.builds.oneByOne : bench.builds.bellman, { isPeer });
  const dueAt = inSeconds(2);
  const stuck = stage.apart(count, () => dueAt);
  const healthy = stage.apart(isPeer ? 1 : 5, (n) => dueAt + n * SECOND_MS);
  stage.discord.hang(...stuck.map(({ channelId }) => channelId));
  await stage.store([...stuck, ...healthy]);
  // The baseline has no alarm, so it is given a tick on the very second.
  if (isPeer) await sleep(dueAt - Date.now() + 1);
  worker.tick().catch(() => {});
  const times = await within(BASELINE_PATIENCE_MS, stage.nextPosts(healthy.length));
  return times && Math.max(...times.map((at, n) => at - dueAt - n * SECOND_MS));
}

export async function lateness(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman);
  const firstAt = inSeconds(2);
  const dueAt = (n: number): Instant => firstAt + n * SECOND_MS;
  await stage.store(stage.apart(LONE_POSTS, dueAt));
  await worker.tick();
  const lateMs = (await stage.nextPosts(LONE_POSTS)).map((at, n) => at - dueAt(n));
  const isMet = percentile(lateMs, 99) < 500 && Math.min(...lateMs) >= 0;
  const target = { text: "p99 under 500 ms", isMet };
  return [{ measure: `Lateness of a lone post (${LONE_POSTS} posts)`, result: spread(lateMs), target }];
}

/**
 * A moderator who is no admin schedules and lists by turns, without a pause. Listing asks Discord what they may
 * see, and so meets the rate limit that the burst is using up.
 */
export async function replies(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const worker = await stage.start(bench.builds.bellman);
  const guild = stage.discord.addGuild();
  const lines = ["/announce once time: in 2 days channel: #general message: Hello", "/announce list"];
  async function time(rounds: number): Promise<number[]> {
    const samples: number[] = [];
    for (const line of Array.from({ length: rounds }, () => lines).flat()) {
      samples.push(await timeMs(() => succeed({ admin: guild.moderator }, line)));
    }
    return samples;
  }
  await worker.tick();
  await succeed(guild, "/announce-settings role add role: @Moderators");
  await time(3);
  const idle = await time(COMMANDS / 2);

  await stage.store(stage.crowd(BURST, inSeconds(0)));
  await Promise.all([succeed(guild, "/announce-settings on"), stage.nextPosts(BURST / 20)]);
  const busy = await time(COMMANDS / 2);
  const { rowCount } = await stage.pool.query("select from runs where status = 'sent'");
  if (rowCount === BURST) throw new Error("The burst ended before the commands did.");

  const ratio = percentile(busy, 99) / percentile(idle, 99);
  const slowest = (samples: number[]): string => `slowest ${Math.max(...samples).toFixed(0)} ms`;
  return [
    {
      measure: `A command's full reply during a burst (${COMMANDS} times)`,
      result: `${spread(busy)}, ${slowest(busy)}: ${ratio.toFixed(2)} times`,
      baseline: `Idle: ${spread(idle)}, ${slowest(idle)}`,
      target: { text: "p99 within 1.5 times", isMet: ratio <= 1.5 },
    },
  ];
}
