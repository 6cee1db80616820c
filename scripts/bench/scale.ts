import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "../../src/base/instant.ts";
import { type Figure, percentile, timeMs } from "./figures.ts";
import { type Bench, inSeconds, Stage, succeed } from "./stage.ts";

const [FEW, MANY] = [10_000, 1_000_000];
const SAMPLES = 100;
const WARM_UP = 20;

type Samplers = Record<"tick" | "list", () => Promise<number>>;

/** With no delay added, since that would hide a difference. The two sizes take turns. */
export async function scale(bench: Bench): Promise<Figure[]> {
  await using fewStage = await Stage.open(bench);
  await using manyStage = await Stage.open(bench);
  const [few, many] = [await fill(bench, fewStage, FEW), await fill(bench, manyStage, MANY)];

  const figures: Figure[] = [];
  for (const [kind, name] of [
    ["tick", "A tick that posts"],
    ["list", "`/announce list`"],
  ] as const) {
    const pairs: [number, number][] = [];
    for (let n = 0; n < WARM_UP + SAMPLES; n++) pairs.push([await few[kind](), await many[kind]()]);
    const median = (side: 0 | 1): number =>
      percentile(
        pairs.slice(WARM_UP).map((pair) => pair[side]),
        50,
      );
    const ratio = median(1) / median(0);
    figures.push({
      measure: `${name}, with ${FEW} and with ${MANY} rows`,
      result: `median ${median(0).toFixed(1)} ms and ${median(1).toFixed(1)} ms: ${ratio.toFixed(2)} times`,
      target: { text: "1.5 times", isMet: ratio <= 1.5 },
    });
  }
  return figures;
}

/** That many active announcements, 400 to a server, and as many past runs. */
async function fill(bench: Bench, stage: Stage, rows: number): Promise<Samplers> {
  const { discord, pool } = stage;
  const guild = discord.addGuild();
  const target = { guildId: guild.id, channelId: guild.channels.general };
  await stage.store([{ ...target, at: inSeconds(0) + DAY_MS }]);
  await pool.query(
    `insert into scheduled_messages (guild_id, author_id, request_key, channel_id, message, schedule, next_run_at, created_at, updated_at)
     select case when n % ($1 / 400) = 0 then guild_id else (n % ($1 / 400))::text end, author_id, n, channel_id,
       message, schedule, next_run_at + n * interval '1 second', created_at, updated_at
     from scheduled_messages, generate_series(1, $1 - 1) n`,
    [rows],
  );
  await pool.query(`
    insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, status)
    select id, guild_id, channel_id, created_at, created_at, created_at - id * interval '1 second', 'sent' from scheduled_messages`);
  await pool.query("vacuum analyze");

  discord.latencyMs = 0;
  discord.rateLimits.enforced = false;
  stage.postgresMs = 0;
  const worker = await stage.start(bench.builds.bellman);
  await worker.tick();
  // The first tick starts the hourly upkeep, which is not what is measured.
  for (let seen = -1; seen < stage.queries; await sleep(3000)) seen = stage.queries;

  return {
    list: () => timeMs(() => succeed(guild, "/announce list")),
    async tick() {
      // A write makes the next tick ask Postgres. Its own wake-up must be over before the row is there.
      await succeed(guild, "/announce-settings on");
      await sleep(100);
      await stage.store([{ ...target, at: inSeconds(-1) }]);
      return timeMs(() => Promise.all([stage.nextPosts(1), worker.tick()]));
    },
  };
}
