import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";

const bot = useBot();
/** Six hours from now. */
const EVENING = START + 6 * HOUR_MS;
const DAILY = { frequency: 3 };

const events = () => bot.guild.events;
const addEvent = (values) => events().create({ name: "Quiz", start: EVENING, ...values }).id;
const said = async (line, values) => (await bot.moderator.run(line, values)).text;
const remind = (event, before, values) =>
  said("/announce-event remind", {
    event,
    before,
    channel: bot.channels.general,
    message: "{event_start}",
    ...values,
  });
const until = (at) => bot.advance(at - bot.now);
/** Each post as when it went out, and the start that it named. */
const posts = () => bot.guild.posts(bot.channels.general).map(({ at, content }) => [at, content]);
const post = (start, leadMs) => [start - leadMs, shown(start)];
const statuses = async () =>
  (await bot.sql("select status from scheduled_messages order by id")).map((row) => row.status);
const useLog = () => bot.admin.run("/announce-settings log-channel channel: #mod-log");
const logged = () => bot.posted(bot.channels.modLog).join("\n");
const eventCalls = () => bot.discord.calls.filter(({ path }) => path.includes("scheduled-events"));

async function hourlyCheck() {
  await bot.advance(HOUR_MS);
  await bot.tick();
}

describe("remind", () => {
  test("makes an ordinary announcement for each lead that is still ahead", async () => {
    const event = addEvent({ channel: bot.channels.voice });
    expect(await remind(event, "1d")).toMatch(/^❌ It is too late/);
    const values = { event, before: "1h", channel: bot.channels.general };
    expect((await bot.member.run("/announce-event remind", values)).text).toContain("moderators only");
    const reply = await remind("quiz", "1d, 1h, 0m", { message: undefined });
    expect(reply).toContain(`**#1** 1 hour before: ${shown(EVENING - HOUR_MS)}`);
    expect(reply).toContain("too late for a reminder 1 day before");
    expect(await said("/announce list type: reminder")).toMatch(
      /1 hour before `Quiz`.*at the start of `Quiz`/s,
    );
    const [suggested] = await bot.admin.autocomplete("/announce pause", { id: "quiz" });
    expect(suggested.name).toMatch(/^#1 · reminder · ⏰ Quiz starts/);

    await until(EVENING + DAY_MS);
    const text = `⏰ **Quiz** starts <t:${EVENING / 1000}:R>\n${shown(EVENING)} · <#${bot.channels.voice}>\nhttps://discord.com/events/${bot.guild.id}/${event}`;
    expect(posts()).toEqual([
      [EVENING - HOUR_MS, text],
      [EVENING, text],
    ]);
    expect(await statuses()).toEqual(["completed", "completed"]);
  });

  test("fills in the event as it is when posted, and pings the interested within Discord's limits", async () => {
    const event = addEvent();
    await remind(event, "1h", {
      message: "{event} at {event_place}: {event_interested}",
      ping_interested: true,
    });
    const ids = Array.from({ length: 120 }, (_, index) => bot.guild.addMember(`fan-${index}`).id);
    events().markInterest(event, ...ids);
    events().change(event, { name: "Finals" });
    await until(EVENING);
    const [{ content, pinged }] = bot.guild.posts();
    expect(content).toMatch(/^Finals at Town square: 120\n<@\d+> .* and \d+ more$/);
    expect(content).toContain(` and ${120 - pinged.users.length} more`);
    expect(pinged.users.length).toBeGreaterThan(80);
    expect(pinged.users).toEqual(ids.slice(0, pinged.users.length));
  });

  test("only the next post is owed again when its event moves, however often, and the history follows", async () => {
    const event = addEvent({ rule: DAILY });
    await remind(event, "1h");
    for (const date of ["today", "tomorrow", "16 january"]) await said("/announce skip id: 1", { date });
    expect(await said("/announce-event edit", { event, start: "1h later" })).toContain("no longer skipped");
    await said("/announce-event edit", { event, start: "+30m" });
    const moved = EVENING + 90 * MINUTE_MS;
    const skipped = await bot.sql("select due_at from runs where status = 'skipped' order by due_at");
    expect(skipped.map(({ due_at }) => +due_at)).toEqual([1, 3].map((n) => moved + n * DAY_MS - HOUR_MS));
    await until(moved + 4 * DAY_MS);
    expect(posts()).toEqual([0, 2, 4].map((n) => post(moved + n * DAY_MS, HOUR_MS)));
  });

  test("no change makes one reminder the twin of another", async () => {
    const event = addEvent();
    await remind(event, "2h, 1h");
    expect(await said("/announce edit id: 1 when: 1h before")).toContain("#2 is that very reminder");
    const cancelled = await bot.moderator.run("/announce cancel id: 2");
    expect(await said("/announce edit id: 1 when: 1h before")).toMatch(/^✅/);
    expect(await said("/announce resume id: 2")).toContain("#1 is that very reminder");
    expect((await bot.moderator.click(cancelled, "Undo")).text).toContain("#1 is that very reminder");
  });

  test("a preview tells the start from when the reminder posts", async () => {
    expect(await remind(addEvent(), "1h", { message: "Starts {event_relative}" })).toContain(
      "> Starts in 1 hour",
    );
  });

  test("a later post stays skipped when its event moves", async () => {
    const event = addEvent({ rule: DAILY });
    await remind(event, "1h");
    await said("/announce skip id: 1 date: tomorrow");
    await said("/announce-event edit", { event, start: "today 19:30" });
    const moved = EVENING + 90 * MINUTE_MS;
    await until(moved + 2 * DAY_MS);
    expect(posts()).toEqual([post(moved, HOUR_MS), post(moved + 2 * DAY_MS, HOUR_MS)]);
  });

  test.each([
    ["a later day", EVENING + 2 * DAY_MS, undefined, "2027-01-15T09:00Z"],
    [
      "a weekly one, though that has passed today",
      EVENING,
      { frequency: 2, by_weekday: [2] },
      "2027-01-20T09:00Z",
    ],
  ])("a time of day keeps the day of an event: %s", async (_name, start, rule, expected) => {
    const event = addEvent({ start, rule });
    await remind(event, "0m");
    await said("/announce-event edit", { event, start: "9am" });
    await until(Date.parse(expected) + HOUR_MS);
    expect(posts()).toEqual([post(Date.parse(expected), 0)]);
  });

  test("can be sent now, skipped, edited, paused and resumed", async () => {
    const event = addEvent({ rule: DAILY });
    await remind(event, "1h");
    expect(await said("/announce show id: 1")).toMatch(new RegExp(`^${shown(EVENING)}`));
    await said("/announce send id: 1");
    await bot.advance();
    await said("/announce skip id: 1");
    events().change(event, { name: "Renamed" });
    await hourlyCheck();
    await until(EVENING + DAY_MS);
    expect(posts()).toEqual([[START, shown(EVENING)], post(EVENING + DAY_MS, HOUR_MS)]);

    const form = await bot.moderator.run("/announce edit id: 1");
    await bot.moderator.submit(form, { when: "30 minutes before", message: "{event}!" });
    await said("/announce edit id: 1 channel: #announcements");
    await said("/announce pause id: 1");
    const later = EVENING + 2 * DAY_MS + HOUR_MS;
    await bot.advance(HOUR_MS);
    events().move(event, later);
    await hourlyCheck();
    expect(await said("/announce resume id: 1 time: in 2h")).toContain("takes its time from its event");
    expect(await said("/announce resume id: 1")).toContain(shown(later - 30 * MINUTE_MS));
    await until(later);
    expect(bot.guild.posts(bot.channels.announcements)).toMatchObject([
      { content: "Renamed!", at: later - 30 * MINUTE_MS },
    ]);
  });
});

describe("when the event moves", () => {
  test("later, the reminder waits; earlier, it is posted late unless the event has begun", async () => {
    await useLog();
    const [later, earlier, begun] = ["Later", "Earlier", "Begun"].map((name) => addEvent({ name }));
    for (const event of [later, earlier, begun]) await remind(event, "1h");
    events().move(later, EVENING + DAY_MS);
    events().move(earlier, EVENING - 30 * MINUTE_MS);
    events().move(begun, EVENING - 90 * MINUTE_MS);
    await until(EVENING + 2 * DAY_MS);

    expect(posts()).toEqual([
      post(EVENING - 30 * MINUTE_MS, 30 * MINUTE_MS),
      post(EVENING + DAY_MS, HOUR_MS),
    ]);
    expect(await statuses()).toEqual(["completed", "completed", "cancelled"]);
    expect(logged()).toContain(
      `**#1** now posts on ${shown(EVENING + DAY_MS - HOUR_MS)}. The event \`Later\` was moved.`,
    );
    expect(logged()).toContain("**#3** is cancelled. The event `Begun` has already started.");
  });

  test("the hourly check notices, and reminds again only for a time that is still ahead", async () => {
    const event = addEvent({ start: START + DAY_MS });
    await remind(event, "2h");
    const soon = START + 150 * MINUTE_MS;
    events().move(event, soon);
    await hourlyCheck();
    events().move(event, soon + 20 * MINUTE_MS);
    await hourlyCheck();
    expect(posts()).toEqual([post(soon, 90 * MINUTE_MS)]);

    events().move(event, START + DAY_MS);
    await hourlyCheck();
    await until(START + DAY_MS + HOUR_MS);
    expect(posts().slice(1)).toEqual([post(START + DAY_MS, 2 * HOUR_MS)]);

    // Once the event is over, nothing more is asked about it.
    await hourlyCheck();
    bot.discord.calls.length = 0;
    await hourlyCheck();
    expect(eventCalls()).toEqual([]);
    expect(await statuses()).toEqual(["completed"]);
  });

  test("by one of our own commands, its reminders follow at once", async () => {
    const [event, other] = [addEvent(), addEvent()];
    for (const each of [event, other]) await remind(each, "1h");
    const moved = await said("/announce-event edit", { event, start: "in 3h" });
    expect(moved).toContain(`Reminder **#1** moves to ${shown(START + 2 * HOUR_MS)}.`);
    expect(await said("/announce-event cancel", { event: other })).toContain("Reminder **#2** is cancelled.");
    await until(EVENING);
    expect(posts()).toEqual([post(START + 3 * HOUR_MS, HOUR_MS)]);
  });
});

test("a cancelled, ended or deleted event gets no post, and moderators learn why", async () => {
  const fates = {
    "was cancelled": (event) => events().cancel(event),
    "has ended": (event) => [2, 3].map((status) => events().change(event, { status })),
    "was deleted": (event) => events().delete(event),
  };
  for (const notice of [hourlyCheck, () => bot.advance(5 * HOUR_MS)]) {
    for (const befall of Object.values(fates)) {
      const event = addEvent({ start: bot.now + 6 * HOUR_MS });
      await remind(event, "1h");
      befall(event);
    }
    await notice();
    const reply = await said("/announce list");
    for (const fate of Object.keys(fates))
      expect(reply).toContain(`is cancelled. The event \`Quiz\` ${fate}.`);
  }
  const history = await said("/announce history");
  expect(history.match(/cancelled\n> The event `Quiz` .*/g)).toHaveLength(6);
  expect(await statuses()).toEqual(Array(6).fill("cancelled"));
  expect(bot.guild.posts()).toEqual([]);
});

describe("a recurring event", () => {
  const day = (count) => EVENING + count * DAY_MS;

  test.each([
    ["just before posting", () => undefined],
    ["by the hourly check", hourlyCheck],
  ])("is reminded of at each occurrence, with exceptions noticed %s", async (_, check) => {
    await useLog();
    const event = addEvent({ rule: DAILY });
    await remind(event, "1d, 0m");
    await until(day(0) + HOUR_MS);
    events().cancelOccurrence(event, day(2));
    events().moveOccurrence(event, day(3), day(3) + 2 * HOUR_MS);
    await check();
    await until(day(4));

    const starts = [day(1), day(3) + 2 * HOUR_MS, day(4)];
    const expected = [
      ...[...starts, day(5)].map((at) => post(at, DAY_MS)),
      ...[day(0), ...starts].map((at) => post(at, 0)),
    ];
    expect(posts().sort()).toEqual(expected.sort());
    expect(logged()).toMatch(new RegExp(`#1.*was cancelled for ${shown(day(2))}`));
    expect(await statuses()).toEqual(["active", "active"]);
  });

  test("loses the reminder of a date that was ended early, but not a 0m one just after it moved on", async () => {
    const event = addEvent({ rule: DAILY, end: EVENING + MINUTE_MS });
    await remind(event, "1h");
    for (const status of [2, 3]) events().change(event, { status });
    await until(EVENING + HOUR_MS);
    expect(await said("/announce history id: 1")).toContain("has ended for this date");

    await remind(event, "0m");
    await until(day(1) - MINUTE_MS);
    await bot.jump(3 * MINUTE_MS);
    expect(Date.parse(events().get(event).scheduled_start_time)).toBe(day(2));
    await bot.tick();
    expect(posts()).toEqual([post(day(1), HOUR_MS), post(day(1), -2 * MINUTE_MS)]);
  });
});

describe("when Discord fails", () => {
  const down = { answer: { status: 503, html: "Down" } };

  test("not knowing of the event is a retry, and a hidden event is a failure, never a cancellation", async () => {
    const { voice } = bot.channels;
    await remind(addEvent(), "1h");
    await remind(addEvent({ channel: voice }), "10m");
    bot.guild.setOverwrite(voice, bot.guild.roles.bot, { deny: ["ViewChannel"] });
    await hourlyCheck();
    const outage = bot.discord.fault({ path: /scheduled-events/, ...down });
    await hourlyCheck();
    await until(EVENING - 55 * MINUTE_MS);
    expect(posts()).toEqual([]);
    outage.remove();
    await until(EVENING);
    expect(bot.posted()).toEqual([shown(EVENING)]);
    expect(await statuses()).toEqual(["completed", "failed"]);
    expect(await said("/announce history id: 2")).toContain("needs View Channel where the event is held");
  });

  test.each(["general", "forum"])(
    "a lost reply in #%s gives one post, though the event changes meanwhile",
    async (name) => {
      const channel = bot.channels[name];
      const event = addEvent();
      events().markInterest(event, bot.member.id);
      await remind(event, "1h", {
        channel,
        message: "{event_interested} for {event}: {event_link}",
        ping_interested: true,
      });
      bot.discord.fault({ method: "POST", path: /^\/channels/, times: 1, process: true, answer: "reset" });
      await until(EVENING - HOUR_MS);

      events().markInterest(event, bot.admin.id);
      events().change(event, { name: "Finals" });
      await bot.jump(30 * MINUTE_MS);
      await bot.tick();
      expect(bot.posted(channel)).toEqual([expect.stringMatching(/^1 for Quiz/)]);
      expect(await bot.sql("select status from runs")).toEqual([{ status: "sent" }]);
    },
  );

  test("a post that never arrived is not taken for another event's", async () => {
    const [event, other] = [addEvent(), addEvent()];
    await remind(event, "1h", { message: "Soon: {event_link}" });
    bot.discord.fault({ method: "POST", path: /^\/channels/, times: 1, ...down });
    await until(EVENING - HOUR_MS);
    const content = `Soon: https://discord.com/events/1/${other}`;
    await bot.guild.postAs(bot.discord.applicationId, bot.channels.general, {
      content,
      allowed_mentions: {},
    });
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect(bot.posted()).toEqual([expect.stringContaining(other), expect.stringContaining(event)]);
  });
});

test("the hourly check lists each server once, across as many invocations as that takes", async () => {
  await hourlyCheck();
  expect(eventCalls()).toEqual([]);

  const start = START + DAY_MS;
  await remind(addEvent({ start }), "1h, 0m");
  const others = Array.from({ length: 48 }, () => bot.discord.addGuild());
  const copies = others.map((guild) => ({
    guild: guild.id,
    event: guild.events.create({ name: "Quiz", start: start + HOUR_MS }).id,
  }));
  await bot.sql(
    `insert into scheduled_messages (guild_id, author_id, request_key, channel_id, message, schedule, next_run_at, created_at, updated_at)
    select c.guild, author_id, request_key, channel_id, message, jsonb_set(schedule, '{rule,eventId}', to_jsonb(c.event)),
      next_run_at, created_at, updated_at
    from scheduled_messages, jsonb_to_recordset($1) as c(guild text, event text) where id = 1`,
    JSON.stringify(copies),
  );
  others[3].removeBot();
  bot.discord.calls.length = 0;
  await hourlyCheck();
  expect(eventCalls()).toHaveLength(49);
  expect(
    await bot.sql("select from scheduled_messages where id > 2 and next_run_at = $1", new Date(start)),
  ).toHaveLength(47);
});
