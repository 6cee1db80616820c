import { expect, test } from "vitest";
import { EventKind, EventStatus, Frequency } from "../../scripts/stand-ins/discord/events/protocol.ts";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { setUp } from "./setup.ts";

/** A Wednesday. */
const START = Date.parse("2027-03-03T19:00:00Z");
const PICNIC = {
  name: "Picnic",
  privacy_level: 2,
  entity_type: EventKind.external,
  entity_metadata: { location: "Park" },
  scheduled_start_time: "2027-03-03T20:00:00+01:00",
  scheduled_end_time: "2027-03-03T20:00:00Z",
};
const repeating = (rule) => ({
  recurrence_rule: { start: PICNIC.scheduled_start_time, interval: 1, ...rule },
});

function withEvents() {
  const scene = setUp();
  const events = (method, path = "", body?) =>
    scene.api(method, `/guilds/${scene.guild.id}/scheduled-events${path}`, body);
  return { ...scene, events };
}

test.each([
  ["needs an end", { scheduled_end_time: null }],
  ["name: too_big", { name: "x".repeat(101) }],
  ["needs a channel", { entity_type: EventKind.voice }],
  ["by_weekday", repeating({ frequency: Frequency.weekly, by_weekday: [0, 2] })],
  ["by_weekday", repeating({ frequency: Frequency.daily, by_weekday: [0, 2, 4] })],
  ["interval", repeating({ frequency: Frequency.daily, interval: 2 })],
  ["count", repeating({ frequency: Frequency.daily, count: 3 })],
  ["by_month", repeating({ frequency: Frequency.monthly, by_month_day: [3] })],
])("an event is refused and noted: %s", async (violation, change) => {
  const { discord, events } = withEvents();
  expect((await events("POST", "", { ...PICNIC, ...change })).body.code).toBe(50035);
  expect(discord.violations).toEqual([expect.stringContaining(violation)]);
});

test("an external event starts and ends by itself, and is then final", async () => {
  const { clock, events } = withEvents();
  const { id } = (await events("POST", "", PICNIC)).body;
  expect((await events("PATCH", `/${id}`, { status: EventStatus.completed })).status).toBe(400);
  clock.now = START;
  expect((await events("GET", `/${id}`)).body.status).toBe(EventStatus.active);
  clock.now += HOUR_MS;
  expect((await events("GET")).body).toEqual([]);
  expect((await events("PATCH", `/${id}`, { name: "Again" })).body.code).toBe(180000);
});

test("an event changes its kind only when it leaves its old place", async () => {
  const { events, stage } = withEvents();
  const { id } = (await events("POST", "", PICNIC)).body;
  const onStage = await events("PATCH", `/${id}`, { entity_type: EventKind.stage, channel_id: stage });
  expect(onStage.body).toMatchObject({ name: "Picnic", channel_id: stage, entity_metadata: null });
  expect((await events("PATCH", `/${id}`, PICNIC)).status).toBe(400);
  expect((await events("PATCH", `/${id}`, { ...PICNIC, channel_id: null })).status).toBe(200);
});

test.each([
  [{ frequency: Frequency.daily, by_weekday: [0, 1, 2, 3, 4] }, ["2027-03-04", "2027-03-05", "2027-03-08"]],
  [{ frequency: Frequency.weekly, by_weekday: [2] }, ["2027-03-10", "2027-03-17"]],
  [{ frequency: Frequency.weekly, interval: 2, by_weekday: [2] }, ["2027-03-17", "2027-03-31"]],
  [{ frequency: Frequency.monthly, by_n_weekday: [{ n: 4, day: 2 }] }, ["2027-03-24", "2027-04-28"]],
  [{ frequency: Frequency.yearly, by_month: [7], by_month_day: [24] }, ["2027-07-24", "2028-07-24"]],
])("a recurring event moves on by %j", async (rule, days) => {
  const { clock, events } = withEvents();
  let event = (await events("POST", "", { ...PICNIC, ...repeating(rule) })).body;
  for (const day of days) {
    clock.now = Date.parse(event.scheduled_end_time);
    event = (await events("GET", `/${event.id}`)).body;
    expect(event).toMatchObject({
      status: EventStatus.scheduled,
      scheduled_start_time: `${day}T19:00:00+00:00`,
    });
  }
});

test("a moved occurrence starts at its new time, and a cancelled one never does", async () => {
  const { clock, guild, events } = withEvents();
  const { id } = guild.events.create({ name: "Daily", start: START, rule: { frequency: Frequency.daily } });
  guild.events.moveOccurrence(id, START, START + 2 * HOUR_MS);
  guild.events.cancelOccurrence(id, START + DAY_MS);
  const [moved] = (await events("GET", `/${id}`)).body.guild_scheduled_event_exceptions;
  expect(Number(BigInt(moved.event_exception_id) >> 22n) + Date.UTC(2015, 0)).toBe(START);
  const isActiveAfter = (hours) => {
    clock.now = START + hours * HOUR_MS;
    return guild.events.get(id).status === EventStatus.active;
  };
  expect([0, 2, 24, 48].map(isActiveAfter)).toEqual([false, true, false, true]);
});

test("another's event takes Manage Events, and a server holds a hundred", async () => {
  const { guild, events } = withEvents();
  guild.changeRole(guild.roles.bot, { deny: ["ManageEvents"] });
  const own = (await events("POST", "", PICNIC)).body;
  const [other] = Array.from({ length: 99 }, () => guild.events.create({ name: "Other", start: START }));
  expect((await events("POST", "", PICNIC)).body.code).toBe(30038);
  expect((await events("DELETE", `/${other.id}`)).body.code).toBe(50013);
  expect((await events("DELETE", `/${own.id}`)).status).toBe(204);
  expect((await events("GET", `/${own.id}`)).body.code).toBe(10070);
});

test("interested members are counted, and listed a hundred at a time", async () => {
  const { guild, events, voice } = withEvents();
  const { id } = guild.events.create({ name: "Chat", start: START, channel: voice });
  const fans = Array.from({ length: 130 }, (_, n) => guild.addMember(`fan-${n}`).id);
  guild.events.markInterest(id, ...fans.toReversed());
  const users = async (query) =>
    (await events("GET", `/${id}/users?${query}`)).body.map(({ user }) => user.id);
  expect(await users("")).toEqual(fans.slice(0, 100));
  expect(await users(`after=${fans[99]}`)).toEqual(fans.slice(100));
  expect((await events("GET", "?with_user_count=true")).body[0].user_count).toBe(130);
});
