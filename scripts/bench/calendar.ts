import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { DAY_MS, HOUR_MS, type Instant, SECOND_MS } from "../../src/base/instant.ts";
import { textMessage } from "../../src/message/message.ts";
import { findChromium, launchChromium } from "../checks/chromium.ts";
import { calendarLink } from "../sandbox/web/sample.ts";
import { type Figure, percentile } from "./figures.ts";
import { type Bench, Stage } from "./stage.ts";

const ANNOUNCEMENTS = 500;
const CHANNELS = 10;
const SAMPLES = 5;
const MAX_SCRIPT_KB = 150;

/** Gives the time from the start of the navigation to the frame after the first post is in the page. */
const WATCH = `window.painted = new Promise((resolve) => new MutationObserver((_, observer) => {
  if (!document.querySelector(".chip")) return;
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

  const figures: Figure[] = [];
  await sample(stage, browser, 0);
  for (const [mix, repeats] of [
    ["a fifth of them weekly", { share: 1 / 5, days: 7 }],
    ["all of them daily", { share: 1, days: 1 }],
  ] as const) {
    const samples: number[] = [];
    while (samples.length < SAMPLES) samples.push(await sample(stage, browser, repeats.share, repeats.days));
    const medianMs = percentile(samples, 50);
    figures.push({
      measure: `The calendar's month of ${ANNOUNCEMENTS} announcements, ${mix}`,
      result: `median ${medianMs.toFixed(0)} ms, slowest ${Math.max(...samples).toFixed(0)} ms`,
      target: { text: "1 s", isMet: medianMs <= SECOND_MS },
    });
  }
  const kb = gzipSync(await (await fetch(`${origin}/calendar/main.js`)).arrayBuffer()).length / 1000;
  const target = { text: `${MAX_SCRIPT_KB} KB`, isMet: kb <= MAX_SCRIPT_KB };
  return [...figures, { measure: "The calendar's script, gzipped", result: `${kb.toFixed(0)} KB`, target }];
}

async function sample(
  stage: Stage,
  browser: Browser,
  repeatingShare: number,
  everyDays = 1,
): Promise<number> {
  const guild = stage.discord.addGuild();
  const today = new Date();
  const month: Instant = Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + 1);
  const channelIds = Array.from({ length: CHANNELS }, (_, n) => guild.addChannel(`channel-${n}`));
  await stage.store(
    Array.from({ length: ANNOUNCEMENTS }, (_, n) => ({
      guildId: guild.id,
      channelId: channelIds[n % CHANNELS] ?? "",
      at: month + (n % (n < ANNOUNCEMENTS * repeatingShare ? everyDays : 28)) * DAY_MS + (n % 23) * HOUR_MS,
      message: textMessage(`Announcement ${n}, of ordinary length, with a few words in it.`),
    })),
  );
  await stage.pool.query(
    `update scheduled_messages set schedule = jsonb_build_object('version', 1, 'zone', 'Europe/Berlin', 'rule',
       jsonb_build_object('kind', 'daily', 'every', $3::int, 'anchorDay', (schedule #>> '{rule,at}')::bigint / $4,
         'timesMs', array[(schedule #>> '{rule,at}')::bigint % $4]))
     where id in (select id from scheduled_messages where guild_id = $1 order by id limit $2)`,
    [guild.id, ANNOUNCEMENTS * repeatingShare, everyDays, DAY_MS],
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
