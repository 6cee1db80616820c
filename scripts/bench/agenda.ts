import type { Instant } from "../../src/base/instant.ts";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { textMessage } from "../../src/message/message.ts";
import { nextRun, nextRuns } from "../../src/time/schedule/next-run.ts";
import type { Exception, Rule } from "../../src/time/schedule/schedule.ts";
import { openSession } from "../sandbox/web/sample.ts";
import type { GuildHandle } from "../stand-ins/discord/guild.ts";
import { type Figure, percentile, timeMs } from "./figures.ts";
import { type Bench, Stage } from "./stage.ts";

const REPEATS = 500;
const SAMPLES = 5;
const LONG_TEXT = "word ".repeat(160);

/** What `GET /agenda` reads from Postgres, and how long it takes. No delay is added, so the time is all work. */
export async function agenda(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const { discord, pool } = stage;
  discord.latencyMs = 0;
  stage.postgresMs = 0;
  const { url } = await stage.start(bench.builds.bellman);
  // Far enough off that nothing falls due meanwhile.
  const start: Instant = (Math.floor(Date.now() / DAY_MS) + 2) * DAY_MS;

  async function serverWith(count: number, rule: Rule, exceptions: Exception[] = []): Promise<GuildHandle> {
    const guild = discord.addGuild();
    await stage.store(
      Array.from({ length: count }, () => ({
        guildId: guild.id,
        channelId: guild.channels.general,
        at: start,
      })),
    );
    const schedule = {
      version: 1,
      zone: "Europe/Berlin",
      rule,
      startsAt: start,
      ...(exceptions[0] && { exceptions }),
    } as const;
    await pool.query(
      `update scheduled_messages set schedule = $2, next_run_at = $3, undo = jsonb_build_object('columns', jsonb_build_object('schedule', $2::jsonb))
       where guild_id = $1`,
      [guild.id, schedule, new Date(nextRun(schedule, 0) ?? 0)],
    );
    return guild;
  }

  async function read(
    guild: GuildHandle,
    fromDay: number,
    days: number,
  ): Promise<{ ms: number; kb: number }> {
    const { headers } = await openSession(guild.admin, guild.id);
    const [from, to] = [fromDay, fromDay + days].map((day) => new Date(start + day * DAY_MS).toISOString());
    const samples: number[] = [];
    while (samples.length <= SAMPLES) {
      stage.bytesRead = 0;
      samples.push(
        await timeMs(async () => {
          const response = await fetch(`${url}/agenda?fold=true&from=${from}&to=${to}`, { headers });
          if (!(await response.text()).includes('"scheduled"')) throw new Error("The agenda had no posts.");
        }),
      );
    }
    return { ms: percentile(samples.slice(1), 50), kb: stage.bytesRead / 1000 };
  }

  const weekly: Rule = { kind: "daily", every: 7, anchorDay: start / DAY_MS, timesMs: [20 * HOUR_MS] };
  const later = nextRuns({ version: 1, zone: "Europe/Berlin", rule: weekly }, start + 14 * DAY_MS, 52);
  const plain = await serverWith(REPEATS, weekly);
  const reworded = await serverWith(
    REPEATS,
    weekly,
    later.map((from) => ({ from, to: from, text: LONG_TEXT })),
  );
  const hourly = await serverWith(1, { kind: "cron", expression: "0 * * * *" });
  const rotating = await serverWith(1, weekly);
  await pool.query(
    `with template as (
       insert into templates (guild_id, author_id, name, created_at, updated_at) values ($1, $1, 'long', now(), now()) returning id
     ), filled as (insert into template_messages (template_id, message) select id, $2 from template, generate_series(1, 500))
     update scheduled_messages set message = null, template_id = template.id from template where guild_id = $1`,
    [rotating.id, textMessage(LONG_TEXT)],
  );

  const [one, bare, own] = [await read(rotating, 7, 7), await read(plain, 0, 7), await read(reworded, 0, 7)];
  const figures: Figure[] = [
    {
      measure: "Read for one post of a template of 500",
      result: `${one.kb.toFixed(1)} kB`,
      target: { text: "20 kB", isMet: one.kb <= 20 },
    },
    {
      measure: `Read for a week of ${REPEATS} repeats, with no own texts and with 52 later ones each`,
      result: `${bare.kb.toFixed(0)} kB and ${own.kb.toFixed(0)} kB`,
      target: { text: "1.1 times", isMet: own.kb <= 1.1 * bare.kb },
    },
  ];
  for (const [measure, guild, days] of [
    [`A month of ${REPEATS} weekly repeats`, plain, 31],
    ["A year of an hourly cron, folded", hourly, 365],
  ] as const) {
    const [near, far] = [await read(guild, 0, days), await read(guild, 5 * 365, days)];
    figures.push({
      measure: `${measure}, now and five years ahead`,
      result: `median ${near.ms.toFixed(0)} ms and ${far.ms.toFixed(0)} ms`,
      target: { text: "2 times", isMet: far.ms <= 2 * near.ms },
    });
  }
  return figures;
}
