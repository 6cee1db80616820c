import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { DAY_MS, HOUR_MS, type Instant, SECOND_MS } from "../../src/base/instant.ts";
import { textMessage } from "../../src/message/message.ts";
import { findChromium, launchChromium } from "../checks/chromium.ts";
import { calendarLink } from "../sandbox/web/sample.ts";
import { type Figure, percentile } from "./figures.ts";
import { type Bench, Stage } from "./stage.ts";

const MONTHS = [
  { name: "an empty month", count: 0, repeating: 0, everyDays: 1 },
  { name: "a month of 500 announcements, a fifth of them weekly", count: 500, repeating: 100, everyDays: 7 },
  { name: "a month of 500 announcements, all of them daily", count: 500, repeating: 500, everyDays: 1 },
] as const;
const CHANNELS = 10;
const SAMPLES = 7;
const MAX_SCRIPT_KB = 150;

/** Gives the time from the start of the navigation to the frame after the first post is in the page, or the word that there is none. */
const WATCH = `window.painted = new Promise((resolve) => new MutationObserver((_, observer) => {
  if (!document.querySelector(".chip, .invitation")) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
}).observe(document, { childList: true, subtree: true }))`;

/** From opening the link to the month on screen. Each sample has a new server and a new browser profile, so no cache helps. */
export async function calendar(bench: Bench): Promise<Figure[]> {
  if (!findChromium()) return [{ measure: "The calendar", result: "not measured: no Chromium was found" }];
  await using stage = await Stage.open(bench);
  const { miniflare } = await stage.start(bench.builds.bellman);
  // Static assets are behind miniflare's own front door.
  const { origin } = await miniflare.ready;
  stage.discord.interactionsUrl = `${origin}/interactions`;
  await using browser = await launchChromium();

  await sample(stage, browser, MONTHS[1]);
  // By turns, so that a busy spell of the machine's falls on all alike.
  const samples = MONTHS.map((): number[] => []);
  for (let round = 0; round < SAMPLES; round++)
    for (const [index, month] of MONTHS.entries()) samples[index]?.push(await sample(stage, browser, month));
  const emptyMs = percentile(samples[0] ?? [], 50);
  const figures = MONTHS.map(({ name, count }, index): Figure => {
    const own = samples[index] ?? [];
    const medianMs = percentile(own, 50);
    const result = `median ${medianMs.toFixed(0)} ms, slowest ${Math.max(...own).toFixed(0)} ms`;
    if (count === 0) return { measure: `The calendar, ${name}`, result };
    return {
      measure: `The calendar, ${name}`,
      result: `${result}: ${(medianMs / emptyMs).toFixed(2)} times`,
      target: {
        text: "1 s, and 1.5 times an empty month",
        isMet: medianMs < SECOND_MS && medianMs <= 1.5 * emptyMs,
      },
    };
  });
  const kb = gzipSync(await (await fetch(`${origin}/calendar/main.js`)).arrayBuffer()).length / 1000;
  const target = { text: `${MAX_SCRIPT_KB} KB`, isMet: kb <= MAX_SCRIPT_KB };
  return [...figures, { measure: "The calendar's script, gzipped", result: `${kb.toFixed(0)} KB`, target }];
}

async function sample(
  stage: Stage,
  browser: Browser,
  { count, repeating, everyDays }: (typeof MONTHS)[number],
): Promise<number> {
  const guild = stage.discord.addGuild();
  const today = new Date();
  const month: Instant = Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + 1);
  const channelIds = Array.from({ length: CHANNELS }, (_, n) => guild.addChannel(`channel-${n}`));
  await stage.store(
    Array.from({ length: count }, (_, n) => ({
      guildId: guild.id,
      channelId: channelIds[n % CHANNELS] ?? "",
      at: month + (n % (n < repeating ? everyDays : 28)) * DAY_MS + (n % 23) * HOUR_MS,
      message: textMessage(`Announcement ${n}, of ordinary length, with a few words in it.`),
    })),
  );
  await stage.pool.query(
    `update scheduled_messages set schedule = jsonb_build_object('version', 1, 'zone', 'Europe/Berlin', 'rule',
       jsonb_build_object('kind', 'daily', 'every', $3::int, 'anchorDay', (schedule #>> '{rule,at}')::bigint / $4,
         'timesMs', array[(schedule #>> '{rule,at}')::bigint % $4]))
     where id in (select id from scheduled_messages where guild_id = $1 order by id limit $2)`,
    [guild.id, repeating, everyDays, DAY_MS],
  );
  // Not an administrator, who would be spared the check of each channel.
  await stage.pool.query("insert into guild_settings (guild_id, moderator_role_ids) values ($1, $2)", [
    guild.id,
    [guild.roles.moderators],
  ]);

  const link = await calendarLink(guild.moderator);
  link.search = `date=${new Date(month).toISOString().slice(0, 10)}`;
  await using page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.addInitScript(WATCH);
  // A new profile starts processes of its own, which a moderator's browser has behind it.
  await sleep(SECOND_MS);
  await page.goto(link.href, { waitUntil: "commit" });
  return await page.evaluate<number>("window.painted");
}
