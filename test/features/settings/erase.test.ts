import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, useBot } from "../../support/bot.ts";

const bot = useBot();

/** Gives a server a row in every table, and a file. */
async function fill(guild) {
  const channel = guild.channels.general;
  const attachment = new File(["bytes"], "poster.png");
  await guild.admin.run("/announce-settings timezone timezone: Berlin");
  await bot.schedule("once", { time: "in 1m", channel, pin: true }, guild.admin);
  await bot.schedule("once", { time: "in 1 year", channel, attachment }, guild.admin);
  await bot.advance(MINUTE_MS);
  await guild.admin.run("/announce calendar");
  await guild.admin.run("/announce once time: every day at 9am channel: #general message: Hi");
  await bot.sql(
    `with template as (
      insert into templates (guild_id, author_id, name, created_at, updated_at) values ($1, '1', 'Tips', $2, $2) returning id
    ), message as (insert into template_messages (template_id, message) select id, $3 from template
    ), webhook as (
      insert into webhooks (guild_id, author_id, name, channel_id, discord_id, encrypted_token, created_at, updated_at)
      values ($1, '1', 'Crier', '1', '1', 'secret', $2, $2) returning id
    ), token as (insert into api_tokens (guild_id, user_id, hash, created_at) values ($1, '1', $1, $2)
    ), receipt as (insert into receipts (guild_id, request_key, request_digest, created_at) values ($1, '1', '1', $2)
    ), draft as (
      insert into drafts (id, guild_id, author_id, channel_id, message, timing, updated_at) values ($1, $1, '1', '1', $3, '{}', $2)
    ), notice as (insert into notices (guild_id, kind, text, created_at, attempt_at) values ($1, 'failed', 'No.', $2, $2))
    update scheduled_messages set message = null, template_id = (select id from template), webhook_id = (select id from webhook)
    where guild_id = $1 and status = 'completed'`,
    guild.id,
    new Date(bot.now),
    { content: "Tip", embeds: [], buttons: [], files: [] },
  );
}

/** How many rows a server has in each table with a `guild_id`, whatever tables there are. */
async function rowCounts(guildId) {
  const tables = await bot.sql(
    "select table_name as name from information_schema.columns where table_schema = 'public' and column_name = 'guild_id'",
  );
  const counts = {};
  for (const { name } of tables) {
    [{ count: counts[name] }] = await bot.sql(
      `select count(*)::int from ${name} where guild_id = $1`,
      guildId,
    );
  }
  return counts;
}

const tablesWithRows = async (guildId) =>
  Object.entries(await rowCounts(guildId)).flatMap(([name, count]) => (count > 0 ? name : []));
const marked = async () =>
  (await bot.sql("select guild_id from guild_settings where removed_at is not null order by 1")).map(
    (row) => row.guild_id,
  );
const upkeepAfter = async (ms) => {
  await bot.jump(ms);
  await bot.tick();
};

describe("/announce-settings erase", () => {
  test("empties every table and the file store of this server, and of no other", async () => {
    const other = bot.discord.addGuild();
    await fill(other);
    const otherFiles = await bot.fileKeys();
    await fill(bot.guild);
    const before = await rowCounts(other.id);
    expect(await tablesWithRows(bot.guild.id), "a new table needs a row in fill()").toEqual(
      Object.keys(before),
    );

    const done = await bot.admin.click(await bot.admin.run("/announce-settings erase"), "Erase");
    expect(done).toMatchObject({ text: expect.stringMatching(/^✅.*defaults\.$/), buttons: [] });
    expect(await tablesWithRows(bot.guild.id)).toEqual([]);
    expect(await rowCounts(other.id)).toEqual(before);
    expect(await bot.fileKeys()).toEqual(otherFiles);
    expect(await bot.sql("select from template_messages")).toHaveLength(1);
  });

  test("erases nothing until someone who still has Manage Server confirms", async () => {
    await bot.schedule("once", { time: "in 1h" });
    expect((await bot.moderator.unchecked.run("/announce-settings erase")).text).toContain("Manage Server");
    const kept = await bot.admin.click(await bot.admin.run("/announce-settings erase"), "Keep");
    expect(kept.text).toBe("Nothing was erased.");

    const manager = bot.guild.addMember("manager", [bot.guild.roles.admins]);
    const question = await manager.run("/announce-settings erase");
    bot.guild.setRoles(manager.id, [bot.guild.roles.moderators]);
    expect((await manager.click(question, "Erase")).text).toContain("Manage Server");
    expect(await tablesWithRows(bot.guild.id)).toContain("scheduled_messages");
  });
});

describe("a server that removed the bot", () => {
  test("is forgotten after 30 days, unless the bot is back by then", async () => {
    const returning = bot.discord.addGuild();
    await fill(returning);
    const keptFiles = await bot.fileKeys();
    await fill(bot.guild);
    await bot.sql("delete from guild_settings");
    for (const guild of [bot.guild, returning]) guild.removeBot();

    await upkeepAfter(HOUR_MS);
    await upkeepAfter(30 * DAY_MS - HOUR_MS);
    expect(await marked()).toEqual([bot.guild.id, returning.id]);
    expect(await tablesWithRows(bot.guild.id)).toContain("scheduled_messages");

    returning.addBot();
    await upkeepAfter(HOUR_MS);
    expect(await marked()).toEqual([]);
    expect(await tablesWithRows(bot.guild.id)).toEqual([]);
    expect(await tablesWithRows(returning.id)).toContain("scheduled_messages");
    expect(await bot.fileKeys()).toEqual(keptFiles);
  });

  test("is told apart among a thousand, and never from a listing that failed", async () => {
    const guilds = Array.from({ length: 1010 }, () => bot.discord.addGuild());
    await bot.sql(
      "insert into api_tokens (guild_id, user_id, hash, created_at) select id, '1', id, $2 from unnest($1::text[]) id",
      guilds.map(({ id }) => id),
      new Date(START),
    );
    const gone = [...guilds.slice(0, 7), guilds[1009]];
    for (const guild of gone) guild.removeBot();

    const outage = {
      path: "/users/@me/guilds",
      when: ({ query }) => query.after !== "0",
      answer: { status: 502 },
    };
    const fault = bot.discord.fault(outage);
    await upkeepAfter(HOUR_MS);
    expect(fault.hits).toBe(1);
    expect(await marked()).toEqual([]);

    fault.remove();
    await upkeepAfter(HOUR_MS);
    expect(await marked()).toEqual(gone.map(({ id }) => id));

    bot.discord.fault({ ...outage, times: 1 });
    await upkeepAfter(30 * DAY_MS);
    expect(await bot.sql("select from api_tokens")).toHaveLength(guilds.length);
    await upkeepAfter(HOUR_MS);
    expect(await bot.sql("select from api_tokens")).toHaveLength(guilds.length - gone.length);
  });
});
