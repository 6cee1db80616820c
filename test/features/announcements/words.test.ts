import { describe, expect, test } from "vitest";
import { HOUR_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";
import { filledIn } from "../drafts/support.ts";
import { atRaid } from "./support.ts";

const bot = useBot();
const { run, click, raid, answer, postsUntil } = atRaid(bot);
const once = (message, values) => run("once time: in 1h channel: #general", { message, ...values });

describe("text as typed", () => {
  test("names become the real thing, in an option and in a form, and the confirmation says who is pinged", async () => {
    const typed = "@Subscribers see #announcements :bellman:";
    const { text } = await once(`${typed}\\nSecond line`, { attachment: new File(["x"], "map.png") });
    const role = bot.guild.roles.mentionable;
    expect(text).toMatch(
      new RegExp(
        `> <@&${role}> see .* Second line\n\\*\\*File:\\*\\* \`map.png\`\n\\*\\*Pings:\\*\\* <@&${role}>`,
      ),
    );
    await click(
      await bot.moderator.submit(await run("compose"), {
        when: "in 1h",
        channel: "#general",
        message: typed,
      }),
      "Schedule",
    );
    await bot.advance(HOUR_MS);
    const [first, second] = bot.guild.posts();
    expect(second.content).toMatch(
      new RegExp(`^<@&${role}> see <#${bot.channels.announcements}> <:bellman:\\d+>$`),
    );
    expect([first.content, second.pinged.roles]).toEqual([`${second.content}\nSecond line`, [role]]);
  });

  test("a name in code stays as it was typed", async () => {
    await once("Type `#general` or ``@Subscribers``");
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual(["Type `#general` or ``@Subscribers``"]);
  });

  test("a name then needs the usual rights, and one that matches nothing gets a warning", async () => {
    expect((await once("@staff")).text).toContain("Mention Everyone");
    expect((await once("@Subscriber")).text).toMatch(/Pings:\*\* nobody.*⚠️ `@Subscriber` is no role/s);
  });

  test("a form shows names, and saving it keeps each ping and changes nothing else", async () => {
    const content = `<@&${bot.guild.roles.mentionable}> <@${bot.member.id}> tpyo`;
    await once(content);
    const form = await run("edit id: 1");
    expect(filledIn(form).message).toBe("@Subscribers @member tpyo");
    expect((await bot.moderator.submit(form)).text).toContain("Nothing was changed");
    await bot.moderator.submit(form, { message: "@Subscribers @member typo" });
    expect((await bot.moderator.autocomplete("/announce show", { id: "" }))[0].name).toBe(
      "#1 · once · @Subscribers @member typo",
    );
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual([content.replace("tpyo", "typo")]);
  });

  test("a stored text stays literal through a form that does not touch it", async () => {
    await once("Hello");
    await bot.sql(
      `update scheduled_messages set message = message || '{"content": "@Subscribers C:\\\\new"}'`,
    );
    await bot.moderator.submit(await run("edit id: 1"), { when: "in 2h" });
    await bot.advance(2 * HOUR_MS);
    expect(bot.posted()).toEqual(["@Subscribers C:\\new"]);
  });

  test("the editor picks a role or a member to ping", async () => {
    const editor = await bot.moderator.submit(await run("compose"), {
      when: "in 1h",
      channel: "#general",
      message: "Hi",
    });
    const who = [bot.guild.roles.mentionable, bot.member.id];
    await click(await bot.moderator.submit(await click(editor, "Ping"), { who }), "Schedule");
    await bot.advance(HOUR_MS);
    expect(bot.guild.posts()[0].pinged).toMatchObject({ roles: [who[0]], users: [who[1]] });
  });
});

describe("the wrong command offers what was meant", () => {
  test.each([
    ["once time: every thursday at 20:00", "Repeat it", 2],
    ["once time: 0 20 * * thu", "Repeat it", 2],
    ["every repeat: tomorrow 20:00 max_sends: 3", "Post it once", 1],
    ["recurring cron: tomorrow 20:00", "Post it once", 1],
  ])("%s", async (line, label, count) => {
    const asked = await run(line, {
      channel: bot.channels.general,
      message: "Hi",
      attachment: new File(["x"], "a.png"),
    });
    expect(await bot.sql("select id from scheduled_messages")).toEqual([]);
    await Promise.all([click(asked, label), click(asked, label)]);
    expect(await postsUntil("01-22")).toEqual(["01-14T20:00", "01-21T20:00"].slice(0, count));
    expect(bot.guild.posts()[0].attachments).toHaveLength(1);
  });

  test("but not to someone who has been demoted since", async () => {
    const asked = await run("once time: every day at 9am channel: #general message: Hi");
    bot.guild.setRoles(bot.moderator.id, []);
    expect((await click(asked, "Repeat it")).text).toContain("moderators only");
  });
});

test("a countdown that repeats offers to end on its day", async () => {
  await answer(
    "every repeat: day at 9am channel: #general message: {countdown:2027-01-15} to go",
    "End on 15 January 2027",
  );
  await postsUntil("01-20");
  expect(bot.posted()).toEqual(["1 to go", "0 to go"]);
});

test("lists show a post as it will read, and an id can be a pasted label", async () => {
  bot.guild.events.create({ name: "Quiz", start: START + 6 * HOUR_MS });
  await bot.moderator.run("/announce-event remind event: Quiz before: 1h channel: #general");
  const [{ name }] = await bot.moderator.autocomplete("/announce show", { id: "" });
  for (const text of [name, (await run("list")).text, (await run("agenda")).text])
    expect(text).toMatch(/^[^{]*Quiz starts [^{]*$/);
  const pasted = await bot.moderator.build("/announce pause id: 1");
  pasted.data.options[0].options[0].value = name;
  expect((await bot.moderator.send(pasted)).text).toContain("**#1** is paused");
});

test("a confirmation shows the post in the server's language", async () => {
  await bot.sql("update guild_settings set language = 'fr'");
  expect((await once("C'est {weekday}")).text).toContain("> C'est mercredi");
});

test("the log says what changed, from what to what, and quotes no text", async () => {
  await raid();
  await bot.admin.run("/announce-settings log-channel channel: #mod-log");
  await run("edit id: 1 when: every friday at 9pm channel: #announcements message: Secret");
  await answer("edit id: 1 when: 10pm", "Only this post");
  await bot.advance();
  const { general, announcements, modLog } = bot.channels;
  const by = `**#1** was changed by <@${bot.moderator.id}>`;
  expect(bot.posted(modLog)).toEqual([
    `${by}: channel from <#${general}> to <#${announcements}>; time from every Thursday at 20:00 (UTC) to every Friday at 21:00 (UTC); new text.`,
    `${by}: the post of ${shown("2027-01-15T21:00Z")} moved to ${shown("2027-01-15T22:00Z")}.`,
  ]);
});
