import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";

const bot = useBot();
const TOMORROW = Date.parse("2027-01-14T19:00:00Z");
const PNG = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0]);
const outdoors = { name: "Picnic", start: "tomorrow 19:00", location: "The park", duration: "2h" };

const run = (name, values, by = bot.moderator) => by.run(`/announce-event ${name}`, values);
const said = async (...args) => (await run(...args)).text;
const create = (values, by) => said("create", { ...outdoors, ...values }, by);
const inChannel = (channel, by) => said("create", { name: "Talk", start: "in 3h", channel }, by);
const events = () => bot.guild.events.list();
const span = ({ scheduled_start_time: start, scheduled_end_time: end }) => [
  Date.parse(start),
  end && Date.parse(end),
];
const creating = { method: "POST", path: /scheduled-events$/, times: 1 };

describe("create", () => {
  test("makes each kind of event, with its cover and its repeat", async () => {
    const image = new File([PNG], "cover.JPG");
    const reply = await create({
      description: "Bring food",
      image,
      repeat: "weekly",
      timezone: "Los Angeles",
    });
    await inChannel(bot.channels.voice);
    await inChannel(bot.channels.stage, bot.admin);

    const start = TOMORROW + 8 * HOUR_MS;
    expect(events()).toMatchObject([
      {
        entity_type: 3,
        entity_metadata: { location: "The park" },
        description: "Bring food",
        image: expect.any(String),
      },
      { entity_type: 2, channel_id: bot.channels.voice, scheduled_end_time: null },
      { entity_type: 1, channel_id: bot.channels.stage },
    ]);
    expect(span(events()[0])).toEqual([start, start + 2 * HOUR_MS]);
    expect(events()[0].recurrence_rule).toMatchObject({ frequency: 2, by_weekday: [4] });
    expect(reply).toContain("every Thursday at 19:00 (America/Los_Angeles)");
    expect(reply).toContain(shown(start + 7 * DAY_MS));
    expect(reply).toContain("from 19:00 to 20:00 on 18 March 2027");
  });

  test("refuses plainly what Discord would, and downloads no image that cannot be a cover", async () => {
    const refusals = [
      [{ location: undefined }, "Say where"],
      [{ channel: bot.channels.voice }, "not both"],
      [{ location: undefined, channel: bot.channels.general }, "not a voice or stage channel"],
      [{ duration: undefined }, "needs an end"],
      [{ duration: "0m" }, "at least a minute"],
      [{ name: "x".repeat(101) }, "limit is 100"],
      [{ name: " " }, "is blank"],
      [{ description: "x".repeat(1001) }, "limit is 1000"],
      [{ start: "2027-01-01 10:00" }, "in the past"],
      [{ start: "every friday 6pm" }, "goes in `repeat`"],
      [{ repeat: "every 3 weeks" }, "nearest that works"],
      [{ image: new File(["%PDF"], "cover.pdf") }, "not a PNG"],
      [{ image: new File([new Uint8Array(8 * 1024 * 1024 + 1)], "cover.png") }, "8 MB at most"],
    ];
    for (const [values, text] of refusals)
      expect(await create(values, bot.moderator.unchecked)).toContain(text);
    expect(bot.discord.calls.filter(({ path }) => path.includes("cover"))).toEqual([]);
    expect(await create({ image: new File(["text"], "cover.png") })).toContain("not a PNG");
    expect(bot.discord.calls.filter(({ path }) => path.includes("cover"))).toHaveLength(1);
    expect(events()).toEqual([]);

    for (let count = 0; count < 100; count++) bot.guild.events.create({ name: "Old", start: TOMORROW });
    expect(await create()).toContain("limit of 100");
  });

  test("makes one event when the reply is lost, or the request comes twice", async () => {
    const values = { ...outdoors, start: "in 3h", announce_in: bot.channels.general };
    bot.discord.fault({ ...creating, process: true, answer: "reset" });
    const first = await run("create", values);
    expect(first.text).toContain("is created");
    await bot.advance(2 * MINUTE_MS);
    expect((await bot.moderator.send(first.interaction)).text).toContain("exists already");
    expect(events()).toHaveLength(1);
    expect(await bot.sql("select from scheduled_messages")).toHaveLength(2);

    // The first is held after its look at the list, until the second has made the event.
    const held = bot.discord.fault({ ...creating, hang: true });
    const slow = run("create", { ...values, name: "Twice" });
    await held.reached;
    await run("create", { ...values, name: "Twice" });
    held.release();
    await slow;
    expect(events().map(({ name }) => name)).toEqual(["Picnic", "Twice"]);
    expect(await bot.sql("select from scheduled_messages")).toHaveLength(4);

    bot.discord.fault({ ...creating, answer: { status: 502, html: "Bad gateway" } });
    expect(await create({ name: "Unsure" })).toContain("did not confirm");
    expect(await create({ start: "friday 19:00" })).toContain("is created");
  });

  test("announce_in is checked first, and posts the link without the name pinging", async () => {
    const { general, adminOnly } = bot.channels;
    const organiser = bot.guild.addMember("organiser", [bot.guild.addRole("Hosts", ["CreateEvents"])]);
    expect(await create({ announce_in: general }, organiser)).toContain("moderators only");
    expect(await create({ announce_in: adminOnly })).toContain("**Send Messages**");
    expect(events()).toEqual([]);

    const reply = await create({ name: "@everyone {date}", announce_in: general }, bot.admin);
    expect(reply).toContain(`Reminder **#2** posts on ${shown(TOMORROW - HOUR_MS)}`);
    await bot.advance();
    expect(bot.posted()).toEqual([expect.stringContaining(`/events/${bot.guild.id}/${events()[0].id}`)]);
    expect(bot.posted()[0]).toContain("@\u200Beveryone {\u200Bdate}");
  });
});

describe("rights", () => {
  test("are Discord's own for each kind, for the member and for the bot", async () => {
    const { voice, stage, general } = bot.channels;
    const { roles } = bot.guild;
    bot.guild.setOverwrite(general, bot.member.id, { allow: ["CreateEvents"] });
    bot.guild.setOverwrite(voice, bot.member.id, { allow: ["CreateEvents"] });
    bot.guild.setOverwrite(voice, roles.moderators, { deny: ["Connect"] });
    expect(await create({}, bot.member)).toContain("You need **Create Events** in this server");
    expect(await inChannel(voice)).toContain("You need **Connect**");
    expect(await inChannel(stage)).toContain("**Manage Channels**, **Mute Members** and **Move Members**");
    bot.guild.setOverwrite(stage, roles.bot, { deny: ["MuteMembers"] });
    expect(await inChannel(stage, bot.admin)).toContain("The bot needs **Mute Members**");
    expect(events()).toEqual([]);
    expect(await inChannel(voice, bot.member)).toContain("is created");
    expect(await said("edit", { event: "Talk", location: "Out", duration: "1h" }, bot.member)).toContain(
      "You need",
    );
  });

  test("let Create Events change one's own events, and no others that the bot made", async () => {
    const role = bot.guild.addRole("Hosts", ["CreateEvents"]);
    const [host, rival] = ["host", "rival"].map((name) => bot.guild.addMember(name, [role]));
    const forged = `Organised by <@${rival.id}>`;
    await create({ description: forged }, host);
    await create({ name: "Official" });
    bot.guild.events.create({ name: "By hand", start: TOMORROW, by: host.id, description: forged });

    const edit = (event, by) => said("edit", { event, description: "New" }, by);
    for (const event of ["Picnic", "Official", "By hand"])
      expect(await edit(event, rival)).toContain("**Manage Events**");
    expect(await edit("Official", host)).toContain("**Manage Events**");
    expect(await edit("Picnic", bot.moderator)).toContain("is changed");
    for (const event of ["Picnic", "By hand"]) expect(await edit(event, host)).toContain("is changed");
    expect(events().map(({ description }) => description)).toEqual([
      `New\n\nOrganised by <@${host.id}>`,
      null,
      "New",
    ]);

    bot.guild.changeRole(bot.guild.roles.bot, { deny: ["ManageEvents"] });
    await bot.jump(MINUTE_MS);
    expect(await edit("By hand", host)).toContain("The bot needs **Manage Events**");
    expect(await edit("Official", bot.admin)).toContain("is changed");
  });

  test("hide the events of channels that a member cannot view, and of other servers", async () => {
    const { voice } = bot.channels;
    bot.guild.setOverwrite(voice, bot.member.id, { deny: ["ViewChannel"] });
    const secret = bot.guild.events.create({ name: "Secret", start: TOMORROW, channel: voice });
    const foreign = bot.discord.addGuild().events.create({ name: "Foreign", start: TOMORROW });
    for (let count = 0; count < 60; count++) {
      const channel = bot.guild.addChannel(`room-${count}`, { type: 2 });
      bot.guild.events.create({ name: `Open ${count}`, start: TOMORROW + HOUR_MS, channel });
    }
    expect(await said("list", {}, bot.member)).toMatch(/^(?!.*Secret).*60 events/s);
    expect(await said("list")).toContain("Secret");
    expect(await bot.member.autocomplete("/announce-event show", { event: "sec" })).toEqual([]);
    expect(await bot.moderator.autocomplete("/announce-event show", { event: "sec" })).toEqual([
      { name: "Secret · Thu 14 Jan 2027, 19:00 (UTC)", value: secret.id },
    ]);
    for (const name of ["show", "attendees", "cancel"]) {
      for (const event of [secret.id, "Secret", foreign.id, "9".repeat(20)]) {
        expect(await said(name, { event }, bot.member)).toContain("was not found");
      }
    }
  });
});

describe("an existing event", () => {
  test("is picked by id, link or name, and shown with its interested count", async () => {
    const { id } = bot.guild.events.create({
      name: "Quiz *night*",
      start: TOMORROW,
      description: "Teams of four",
    });
    bot.guild.events.markInterest(id, bot.member.id, bot.admin.id);
    const links = [
      `https://discord.com/events/${bot.guild.id}/${id}/1`,
      `<https://discord.gg/abc?event=${id}>`,
    ];
    for (const event of [id, ...links, " quiz  *NIGHT* "]) {
      expect(await said("show", { event })).toMatch(
        /Quiz \\\*night.*Town square.*Interested:\*\* 2.*Teams of four/s,
      );
    }
    expect(await said("list")).toContain(`${shown(TOMORROW)} · Town square · 2 interested`);
    bot.guild.events.create({ name: "Quiz *night*", start: TOMORROW });
    expect(await said("show", { event: "Quiz *night*" })).toContain("Several events");

    const longest = "*".repeat(100);
    for (let count = 0; count < 8; count++) {
      bot.guild.events.create({
        name: longest,
        location: longest,
        start: START + HOUR_MS,
        rule: { frequency: 3 },
      });
    }
    expect((await bot.moderator.click(await run("list"), "Next")).text).toMatch(/Quiz.*Page 2 of 2/s);
  });

  test("is edited in part, and from one kind of place to another", async () => {
    await create({ repeat: "other week" });
    const edit = (values) => said("edit", { event: events()[0].id, ...values }, bot.admin);
    expect(await edit({})).toContain("Say what to change");
    await edit({ start: "saturday 10:00" });
    const saturday = Date.parse("2027-01-16T10:00:00Z");
    expect(span(events()[0])).toEqual([saturday, saturday + 2 * HOUR_MS]);
    expect(events()[0].recurrence_rule).toMatchObject({ interval: 2, by_weekday: [5] });

    await edit({ channel: bot.channels.stage, duration: "none", repeat: "none", name: "Talk" });
    expect(events()).toMatchObject([
      {
        name: "Talk",
        entity_type: 1,
        entity_metadata: null,
        scheduled_end_time: null,
        recurrence_rule: null,
      },
    ]);
    expect(await edit({ location: "Hall" })).toContain("needs an end");
    await edit({ location: "Hall", duration: "1h" });
    expect(events()).toMatchObject([
      { entity_type: 3, channel_id: null, entity_metadata: { location: "Hall" } },
    ]);
  });

  test("changes status by the allowed transitions only, and is deleted on confirmation", async () => {
    const [{ id: event }, { id: other }] = ["One", "Two"].map((name) =>
      bot.guild.events.create({ name, start: TOMORROW }),
    );
    expect(await said("end", { event })).toMatch(/has not started.*announce-event cancel/);
    expect(await said("start", { event })).toContain("has started.");
    expect(await said("start", { event })).toContain("has already started");
    expect(await said("cancel", { event })).toContain("/announce-event end");
    expect(await said("edit", { event, start: "in 2h" })).toContain("cannot be moved");
    expect(await bot.moderator.autocomplete("/announce-event end", { event: "" })).toMatchObject([
      { value: event },
    ]);
    await run("end", { event });
    await run("cancel", { event: other });
    expect(await said("start", { event: other })).toContain("was cancelled, so it cannot be started");
    expect(events().map(({ status }) => status)).toEqual([3, 4]);

    await bot.moderator.click(await run("delete", { event }), "Keep");
    const question = await run("delete", { event: other });
    expect((await bot.member.click(question, "Delete")).text).toContain("**Manage Events**");
    expect((await bot.moderator.click(question, "Delete")).text).toContain("is deleted");
    expect(events()).toMatchObject([{ id: event }]);
  });

  test("has its attendees paged past Discord's hundred, forth and back", async () => {
    const { id: event } = bot.guild.events.create({ name: "Big", start: TOMORROW });
    expect(await said("attendees", { event })).toContain("Nobody");
    const ids = Array.from({ length: 130 }, (_, index) => bot.guild.addMember(`member_${index}`).id);
    bot.guild.events.markInterest(event, ...ids);
    const named = ({ text }) => text.match(/(?<=<@)\d+/g);

    const pages = [await run("attendees", { event })];
    for (const button of ["Next", "Next", "Previous"])
      pages.push(await bot.moderator.click(pages.at(-1), button));
    expect(pages.slice(0, 3).flatMap(named)).toEqual(ids);
    expect(pages[2].text).toContain("Page 3 of 3 · 130 members");
    expect(pages[3].text).toBe(pages[1].text);
  });
});
