import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { DAILY, form, openCalendar, outcome, recurring } from "./client.ts";

const bot = useBot();

test("one post is read as it stands, with Undo for a week, and not where it went to a hidden channel", async () => {
  const { adminOnly, general } = bot.channels;
  bot.guild.setOverwrite(adminOnly, bot.guild.roles.moderators, { deny: ["ViewChannel"] });
  const admin = await openCalendar(bot, bot.admin);
  await admin.add("/scheduled", recurring(bot, { ...DAILY, channel_id: adminOnly }));
  await admin.post("/scheduled/1/reword", { at: "2027-01-13", content: "Secret" });
  await bot.advance(HOUR_MS);
  await admin.patch("/scheduled/1", { channel_id: general });
  const read = async (query, member) =>
    (await (await openCalendar(bot, member)).get(`/scheduled/1/post?${query}`)).body;
  for (const query of ["run=1", "from=2027-01-13T13:00:00.000Z"]) {
    const hidden = await read(query);
    expect([hidden.post, hidden.undo, JSON.stringify(hidden).match(`Secret|${adminOnly}`)]).toEqual([
      null,
      null,
      null,
    ]);
    expect((await read(query, bot.admin)).record.message_content.content).toBe("Secret");
  }

  await admin.post("/scheduled/1/move", { at: "2027-01-30", to: "2027-01-30T18:00" });
  await bot.advance(6 * DAY_MS);
  expect(await read("from=2027-01-30T13:00:00.000Z")).toMatchObject({
    announcement: { changed_by: bot.admin.id },
    post: { at: "2027-01-30T18:00:00.000Z", count: 18 },
  });
  await (await openCalendar(bot)).patch("/scheduled/1", { message_content: { content: "New" } });
  await bot.advance(7 * DAY_MS);
  expect((await read("")).undo).toBe("was changed: new text.");
  await bot.advance(HOUR_MS);
  expect((await read("")).undo).toBe(null);
});

test("a post that is out is mended once, not over a colleague's edit, and the coming posts can follow", async () => {
  const api = await openCalendar(bot);
  await api.add(
    "/scheduled",
    recurring(bot, { ...DAILY, message_content: { content: "Dors open, day {count}" } }),
  );
  await bot.advance(HOUR_MS);
  const { version } = (await api.get("/runs/1/post")).body;
  const mend = async (text) =>
    (await api.put("/runs/1/post", { texts: [text], version, coming: true })).status;
  expect([await mend("Doors open, day 1"), await mend("Doors open, day 1"), await mend("Other")]).toEqual([
    200, 200, 412,
  ]);
  await bot.advance(DAY_MS);
  expect(bot.posted()).toEqual(["Doors open, day 1", "Doors open, day 2"]);
});

test("a test takes the rights of posting there, stores no file, and is logged", async () => {
  const { general, adminOnly, forum, modLog } = bot.channels;
  await bot.admin.run("/announce-settings log-channel", { channel: modLog });
  const api = await openCalendar(bot);
  const send = (channel_id) =>
    api.post(
      "/tests",
      form(
        ["channel_id", channel_id],
        ["message_content[content]", "Hi"],
        ["files[]", new File(["x"], "a.txt")],
      ),
    );
  expect([outcome(await send(adminOnly)), outcome(await send(forum)), outcome(await send(general))]).toEqual([
    "403 channel_id",
    "422 channel_id",
    "200",
  ]);
  await bot.advance();
  expect(bot.guild.posts(general)).toMatchObject([{ content: "Hi", attachments: [{ filename: "a.txt" }] }]);
  expect([await bot.fileKeys(), bot.posted(modLog).at(-1)]).toEqual([
    [],
    expect.stringContaining("A test was sent to"),
  ]);
});

test.each([
  [
    "typed in Discord",
    () =>
      bot.admin
        .run("/announce edit id: 1 when: 28 march 02:30")
        .then((asked) => bot.admin.click(asked, "Every post")),
    "02:30",
  ],
  [
    "moved on from that night",
    async (api) => {
      await api.post("/scheduled/1/move", { at: "2027-03-27", to: "2027-03-28T02:30", every: true });
      await api.post("/scheduled/1/move", { at: "2027-03-28", to: "2027-03-29T02:45", every: true });
    },
    "02:45",
  ],
])("a time that a clock change skips holds for the other nights, when %s", async (_, move, time) => {
  const api = await openCalendar(bot);
  await api.add(
    "/scheduled",
    recurring(bot, { repeat: "saturday at 20:00 starting 2027-03-25", timezone: "Europe/Berlin" }),
  );
  await move(api);
  expect((await api.get("/scheduled/1")).body.description).toContain(time);
});
