import { expect, test } from "vitest";
import { DAY_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { DAILY, once, openCalendar, recurring, signIn } from "./client.ts";

const bot = useBot();

test("a search finds what people see, and nothing that they cannot", async () => {
  const { general, adminOnly, announcements } = bot.channels;
  bot.guild.setOverwrite(adminOnly, bot.guild.roles.moderators, { deny: ["ViewChannel"] });
  const admin = await signIn(bot, bot.admin);
  const add = (message_content) => admin.add("/scheduled", once(bot, { message_content }));
  await add({
    content: `<@&${bot.guild.roles.mentionable}> Soirée **jeux** im _Stra_ße, <#${announcements}>`,
  });
  await add({
    embeds: [
      { title: "First" },
      { fields: [{ name: "Prize", value: "A ПРИЗ teapot" }], footer: { text: "Fine print" } },
    ],
  });
  await add({
    content: `Thanks <@${bot.member.id}>`,
    poll: { question: { text: "Pizza?" }, answers: [{ poll_media: { text: "Pineapple" } }] },
  });
  await admin.add("/templates", { name: "quiz", list: "Co-op or versus?\nBest soundtrack?" });
  await admin.add("/scheduled", recurring(bot, { ...DAILY, template_id: 1 }));
  await admin.add("/scheduled", recurring(bot, { ...DAILY, channel_id: adminOnly }));
  for (const [at, content] of [
    ["2027-01-13", "Secret plan"],
    ["2027-01-14", "Past special"],
    ["2027-01-20", "Coming special"],
  ])
    await admin.post("/scheduled/5/reword", { at, content });
  await bot.advance(DAY_MS);
  await bot.admin.run("/announce edit id: 5", { channel: general });
  await bot.advance(DAY_MS);

  const api = await openCalendar(bot);
  const find = async (text, path = "scheduled") => {
    const { body } = await api.get(`/${path}?search=${encodeURIComponent(text)}`);
    return (body.messages ?? body).data;
  };
  const wanted = {
    "jeux soiree": [1],
    "SOIRÉE strasse": [1],
    "subscribers jeux": [1],
    "@Subs": [1],
    "#announcements": [1],
    "teapot print": [2],
    приз: [2],
    pineapple: [3],
    "@member thanks": [3],
    soundtrack: [4],
    "quiz versus": [4],
    "past special": [5],
    "coming special": [5],
    "#2": [2],
    "jeux teapot": [],
    "versus soundtrack": [],
    secret: [],
    [bot.guild.roles.mentionable.slice(0, 8)]: [],
  };
  const found = {};
  for (const text of Object.keys(wanted)) found[text] = (await find(text)).map(({ id }) => id);
  expect(found).toEqual(wanted);
  expect([await find("coming"), await find("soundtrack", "templates")]).toMatchObject([
    [{ found: { summary: "Coming special", at: "2027-01-20T13:00:00.000Z" } }],
    [{ name: "quiz", found: { summary: "Best soundtrack?", entry_id: 2 } }],
  ]);
});
