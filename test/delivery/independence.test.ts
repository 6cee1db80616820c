// On the simulation's clock, where a request can take seconds while others go on.
import { describe, expect, test } from "vitest";
import { MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { textMessage } from "../../src/message/message.ts";
import { seededRandom } from "./simulation/chaos.ts";
import { startRig } from "./simulation/rig.ts";

const channelsOf = (guild, count) => Array.from({ length: count }, (_, n) => guild.addChannel(`c${n}`));
const lateness = (guild, dueAt) => guild.posts().map((post) => post.at - dueAt);
const limited = (rig) => rig.discord.calls.filter((call) => call.status === 429);

/** One announcement for each channel in the list, with its place in the list as its text. */
async function store(rig, guild, channelIds, at, options = {}) {
  await rig.database.sql(
    `insert into scheduled_messages (guild_id, author_id, request_key, channel_id, message, options, schedule, next_run_at, created_at, updated_at)
     select $1, $1, gen_random_uuid(), id, $3::jsonb || jsonb_build_object('content', (n - 1)::text), $4, $5, $6, now(), now()
     from unnest($2::text[]) with ordinality as given(id, n) order by n`,
    ...[
      guild.id,
      channelIds,
      textMessage(""),
      options,
      { version: 1, zone: "UTC", rule: { kind: "once", at } },
      new Date(at),
    ],
  );
  await rig.core.wake();
}

/** Discord is `tripMs()` away, and what `hangs` picks gets no answer. */
function distance(rig, tripMs, hangs = () => false) {
  rig.meddle = async (service, send, request) => {
    if (service === "postgres") return send();
    if (hangs(request)) return rig.time.sleep(10 * SECOND_MS).then(() => Promise.reject(new TypeError()));
    const halfMs = tripMs() / 2;
    const answer = await rig.time.sleep(halfMs).then(send);
    return rig.time.sleep(halfMs).then(() => answer);
  };
}

async function start() {
  const rig = await startRig();
  return {
    rig,
    dueAt: rig.now + 55 * SECOND_MS,
    busy: rig.discord.addGuild(),
    quiet: rig.discord.addGuild(),
  };
}

function expectWithinLimits(rig) {
  expect(rig.most.subrequests).toBeLessThanOrEqual(50);
  expect(rig.most.waiting).toBeLessThanOrEqual(6);
}

describe("a healthy post is on time", () => {
  test.each([1, 30, 120])("while %i channels of another server hang", async (count) => {
    const { rig, dueAt, busy, quiet } = await start();
    const hanging = channelsOf(busy, count);
    distance(
      rig,
      () => 100,
      ({ url }) => hanging.some((id) => url.includes(id)),
    );
    await store(rig, busy, [...hanging, ...hanging], dueAt);
    await store(rig, quiet, [quiet.channels.general], dueAt);
    await store(rig, quiet, [quiet.channels.general], dueAt + 4 * SECOND_MS);
    await rig.runFor(MINUTE_MS);
    expect(lateness(quiet, dueAt)).toEqual([51, 4050]);
    expectWithinLimits(rig);
  });

  test.each([
    ["the pin of the post before it", /\/pins\//],
    ["the hourly upkeep", /\/users\/@me/],
  ])("while %s hangs", async (_name, route) => {
    const { rig, dueAt, quiet } = await start();
    const hung = [];
    distance(
      rig,
      () => 100,
      ({ url }) => route.test(url) && hung.push(rig.now),
    );
    await store(rig, quiet, [quiet.channels.general], dueAt + 4 * SECOND_MS, { pin: true });
    await store(rig, quiet, [quiet.channels.general], dueAt + 8 * SECOND_MS);
    await rig.runFor(64 * SECOND_MS);
    expect([hung.length, lateness(quiet, dueAt)]).toEqual([1, [4050, 8050]]);
  });
});

describe("in a burst", () => {
  test("servers take turns, and channels keep their order", async () => {
    const { rig, dueAt, busy, quiet } = await start();
    distance(rig, () => 100);
    const channels = channelsOf(busy, 60);
    await store(rig, busy, [...channels, ...channels, ...channels], dueAt - SECOND_MS);
    await store(rig, quiet, channelsOf(quiet, 2), dueAt);
    rig.restart({ downMs: 55 * SECOND_MS });
    await rig.runFor(MINUTE_MS);

    const order = [...busy.posts(), ...quiet.posts()].toSorted((a, b) => Number(BigInt(a.id) - BigInt(b.id)));
    expect(order.slice(0, 4).map((post) => post.guild_id)).toEqual([busy.id, quiet.id, busy.id, quiet.id]);
    for (const [n, channel] of channels.entries()) {
      expect(busy.posts(channel).map((post) => Number(post.content))).toEqual([n, n + 60, n + 120]);
    }
  });

  test("that ticks fall into, no object passes its limits, no post meets a 429, and Postgres is asked little", async () => {
    const { rig, dueAt, busy } = await start();
    const random = seededRandom(1);
    distance(rig, () => 280 + 10 * Math.floor(random() * 5));
    await store(rig, busy, channelsOf(busy, 400), dueAt);
    await rig.runFor(54 * SECOND_MS);
    rig.database.bridge.requests.length = 0;
    await rig.runFor(10 * SECOND_MS);
    expect([busy.posts().length, limited(rig)]).toEqual([400, []]);
    expect(rig.database.bridge.requests.length).toBeLessThan(40);
    expectWithinLimits(rig);
  });

  test("a slow start, as over new connections, does not crowd the second second", async () => {
    const { rig, dueAt, busy } = await start();
    rig.meddle = (service, send) =>
      service === "postgres" ? send() : rig.time.sleep(rig.now < dueAt + 500 ? 300 : 20).then(send);
    await store(rig, busy, channelsOf(busy, 120), dueAt);
    await rig.runFor(59 * SECOND_MS);
    expect([busy.posts().length, limited(rig)]).toEqual([120, []]);
  });

  test("once a command has asked for room, ten requests a second are left to commands", async () => {
    const { rig, dueAt, busy } = await start();
    // So near that the Dispatcher's own connections would do, though its subrequests would not.
    distance(rig, () => 50);
    await store(rig, busy, channelsOf(busy, 150), dueAt);
    rig.core.makeRoom();
    await rig.runFor(MINUTE_MS);
    const times = lateness(busy, dueAt);
    expect(times).toHaveLength(150);
    expect(Math.min(...times.slice(40).map((at, n) => at - times[n]))).toBe(SECOND_MS);
    expectWithinLimits(rig);
  });
});

test("a Sender that crashes after posting causes no second post", async () => {
  const { rig, dueAt, busy } = await start();
  const { sender } = rig.services;
  const crash = () => Promise.reject(new Error("Reset"));
  rig.services.sender = (index) => (request) =>
    sender(index)(request).then(rig.now < dueAt + SECOND_MS ? crash : undefined);
  distance(rig, () => 100);
  rig.restart();
  await store(rig, busy, channelsOf(busy, 10), dueAt);
  await rig.runFor(MINUTE_MS);
  expect(rig.errors.map(({ event }) => event)).toContain("sender_failed");
  expect(busy.posts()).toHaveLength(10);
  expect(await rig.database.sql("select distinct status from runs")).toEqual([{ status: "sent" }]);
});
