import { beforeEach, describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { START, useBot } from "../support/bot.ts";
import { DAILY, form, once, outcome, recurring, signIn } from "./client.ts";

const bot = useBot();
let api = null;
beforeEach(async () => {
  api = await signIn(bot);
});
const pattern = (fields) => recurring(bot, { recurrence_pattern: { time: "09:00", ...fields } });
const baseForm = () => [
  ["channel_id", bot.channels.general],
  ["timezone", "UTC"],
];

describe("creating", () => {
  test("answers with the object, posts on the second, and shows the run", async () => {
    const message_content = { content: "Hello", embeds: [{ title: "News", color: 255 }] };
    const { warnings, ...created } = await api.add(
      "/scheduled",
      once(bot, { message_content, timezone: "europe/berlin", scheduled_at: "2027-01-13T14:00" }),
    );
    expect(created).toMatchObject({
      id: 1,
      user_id: bot.moderator.id,
      webhook_id: null,
      channel_id: bot.channels.general,
      template_id: null,
      message_content,
      files: [],
      schedule_type: "once",
      timezone: "Europe/Berlin",
      scheduled_at: "2027-01-13T13:00:00.000Z",
      recurrence_pattern: null,
      cron: null,
      repeat: null,
      max_sends: null,
      next_send_at: "2027-01-13T13:00:00.000Z",
      status: "pending",
      send_count: 0,
      last_error: null,
      webhook: null,
      template: null,
      created_at: "2027-01-13T12:00:00.000Z",
      updated_at: "2027-01-13T12:00:00.000Z",
    });
    expect([warnings, (await api.get("/scheduled/1")).body]).toEqual([[], created]);

    await bot.advance(DAY_MS);
    const posts = bot.guild.posts();
    expect(posts).toMatchObject([{ ...message_content, at: START + HOUR_MS }]);
    expect((await api.get("/scheduled/1")).body).toMatchObject({
      status: "completed",
      send_count: 1,
      next_send_at: null,
    });
    expect((await api.get("/scheduled/1/runs")).body).toMatchObject({
      data: [{ status: "sent", due_at: created.scheduled_at, message_id: posts[0].id }],
      total: 1,
    });
  });

  test("each way of saying when gives the right next run, and is echoed", async () => {
    const timezone = "America/New_York";
    const weekly = { frequency: "weekly", time: "00:30", days: [0, 5] };
    const monthly = { frequency: "monthly", time: "23:59", day_of_month: 31 };
    for (const [fields, next] of [
      [{ recurrence_pattern: { frequency: "daily", time: "12:00" } }, "2027-01-13T17:00"],
      [{ recurrence_pattern: weekly }, "2027-01-15T05:30"],
      [{ recurrence_pattern: { ...weekly, days: [0, 1, 2, 3, 4, 5, 6] } }, "2027-01-14T05:30"],
      [{ recurrence_pattern: monthly, max_sends: 3 }, "2027-02-01T04:59"],
      [{ cron: "0 9 * * 1" }, "2027-01-18T14:00"],
      [{ repeat: "every month on the last Friday at 17:00" }, "2027-01-29T22:00"],
    ]) {
      const created = await api.add("/scheduled", recurring(bot, { ...fields, timezone }));
      expect(created).toMatchObject({
        ...fields,
        timezone,
        scheduled_at: null,
        next_send_at: `${next}:00.000Z`,
      });
    }
    for (const [scheduled_at, next] of [
      ["2027-07-01 09:00", "2027-07-01T13:00:00"],
      ["2027-07-01T09:00:30.000Z", "2027-07-01T09:00:30"],
      ["2027-07-01T09:00:00.250Z", "2027-07-01T09:00:01"],
      ["2027-07-01T09:00:00+05:30", "2027-07-01T03:30:00"],
      ["2027-07-01 09:00-0800", "2027-07-01T17:00:00"],
      ["2027-03-14T02:30:00", "2027-03-14T07:30:00"],
    ]) {
      const created = await api.add("/scheduled", once(bot, { scheduled_at, timezone }));
      expect(created).toMatchObject({ timezone, next_send_at: `${next}.000Z` });
    }
  });

  test("a bad field is 422 under its own name, and nothing is stored", async () => {
    for (const [body, fields] of [
      [once(bot, { timezone: undefined }), "timezone"],
      [once(bot, { timezone: "Mars/Olympus" }), "timezone"],
      [once(bot, { scheduled_at: "2027-01-13T12:00:00Z" }), "scheduled_at"],
      [once(bot, { scheduled_at: "2027-02-30T12:00:00" }), "scheduled_at"],
      [once(bot, { scheduled_at: "tomorrow" }), "scheduled_at"],
      [once(bot, { scheduled_at: null }), "scheduled_at"],
      [once(bot, { cron: "0 9 * * *" }), "cron"],
      [recurring(bot), "recurrence_pattern"],
      [recurring(bot, { cron: "0 9 * *" }), "cron"],
      [recurring(bot, { cron: "0 9 * * * until 2020-01-01" }), "cron"],
      [recurring(bot, { repeat: "now and then" }), "repeat"],
      [pattern({ frequency: "weekly", days: [] }), "recurrence_pattern.days"],
      [pattern({ frequency: "weekly", days: [1, 7] }), "recurrence_pattern.days.1"],
      [pattern({ frequency: "daily", days: [1] }), "recurrence_pattern.days"],
      [pattern({ frequency: "monthly" }), "recurrence_pattern.day_of_month"],
      [
        pattern({ frequency: "hourly", time: "25:00" }),
        "recurrence_pattern.frequency recurrence_pattern.time",
      ],
      [once(bot, { channel_id: undefined }), "channel_id"],
      [once(bot, { channel_id: Number(bot.channels.general) }), "channel_id"],
      [once(bot, { template_id: 7 }), "template_id"],
      [once(bot, { message_content: undefined }), "message_content"],
      [once(bot, { message_content: { content: "x".repeat(2001) } }), "message_content.content"],
      [once(bot, { message_content: { content: "a\0b" } }), "message_content.content"],
      [once(bot, { message_content: { embeds: [{ title: 5 }] } }), "message_content.embeds.0.title"],
      [once(bot, { max_sends: 0, max_send: 1 }), "max_sends max_send"],
      [form(...baseForm(), ["timezone", "Asia/Tokyo"]), "timezone"],
      [form(...baseForm(), ["message_content[embeds]", "[oops"]), "message_content.embeds"],
      [form(...baseForm(), ["cron", "0 9 * * *"], ["files[]", new File(["MZ"], "setup.exe")]), "files.0"],
    ]) {
      expect(outcome(await api.post("/scheduled", body)), JSON.stringify(body)).toBe(`422 ${fields}`);
    }
    expect([await bot.sql("select id from scheduled_messages"), await bot.fileKeys()]).toEqual([[], []]);
  });

  test("refusals and warnings speak of fields and ids, not of commands and mentions", async () => {
    const { botMuted } = bot.channels;
    const said = async (fields) => {
      const { body } = await api.post("/scheduled", recurring(bot, fields));
      return body.message ?? body.warnings.join();
    };
    expect(await said({ ...DAILY, channel_id: botMuted })).toContain(
      `Send Messages in channel ${botMuted} to`,
    );
    expect(await said({ cron: "*/7 * * * *" })).toContain("A repeat in words keeps them even.");
    expect(await said({ ...DAILY, timezone: "<#1> **" })).toContain("`<#1> **` is not");
    expect((await api.get("/scheduled/1/pause")).body.message).toContain("no `GET /scheduled/1/pause`");
  });

  test("multipart means what JSON does, and its files are posted, replaced and deleted", async () => {
    const file = (name) => ["files[]", new File([`bytes of ${name}`], name)];
    const created = await api.add(
      "/scheduled",
      form(
        ...baseForm(),
        ["message_content[content]", "123\ntrue"],
        ["message_content[embeds][0][title]", "42"],
        ["message_content[embeds][0][color]", "255000"],
        ["message_content[embeds][0][fields][0][name]", "a"],
        ["message_content[embeds][0][fields][0][value]", "1"],
        ["message_content[embeds][0][fields][0][inline]", "1"],
        ["recurrence_pattern[frequency]", "Weekly"],
        ["recurrence_pattern[time]", "13:00"],
        ["recurrence_pattern[days][]", "3"],
        ["recurrence_pattern[days][]", "0"],
        ["max_sends", ""],
        ...["a.txt", "b.txt", "c.txt"].map(file),
      ),
    );
    expect(created).toMatchObject({
      message_content: {
        content: "123\ntrue",
        embeds: [{ title: "42", color: 255000, fields: [{ name: "a", value: "1", inline: true }] }],
      },
      recurrence_pattern: { frequency: "weekly", days: [0, 3] },
      max_sends: null,
    });

    const tooMany = Array.from({ length: 8 }, (_, index) => file(`${index}.txt`));
    expect(outcome(await api.put("/scheduled/1", form(...tooMany)))).toBe("422 files");
    expect(outcome(await api.put("/scheduled/1", form(["files[]", "d.txt"])))).toBe("422 files");
    expect(outcome(await api.patch("/scheduled/1", { remove_files: ["z.txt"] }))).toBe("422 remove_files");
    const removals = [created.files[0].id, "b.txt"].map((name) => ["remove_files[]", name]);
    await api.put(
      "/scheduled/1",
      form(...removals, file("d.txt"), ["message_content[embeds]", '[{"title":"New"}]']),
    );
    // Those that were removed are kept for a while, for Undo.
    expect(await bot.fileKeys()).toHaveLength(4);

    await bot.advance(HOUR_MS);
    const [{ embeds, attachments }] = bot.guild.posts();
    expect(embeds).toMatchObject([{ title: "New" }]);
    expect(attachments.map((each) => String(bot.discord.bytesOf(each)))).toEqual([
      "bytes of c.txt",
      "bytes of d.txt",
    ]);
    expect((await api.delete("/scheduled/1")).status).toBe(204);
    expect([(await api.get("/scheduled/1")).status, await bot.fileKeys()]).toEqual([404, []]);
  });

  test("an Idempotency-Key makes one announcement for one user and one body", async () => {
    const key = { "Idempotency-Key": "release-7" };
    const racing = await Promise.all([1, 2, 3].map(() => api.post("/scheduled", once(bot), key)));
    expect(racing.map(({ status, body }) => [status, body.id])).toEqual(Array(3).fill([201, 1]));
    expect(outcome(await api.post("/scheduled", once(bot, { max_sends: 1 }), key))).toBe(
      "422 Idempotency-Key",
    );
    expect((await (await signIn(bot, bot.admin)).post("/scheduled", once(bot), key)).body.id).toBe(2);

    await bot.advance(DAY_MS);
    expect((await api.post("/scheduled", once(bot), key)).body).toMatchObject({ id: 1, status: "completed" });
    expect(bot.posted()).toHaveLength(2);

    const withFile = (bytes) =>
      form(...baseForm(), ["cron", "0 9 * * *"], ["files[]", new File([bytes], "a.txt")]);
    const answers = [];
    for (const bytes of ["one", "one", "two"]) {
      answers.push(outcome(await api.post("/scheduled", withFile(bytes), { "Idempotency-Key": "file" })));
    }
    expect([answers, (await bot.fileKeys()).length]).toEqual([["201", "201", "422 Idempotency-Key"], 1]);

    const rivals = await Promise.all(
      [1, 2, 3].map((max_sends) =>
        api.post("/scheduled", recurring(bot, { ...DAILY, max_sends }), { "Idempotency-Key": "rivals" }),
      ),
    );
    expect(rivals.map(outcome).sort()).toEqual(["201", "422 Idempotency-Key", "422 Idempotency-Key"]);
    expect(await bot.sql("select id from scheduled_messages where max_sends is not null")).toEqual([
      { id: rivals.find(({ status }) => status === 201).body.id },
    ]);
  });
});

describe("managing", () => {
  test("the list is filtered and paged, and each way of ending has its own status", async () => {
    for (let count = 0; count < 19; count++)
      await api.add("/scheduled", recurring(bot, { cron: "0 0 1 1 *" }));
    await api.add("/scheduled", once(bot));
    await api.add("/scheduled", once(bot, { channel_id: bot.channels.modLog }));
    await api.post("/scheduled/1/pause");
    await bot.moderator.run("/announce cancel id: 2");
    bot.guild.setOverwrite(bot.channels.modLog, bot.guild.roles.bot, { deny: ["SendMessages"] });
    await bot.advance(HOUR_MS);

    const list = async (query) => (await api.get(`/scheduled?${query}`)).body;
    expect(await list("status=&type=&page=2")).toMatchObject({
      messages: { data: [{ id: 2, status: "cancelled" }], current_page: 2, per_page: 20, total: 21 },
      filters: { status: "all", type: "all" },
    });
    expect((await list("status=pending&type=recurring")).messages.total).toBe(17);
    expect((await list("status=Paused")).messages.data).toMatchObject([{ id: 1 }]);
    expect((await list("status=completed")).messages.data).toMatchObject([{ id: 20 }]);
    expect((await list("type=once")).messages.data).toMatchObject([
      { status: "failed", last_error: expect.stringMatching(/permission.* in channel \d+\.$/) },
      { status: "completed" },
    ]);
    expect(outcome(await api.get("/scheduled?status=done&page=0"))).toBe("422 status page");
  });

  test("an update changes only what it names, until the first send", async () => {
    const created = await api.add("/scheduled", recurring(bot, { repeat: "90 minutes", max_sends: 5 }));
    await bot.jump(HOUR_MS / 2);
    const changed = async (method, body) => (await api[method]("/scheduled/1", body)).body;
    const message_content = { content: "New", embeds: [] };
    const kept = {
      ...created,
      message_content,
      summary: "New",
      revision: expect.any(Number),
      updated_at: "2027-01-13T12:30:00.000Z",
      changed_at: "2027-01-13T12:30:00.000Z",
      changed_by: bot.moderator.id,
    };
    expect(await changed("put", { ...created, message_content })).toEqual(kept);
    expect(await changed("patch", { max_sends: null })).toEqual({ ...kept, max_sends: null });

    const daily = await changed("put", { ...kept, ...DAILY });
    expect(daily).toMatchObject({ ...DAILY, next_send_at: "2027-01-13T13:00:00.000Z" });
    expect((await changed("put", { ...daily, timezone: "America/New_York" })).next_send_at).toBe(
      "2027-01-13T18:00:00.000Z",
    );
    expect(outcome(await api.patch("/scheduled/1", { schedule_type: "once" }))).toBe("422 scheduled_at");
    expect(outcome(await api.patch("/scheduled/1", { status: "paused" }))).toBe("422 status");
    const single = await changed("patch", { scheduled_at: "2027-01-13T09:00" });
    expect(single).toMatchObject({ schedule_type: "once", next_send_at: "2027-01-13T14:00:00.000Z" });
    expect((await changed("put", { ...single, timezone: "Asia/Tokyo" })).next_send_at).toBe(
      single.next_send_at,
    );

    await bot.advance(DAY_MS);
    expect(bot.guild.posts()).toMatchObject([{ content: "New", at: START + 2 * HOUR_MS }]);
    expect(outcome(await api.patch("/scheduled/1", { max_sends: "many" }))).toBe("409");
  });

  test("resuming goes on from now, and a time that has passed needs a new one", async () => {
    await api.add("/scheduled", recurring(bot, DAILY));
    await api.add("/scheduled", once(bot));
    expect(outcome(await api.post("/scheduled/1/resume"))).toBe("409");
    for (const id of [1, 2]) expect((await api.post(`/scheduled/${id}/pause`)).body.status).toBe("paused");
    await bot.advance(2 * DAY_MS);

    const next = { status: "pending", next_send_at: "2027-01-15T13:00:00.000Z" };
    expect((await api.post("/scheduled/1/resume")).body).toMatchObject(next);
    expect(outcome(await api.post("/scheduled/2/resume"))).toBe("422 scheduled_at");
    await api.patch("/scheduled/2", { scheduled_at: next.next_send_at });
    expect((await api.post("/scheduled/2/resume")).body).toMatchObject(next);
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toHaveLength(2);
  });

  test("an event's reminder is listed and can be reworded, but keeps following its event", async () => {
    const event = bot.guild.events.create({ name: "Quiz", start: START + 2 * HOUR_MS }).id;
    await bot.moderator.run("/announce-event remind", { event, before: "1h", channel: bot.channels.general });
    const [reminder] = (await api.get("/scheduled?type=recurring")).body.messages.data;
    expect(reminder).toMatchObject({ repeat: "1 hour before", next_send_at: "2027-01-13T13:00:00.000Z" });

    expect(outcome(await api.put("/scheduled/1", { ...reminder, repeat: "2 hours" }))).toBe("422 repeat");
    await api.put("/scheduled/1", { ...reminder, message_content: { content: "{event} soon" } });
    await bot.advance(DAY_MS);
    expect(bot.guild.posts()).toMatchObject([{ content: "Quiz soon", at: START + HOUR_MS }]);
  });

  test("an announcement whose row is damaged can still be listed and deleted", async () => {
    await api.add("/scheduled", once(bot));
    await bot.sql(`update scheduled_messages set schedule = '{"version": 9}', message = '{}'`);
    expect((await api.get("/scheduled")).body.messages.data).toMatchObject([{ id: 1, timezone: null }]);
    expect(outcome(await api.patch("/scheduled/1", {}))).toBe("409");
    expect(outcome(await api.delete("/scheduled/1"))).toBe("204");
  });
});

describe("templates", () => {
  test("a change reaches the coming runs, and a deletion breaks none", async () => {
    const { id } = await api.add("/templates", { name: "Tip", message_content: { content: "First" } });
    expect(outcome(await api.post("/templates", { name: "TIP", messages: [] }))).toBe("409 name");
    expect(outcome(await api.post("/templates", { name: "Bare" }))).toBe("422 message_content");
    expect(outcome(await api.post("/templates", { name: "Blank", messages: [{}] }))).toBe("422 messages");
    const created = await api.add("/scheduled", recurring(bot, { ...DAILY, template_id: id }));
    expect(created).toMatchObject({
      template: { id, name: "Tip" },
      warnings: [expect.stringContaining("left out")],
    });

    const admin = await signIn(bot, bot.admin);
    await admin.patch(`/templates/${id}`, { name: "Tips", message_content: { content: "Second" } });
    expect((await api.get("/templates")).body).toMatchObject({ data: [{ name: "Tips" }], total: 1 });
    expect((await api.patch(`/templates/${id}`, { message_content: { content: "@here" } })).status).toBe(403);
    const stranger = await signIn(bot, bot.discord.addGuild().admin);
    expect((await stranger.get(`/templates/${id}`)).status).toBe(404);

    expect((await api.delete(`/templates/${id}`)).status).toBe(204);
    expect((await api.get(`/templates/${id}`)).status).toBe(404);
    expect(outcome(await api.post("/scheduled", once(bot, { template_id: id })))).toBe("422 template_id");
    const { body } = await api.get("/scheduled/1");
    expect(body).toMatchObject({ template: null, template_id: null });
    expect((await api.put("/scheduled/1", body)).status).toBe(200);
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual(["Second"]);
  });

  test("a rotation keeps its other messages and its files through changes", async () => {
    const texts = (template) => template.messages.map(({ content }) => content);
    await api.add("/templates", { name: "Tips", messages: [{ content: "a" }, { content: "b" }] });
    const change = form(["message_content[content]", "A"], ["files[]", new File(["x"], "a.txt")]);
    const { body } = await api.patch("/templates/1", change);
    expect([texts(body), body.files.length]).toEqual([["A", "b"], 1]);

    const turned = await api.put("/templates/1", { ...body, messages: body.messages.toReversed() });
    expect([texts(turned.body), (await bot.fileKeys()).length]).toEqual([["b", "A"], 1]);
    await api.add("/scheduled", once(bot, { message_content: null, template_id: 1 }));
    expect(outcome(await api.patch("/scheduled/1", form(["files[]", new File(["x"], "b.txt")])))).toBe(
      "422 files",
    );
    const detached = await api.patch("/scheduled/1", { template_id: null });
    expect(detached.body).toMatchObject({ template: null, message_content: { content: "b" } });

    const replaced = await api.patch("/templates/1", { messages: [{ content: "c" }] });
    expect([replaced.body.warnings, await bot.fileKeys()]).toEqual([[expect.stringContaining("files")], []]);
  });
});
