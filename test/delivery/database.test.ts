import { expect, test } from "vitest";
import { MINUTE_MS } from "../../src/base/instant.ts";
import { within } from "../../src/base/timers.ts";
import { claimBatch, survey } from "../../src/db/batches.ts";
import { connectDatabase } from "../../src/db/client.ts";
import { planAdvance } from "../../src/delivery/advance.ts";
import { openCalendar } from "../api/client.ts";
import { START, useBot } from "../support/bot.ts";

const bot = useBot();
const connect = () => connectDatabase({ url: bot.database.url, fetchEndpoint: bot.database.bridge.endpoint });
const claimAt = (now, token) => ({ now, token, allowedGuildIds: [], leaseUntil: now + MINUTE_MS, limit: 47 });

/** Copies announcement #1 into `count` rows, 500 to a server, each in a channel of its own. */
function multiply(count, nextRunAt) {
  return bot.sql(
    `insert into scheduled_messages (guild_id, author_id, request_key, channel_id, message, schedule, next_run_at, created_at, updated_at)
     select n / 500, author_id, n, n, message, schedule, ${nextRunAt}, created_at, updated_at
     from scheduled_messages, generate_series(1, $1) n where id = 1`,
    count,
  );
}

test("drains that race on separate connections create each run once and share none", async () => {
  await bot.schedule("once", { time: "in 1m" });
  await multiply(79, "next_run_at");
  const [db, now] = [connect(), START + MINUTE_MS];
  const advances = (await survey(db, claimAt(now))).due.map((due) => planAdvance(due, now));
  const batches = await Promise.all(
    Array.from({ length: 8 }, (_, n) => claimBatch(db, advances, claimAt(now, `drain-${n}`))),
  );
  const last = await claimBatch(db, [], claimAt(now, "last"));

  const claimed = [...batches, last].flatMap((batch) => batch.runs.map((run) => run.announcementId));
  expect(claimed.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 80 }, (_, n) => n + 1));
});

test("a drain whose lease has passed to another can record nothing", async () => {
  await bot.schedule("once", { time: "in 1m" });
  const [db, now] = [connect(), START + MINUTE_MS];
  const advances = (await survey(db, claimAt(now))).due.map((due) => planAdvance(due, now));
  const [{ id }] = (await claimBatch(db, advances, claimAt(now, "slow"))).runs;
  expect((await claimBatch(db, [], claimAt(now + MINUTE_MS - 1, "early"))).runs).toEqual([]);
  expect((await claimBatch(db, [], claimAt(now + MINUTE_MS, "next"))).runs).toMatchObject([
    { id, unsureSince: now },
  ]);

  await survey(db, claimAt(now), [
    { token: "slow", runs: [{ id, status: "failed", at: now }], steps: [], notices: [] },
  ]);
  expect(await bot.sql("select status, claim_token from runs")).toEqual([
    { status: "pending", claim_token: "next" },
  ]);
});

test("a claim locks announcements in order of id, so it cannot deadlock with a template's edit", async () => {
  await bot.schedule("once", { time: "in 1m" });
  await multiply(1, "next_run_at - interval '1 second'");
  // Puts #1 last in the table too, so that no plan meets it first by chance.
  await bot.sql("update scheduled_messages set guild_id = 'z' where id = 1");
  const [db, now] = [connect(), START + MINUTE_MS];
  const advances = (await survey(db, claimAt(now))).due.map((due) => planAdvance(due, now));

  const editor = await bot.database.pool.connect();
  await editor.query("begin; select from scheduled_messages where id = 1 for update");
  const claim = claimBatch(
    db,
    advances.toSorted((a, b) => b.id - a.id),
    claimAt(now, "drain"),
  );
  await expect
    .poll(() =>
      bot.sql("select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'"),
    )
    .toHaveLength(1);
  const { rows } = await editor.query("select id from scheduled_messages order by id for update skip locked");
  await editor.query("commit").finally(() => editor.release());
  expect([rows.length, (await claim).runs.length]).toEqual([2, 2]);
});

test("a claim does not wait for a cancel that holds the announcement, which would deadlock them", async () => {
  await bot.schedule("once", { time: "in 1m" });
  bot.discord.fault({ method: "POST", times: 1, answer: { status: 429, json: { retry_after: 5 } } });
  await bot.advance(MINUTE_MS);

  let claimed = null;
  bot.database.bridge.intercept = async (queries, run) => {
    if (!queries[0].query.includes("pg_advisory")) return run();
    const cancelling = await bot.database.pool.connect();
    await cancelling.query("begin");
    for (const { query, params } of queries.slice(0, 2)) await cancelling.query(query, params);
    claimed = await within(5000, claimBatch(connect(), [], claimAt(START + 2 * MINUTE_MS, "drain")));
    await cancelling.query("rollback").finally(() => cancelling.release());
    return run();
  };
  expect((await bot.moderator.run("/announce cancel id: 1")).text).toContain("already on its way");
  expect(claimed.runs).toHaveLength(1);
});

test("a post keeps its place in the channel when an edit makes it miss a batch", async () => {
  await bot.schedule("once", { time: "in 10s", message: "First" });
  await bot.schedule("once", { time: "in 20s", message: "Second" });
  await bot.jump(MINUTE_MS);
  bot.database.bridge.intercept = async (queries, run) => {
    if (!queries.some(({ query }) => query.includes("with advanced as"))) return run();
    bot.database.recover();
    await bot.moderator.run("/announce edit id: 1 message: First, edited");
    return run();
  };
  await bot.advance(MINUTE_MS);
  expect(bot.posted()).toEqual(["First, edited", "Second"]);
});

test("a claim that skips a locked run also leaves those behind it in the channel", async () => {
  for (const channel of [bot.channels.general, bot.channels.general, bot.channels.announcements]) {
    await bot.schedule("once", { time: "in 1m", channel });
  }
  const [db, now] = [connect(), START + MINUTE_MS];
  const advances = (await survey(db, claimAt(now))).due.map((due) => planAdvance(due, now));
  await claimBatch(db, advances, { ...claimAt(now, "creating"), limit: 0 });

  const editing = await bot.database.pool.connect();
  await editing.query("begin; select from runs where announcement_id = 1 for update");
  const { runs } = await claimBatch(db, [], claimAt(now, "drain"));
  await editing.query("rollback").finally(() => editing.release());
  expect(runs.map((run) => run.announcementId)).toEqual([3]);
});

test("a tick, a list, the history, the trouble and a post's run are read from the big tables through indexes", async () => {
  await bot.schedule("once", { time: "in 1m" });
  await multiply(20_000, "next_run_at + n * interval '1 minute'");
  await bot.sql(
    `insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, status)
     select id, guild_id, channel_id, created_at, created_at, created_at - id * interval '1 minute', 'sent' from scheduled_messages where id > 1`,
  );
  // As after a year's use: most have ended, in this server too.
  await bot.sql(
    "update scheduled_messages set status = 'completed', guild_id = case when id % 20 = 0 then $1 else guild_id end where id % 4 <> 1",
    bot.guild.id,
  );
  await bot.sql("analyze");

  const page = await openCalendar(bot);
  const plans = [];
  bot.database.bridge.intercept = async (queries, run) => {
    for (const { query, params } of queries) {
      const lines = await bot.sql(`explain ${query}`, ...params);
      plans.push(lines.map((line) => line["QUERY PLAN"]).join("\n"));
    }
    return run();
  };
  await bot.moderator.run("/announce list");
  await bot.jump(MINUTE_MS);
  await bot.fireAlarm();
  await bot.moderator.run("/announce history");
  await page.get("/trouble");
  await bot.moderator.runOnMessage("Edit or delete this post", bot.guild.posts()[0]);

  expect(bot.posted()).toEqual(["Hello"]);
  expect(plans.filter((plan) => /Seq Scan on (scheduled_messages|runs)/.test(plan))).toEqual([]);
  for (const index of [
    "scheduled_messages_due",
    "scheduled_messages_list",
    "runs_pending",
    "runs_history",
    "runs_places",
    "runs_trouble",
    "runs_message",
  ]) {
    expect(plans.join().includes(index), index).toBe(true);
  }
});

test("the agenda reads from Postgres only what its range needs", async () => {
  const page = await openCalendar(bot, bot.admin);
  const bytesOf = async (day) => {
    let bytes = 0;
    bot.database.bridge.intercept = async (_queries, run) => {
      const response = await run();
      bytes += JSON.stringify(
        (await response.clone().json()).results?.map(({ rows }) => rows) ??
          (await response.clone().json()).rows,
      ).length;
      return response;
    };
    expect((await page.get(`/agenda?from=${day}&to=${day}`)).body.posts).toHaveLength(2);
    return bytes;
  };
  const long = (label) => `${label} ${"word ".repeat(300)}`;
  await page.add("/templates", {
    name: "long",
    messages: Array.from({ length: 100 }, (_, n) => ({ content: long(n) })),
  });
  const plan = { channel_id: bot.channels.general, timezone: "UTC", repeat: "day at 20:00" };
  await page.add("/scheduled", { ...plan, template_id: 1 });
  await page.add("/scheduled", { ...plan, message_content: { content: long("Own") } });
  for (let day = 10; day < 20; day++)
    await page.post("/scheduled/2/reword", { at: `2027-02-${day}`, content: long(day) });
  for (const day of ["2027-01-20", "2032-01-20"]) expect(await bytesOf(day)).toBeLessThan(2000);
});
