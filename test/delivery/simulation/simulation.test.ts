import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { makeChange } from "../../../src/features/announcements/save.ts";
import { textMessage } from "../../../src/message/message.ts";
import { readWhen } from "../../../src/time/read/read.ts";
import { nextRun } from "../../../src/time/schedule/next-run.ts";
import { Chaos, seededRandom } from "./chaos.ts";
import { OWN_TEXT_VERSION } from "./planner.ts";
import { startRig } from "./rig.ts";
import { Workload } from "./workload.ts";

const RUNS = Number(process.env.SIMULATED_RUNS ?? 1000);
const SEEDS = (process.env.SIMULATION_SEED ?? "1").split(",").map(Number);

/** A full second of the rate limit ahead of it, and the way to Discord. */
const HEALTHY_LATENESS_MS = 2 * SECOND_MS;

/** Of the runs in healthy channels that fell due while nothing was wrong for everyone. */
function healthyLateness(runs, { healthyChannelIds, posts }, { disturbances, hangs }) {
  const during = (spans, due) => spans.some(({ from, to }) => due + HEALTHY_LATENESS_MS >= from && due < to);
  const judged = runs.filter(
    (run) => healthyChannelIds.includes(run.channel_id) && !during(disturbances, run.due),
  );
  const arrivals = new Map(posts.map(({ id, at }) => [id, at]));
  const lateMs = (run) => (arrivals.get(run.post?.messageId) ?? Infinity) - run.due;
  return {
    posts: judged.length,
    whileHanging: judged.filter((run) => during(hangs, run.due)).length,
    latestMs: Math.max(...judged.map(lateMs)),
    // A long run is slow to repeat, so a failure must explain itself. Times are from the due second.
    tooLate: judged
      .filter((run) => lateMs(run) >= HEALTHY_LATENESS_MS)
      .map((run) => ({
        run,
        before: runs.findLast((each) => each.channel_id === run.channel_id && each.due < run.due),
        disturbances: disturbances
          .map(({ from, to }) => [from - run.due, to - run.due])
          .filter(([from, to]) => from < lateMs(run) && to > -10 * MINUTE_MS),
      })),
  };
}

test.for(SEEDS)(
  `under random faults, none of ${RUNS} runs is doubled or lost (seed %i)`,
  {
    timeout: RUNS * 300,
  },
  async (seed) => {
    const random = seededRandom(seed);
    const rig = await startRig(random);
    const { sql } = rig.database;
    const workload = new Workload(rig, random);
    await workload.populate();

    const chaos = new Chaos(rig, random, workload);
    while ((await sql("select count(*)::int from runs"))[0].count < RUNS) {
      await rig.runFor(10 * MINUTE_MS, async () => {
        await workload.addOnce();
        if (random() < 0.5) await workload.plan();
        await chaos.eachMinute();
      });
    }
    await chaos.stop();
    await rig.runFor(rig.downMs + 20 * MINUTE_MS);
    // What the last minute made due is given the time to go out, with nothing new behind it.
    const stopped = await sql(
      "update scheduled_messages set status = 'paused' where status = 'active' and kind = 'recurring' returning id",
    );
    await rig.runFor(10 * MINUTE_MS);

    const runs = await sql(
      "select *, (extract(epoch from due_at) * 1000)::float8 as due from runs order by id",
    );
    const { posts, announcements } = workload;
    const count = (items, key) =>
      Object.fromEntries([...Map.groupBy(items, key)].map(([name, all]) => [name, all.length]));
    const endings = count(runs, (run) => run.status);
    const healthy = healthyLateness(runs, workload, chaos);
    const plans = count(
      workload.planners.flatMap(({ done }) => done),
      String,
    );
    process.stdout.write(
      `${JSON.stringify({ seed, runs: runs.length, posts: posts.length, endings, healthy, plans, faults: chaos.counts })}\n`,
    );
    expect(
      runs.filter((run) => run.status === "pending"),
      "never ended",
    ).toEqual([]);
    // After a restore, each run of a spell of downtime has a row of its own.
    const isLookedBack = (run) =>
      run.withdrawn === "missed" && chaos.undone.some(({ to }) => run.due <= to && run.settled_at >= to);
    expect(endings.sent, "most get through").toBeGreaterThan(
      runs.filter((run) => !isLookedBack(run)).length / 2,
    );

    expect(healthy.whileHanging, "healthy posts that fell due while a request hung").toBeGreaterThan(0);
    expect(healthy.latestMs, "a healthy channel's lateness").toBeLessThan(HEALTHY_LATENESS_MS);

    const named = posts.filter((post) => post.announcementId);
    const postsOf = Map.groupBy(named, (post) => `${post.announcementId}@${post.dueAt}`);
    expect(
      [...postsOf].filter(([, all]) => all.length > 1),
      "doubled",
    ).toEqual([]);

    const alike = new Set(announcements.filter((entry) => entry.isAlike).map((entry) => entry.id));
    const misreported = runs.filter((run) => {
      if (alike.has(run.announcement_id) || ["unconfirmed", "skipped"].includes(run.status)) return false;
      return postsOf.get(`${run.announcement_id}@${run.due}`)?.[0].id !== run.post?.messageId;
    });
    expect(misreported, "recorded as sent but not posted, or the other way round").toEqual([]);

    // Runs with the same words can only be counted: each has a post of its own, and no post is left over.
    const alikeRuns = runs.filter((run) => alike.has(run.announcement_id));
    const claimed = alikeRuns.filter((run) => run.status === "sent").map((run) => run.post.messageId);
    const alikeIds = posts.filter((post) => !post.announcementId).map((post) => post.id);
    expect(new Set(claimed).intersection(new Set(alikeIds)).size).toBe(claimed.length);
    expect(alikeIds.length - claimed.length).toBeLessThanOrEqual(
      alikeRuns.filter((run) => run.status === "unconfirmed").length,
    );

    const rows = await sql(
      "select id, status, (extract(epoch from next_run_at) * 1000)::float8 as next from scheduled_messages",
    );
    const runsOf = Map.groupBy(runs, (run) => run.announcement_id);
    const lost = announcements.filter(({ id, isTouched, schedule, firstRunAt }) => {
      if (!id || isTouched) return false;
      const next = rows.find((row) => row.id === id).next ?? Number.POSITIVE_INFINITY;
      let due = 0;
      for (let at = firstRunAt; at < next; at = nextRun(schedule, at)) due++;
      return (
        (schedule.rule.kind === "once" ? 1 : due) !==
        (runsOf.get(id) ?? []).reduce((sum, run) => sum + run.stands_for, 0)
      );
    });
    expect(
      lost.map(({ id }) => id),
      "fell due and left no record",
    ).toEqual([]);
    for (const planner of workload.planners) {
      const { id } = planner.entry;
      const owed = planner.owed(rows.find((row) => row.id === id).next);
      const made = runsOf
        .get(id)
        .filter((run) => run.status !== "skipped" && !planner.wasOvertaken(run))
        .toSorted((a, b) => a.due - b.due);
      // A row for a spell of downtime stands for its own time and those that follow it.
      const accounted = made.flatMap(({ due, stands_for }) => [
        due,
        ...owed.filter((at) => at > due).slice(0, stands_for - 1),
      ]);
      expect(accounted, `the posts of #${id}, after its exceptions, pauses and undos`).toEqual(owed);
      expect(
        named.filter(
          (post) =>
            post.announcementId === id &&
            (post.version === OWN_TEXT_VERSION) !== planner.hasOwnText(post.dueAt),
        ),
        "posted with the wrong text",
      ).toEqual([]);
    }
    expect(Object.keys(plans).sort()).toEqual(["break", "move", "own text", "skip", "timed pause", "undo"]);
    expect(stopped.length, "repeats that went on to the end").toBeGreaterThan(20);

    const reported = count(
      await sql("select run_id from notices where kind not in ('held', 'recovered')"),
      (notice) => notice.run_id,
    );
    const holdups = await sql(
      "select announcement_id as id, kind from notices n where kind in ('held', 'recovered') order by n.id",
    );
    expect(
      [...Map.groupBy(holdups, ({ id }) => id).values()].filter((all) =>
        all.some(({ kind }, index) => kind !== (index % 2 ? "recovered" : "held")),
      ),
      "held up twice with no recovery between, or the other way round",
    ).toEqual([]);
    const troubled = runs.filter((run) => run.status === "failed" || run.status === "unconfirmed");
    expect(
      troubled.filter((run) => (reported[run.id] ?? Number(isLookedBack(run))) !== 1),
      "not reported once",
    ).toEqual([]);

    // A restore undoes a failure or a miss too, so that post goes out after later ones.
    const isRedone = ({ dueAt, at }) => chaos.undone.some(({ to }) => dueAt <= to && at >= to);
    const outOfOrder = [
      ...Map.groupBy(
        named.filter((post) => !isRedone(post)),
        (post) => post.channelId,
      ).values(),
    ].flatMap((all) => all.filter((post, index) => post.dueAt < all[index - 1]?.dueAt));
    expect(outOfOrder, "out of order in their channel").toEqual([]);
    expect(workload.brokenPromises, "sent after a cancel or an edit").toEqual([]);
    expect(
      rig.errors.filter(({ event, error }) => event === "delivery_fault" || error.code || error.cause?.code),
      "faults in our code or SQL",
    ).toEqual([]);
    expect(rig.discord.violations).toEqual([]);
    expect(rig.most.subrequests).toBeLessThanOrEqual(50);
    expect(rig.most.waiting).toBeLessThanOrEqual(6);
  },
);

test("an idle day of ticks wakes Postgres 24 times", async () => {
  const rig = await startRig();
  await rig.runFor(HOUR_MS);
  const minutesAwake = new Set();
  rig.meddle = (service, send) => {
    if (service === "postgres") minutesAwake.add(Math.floor(rig.now / MINUTE_MS));
    return send();
  };
  await rig.runFor(DAY_MS);
  expect(minutesAwake.size).toBe(24);
});

function repeat(rig, guild, everyMs) {
  const { schedule } = readWhen("every hour", { zone: "UTC", now: rig.now });
  schedule.rule = { kind: "interval", anchor: rig.now, everyMs };
  const plan = { channelId: guild.channels.general, message: textMessage("Hello"), schedule };
  return rig.act(
    guild,
    async (context) => (await makeChange(context, { kind: "create", ...plan })).announcement,
  );
}

test("the hourly upkeep is done even when a run is never more than twelve seconds off", async () => {
  const rig = await startRig();
  const guild = rig.discord.addGuild();
  for (let count = 0; count < 5; count++) {
    rig.time.now += 12 * SECOND_MS;
    await repeat(rig, guild, MINUTE_MS);
  }
  await rig.runFor(12 * MINUTE_MS);
  expect(rig.memory).toMatchObject({ upkeepStartedAt: expect.toSatisfy(Boolean), upkeep: null });
});

test("an edit that a run overtakes leaves no repeat stuck, or running past its end", async () => {
  const rig = await startRig();
  const guild = rig.discord.addGuild();
  const editAsItRuns = async (edit, { readInFlight = false } = {}) => {
    const before = await repeat(rig, guild, MINUTE_MS);
    if (readInFlight) before.nextRunAt += MINUTE_MS;
    return rig.act(guild, async (context) => {
      await rig.runFor(MINUTE_MS);
      return makeChange(context, { kind: "edit", ...edit(before) }, before);
    });
  };

  const { announcement } = await editAsItRuns(() => ({ maxSends: 1 }), { readInFlight: true });
  await expect(editAsItRuns(({ schedule }) => ({ schedule }))).rejects.toThrow("was not made");
  await expect(editAsItRuns(({ nextRunAt }) => ({ endsAt: nextRunAt }))).rejects.toThrow(
    "before the next post",
  );
  expect(
    await rig.database.sql(
      "select status, send_count from scheduled_messages where id = $1",
      announcement.id,
    ),
  ).toEqual([{ status: "completed", send_count: 1 }]);
});

test("undoing the skip of a later post keeps one that is overdue", async () => {
  const rig = await startRig();
  const guild = rig.discord.addGuild();
  const before = await repeat(rig, guild, HOUR_MS);
  const skip = (context) =>
    makeChange(context, { kind: "skip", froms: [before.nextRunAt + HOUR_MS] }, before);
  const { announcement } = await rig.act(guild, skip);
  rig.time.now = before.nextRunAt + MINUTE_MS;
  await rig.act(guild, (context) =>
    makeChange(context, { kind: "undo", revision: announcement.revision }, announcement),
  );
  await rig.runFor(MINUTE_MS);
  expect(guild.posts()).toHaveLength(1);
});
