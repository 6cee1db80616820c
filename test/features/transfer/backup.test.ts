import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../src/base/instant.ts";
import { nextRun } from "../../../src/time/schedule/next-run.ts";
import { openCalendar } from "../../api/client.ts";
import { useBot } from "../../support/bot.ts";
import { compose } from "../drafts/support.ts";
import { transfers } from "./support.ts";

const bot = useBot();
const { preview, importFile, exportParts, stored } = transfers(bot);
const MB = 1024 * 1024;
const backup = (rest) => JSON.stringify({ format: "bellman", version: 1, ...rest });
const picture = (name, size = 5) => new File([Buffer.alloc(size, name)], name);
const ok = async (line, values, by = bot.admin) => {
  const reply = await by.run(line, values);
  expect(reply.text).toMatch(/^✅/);
  return reply;
};

async function restore(parts, guild = bot.discord.addGuild()) {
  for (const { name, bytes } of parts) await importFile(bytes, { name, by: guild.admin });
  return guild;
}

const templatesOf = (guild) =>
  bot.sql(
    `select name, md5(string_agg((message - 'files')::text || (message #>> '{files}' <> '[]'), '' order by m.id)), count(*)
     from templates t join template_messages m on m.template_id = t.id where guild_id = $1 group by name order by name`,
    guild.id,
  );

test("a random server and its restored backup make the same posts", async () => {
  const announcement = fc.record({
    repeat: fc.constantFrom("day at 9am", "31 hours", "mon and thu at 18:00", "other day at 07:30"),
    timezone: fc.constantFrom("UTC", "Tokyo", "New York"),
    source: fc.constantFrom("text", "twin", "file", "ordered", "shuffled"),
    loop: fc.boolean(),
    max_sends: fc.option(fc.integer({ min: 3, max: 5 }), { nil: undefined }),
    change: fc.constantFrom("", "", "skip", "pause", "until", "moved"),
  });
  const servers = fc.sample(fc.array(announcement, { minLength: 5, maxLength: 7 }), { seed: 16, numRuns: 3 });
  const guilds = servers.map(() => bot.discord.addGuild());
  const later = [];
  for (const [at, guild] of guilds.entries()) {
    const run = (line, values) => ok(line, values, guild.admin);
    for (const name of ["ordered", "shuffled"]) {
      await run("/announce-template save", {
        name,
        message: `${name} 0 {count}`,
        attachment: picture(`${name}.png`),
      });
      for (const n of [1, 2, 3])
        await run("/announce-template add", { name, message: `${name} ${n} {count}` });
    }
    await bot.sql("update templates set shuffle = (name = 'shuffled')");
    for (const [n, { repeat, source, loop, change, ...options }] of servers[at].entries()) {
      const shared = {
        channel: guild.channels.general,
        timezone: options.timezone,
        ...(options.max_sends && options),
      };
      const reply = ["ordered", "shuffled"].includes(source)
        ? await run("/announce-template schedule", { ...shared, name: source, loop, when: `every ${repeat}` })
        : await run("/announce every", {
            ...shared,
            repeat,
            message: source === "twin" ? "Twin" : `Post ${n} {count} {weekday}`,
            ...(source === "file" && { attachment: picture(`été ${n}.png`) }),
          });
      later.push({ id: Number(/#(\d+)/.exec(reply.text)[1]), change, run });
    }
  }
  await bot.advance(2 * DAY_MS);
  for (const { id, change, run } of later) {
    if (change === "skip" || change === "pause") await run(`/announce ${change}`, { id });
    if (change !== "until" && change !== "moved") continue;
    const [{ next_run_at: next }] = await bot.sql(
      "select next_run_at from scheduled_messages where id = $1",
      id,
    );
    const from = next.getTime();
    const part =
      change === "until"
        ? { pausedUntil: from + HOUR_MS }
        : { exceptions: [{ from, to: from + HOUR_MS, text: "Moved" }] };
    const [{ schedule }] = await bot.sql(
      "update scheduled_messages set schedule = schedule || $2 where id = $1 returning schedule",
      id,
      part,
    );
    await bot.sql(
      "update scheduled_messages set next_run_at = $2 where id = $1",
      id,
      new Date(nextRun(schedule, bot.now)),
    );
  }

  const copies = [];
  for (const guild of guilds) copies.push(await restore(await exportParts(guild.admin)));
  const since = bot.now;
  await bot.advance(5 * DAY_MS);
  const coming = (guild) =>
    guild
      .posts(guild.channels.general)
      .filter(({ timestamp }) => Date.parse(timestamp) > since)
      .map(({ timestamp, content, attachments }) =>
        [
          timestamp,
          content,
          ...attachments.map((file) => `${file.title ?? file.filename} ${bot.discord.bytesOf(file)}`),
        ].join(" "),
      )
      .sort();
  for (const [at, guild] of guilds.entries()) {
    expect(coming(guild).length).toBeGreaterThan(5);
    expect(coming(copies[at])).toEqual(coming(guild));
  }
}, 60_000);

test("four large templates export in parts that import again", async () => {
  for (const k of [0, 1, 2, 3]) {
    const messages = Array.from({ length: 480 }, (_, n) => ({ content: n + "あ".repeat(1900) }));
    await importFile(backup({ templates: [{ id: 1, name: `lessons${k}`, messages }] }));
  }
  const parts = await exportParts();
  expect(parts.map(({ name }) => name)).toEqual([1, 2, 3, 4].map((n) => `announcements-${n}.json`));
  expect(await templatesOf(await restore(parts))).toEqual(await templatesOf(bot.guild));
}, 60_000);

test("a template whose files pass Discord's limit goes on from part to part, even a deleted one", async () => {
  for (const n of [1, 2, 3]) {
    await ok(`/announce-template ${n === 1 ? "save" : "add"}`, {
      name: "art",
      message: `Art ${n}`,
      attachment: picture(`${n}.png`, (n === 3 ? 2 : 8) * MB),
    });
  }
  await ok("/announce-template schedule name: art when: every day at 9am channel: #general");
  await bot.sql("update templates set deleted_at = now()");
  await bot.advance(DAY_MS);
  const parts = await exportParts();
  expect(parts).toHaveLength(3);

  const other = bot.discord.addGuild();
  expect((await preview(parts[1].bytes, { by: other.admin })).text).toContain("earlier part");
  await restore(parts, other);
  expect((await preview(parts[1].bytes, { by: other.admin })).text).toMatch(/^There is nothing new/);
  await bot.advance(DAY_MS);
  expect(other.posts(other.channels.general)).toMatchObject([
    { content: "Art 2", attachments: [{ size: 8 * MB }] },
  ]);
}, 60_000);

test("files come back only with the right to attach them, and within the server's limit", async () => {
  await bot.schedule("once", { time: "in 1h", attachment: picture("poster.png", 2 * MB) });
  const [{ bytes }] = await exportParts();
  const other = bot.discord.addGuild();
  await bot.sql("insert into guild_settings (guild_id, moderator_role_ids) values ($1, $2)", other.id, [
    other.roles.moderators,
  ]);
  other.setOverwrite(other.channels.general, other.moderator.id, { deny: ["AttachFiles"] });
  expect((await preview(bytes, { by: other.moderator })).text).toContain("Attach Files");

  await bot.configure({ MAX_SERVER_FILES_MB: "1" });
  expect((await other.admin.click(await preview(bytes, { by: other.admin }), "Import")).text).toContain(
    "no room",
  );
  expect(await stored(other)).toEqual([]);
  const alone = await importFile(strFromU8(unzipSync(bytes)["backup.json"]), { by: other.admin });
  expect(alone.text).toContain("without `poster.png`. To keep files, import the whole ZIP file");
});

test("settings come back for an admin alone, reminders follow their event, and secrets stay out", async () => {
  const event = { name: "Quiz", start: "2027-02-01 18:00", duration: "1h", location: "Hall" };
  await ok("/announce-settings timezone", { timezone: "Berlin" });
  await ok("/announce-settings language", { language: "German" });
  await bot.sql("update guild_settings set log_channel_id = $1", bot.channels.modLog);
  await ok("/announce-event create", event);
  await ok("/announce-event remind", { event: "Quiz", before: "1h", channel: bot.channels.general });
  const [{ bytes, content }] = await exportParts();
  expect(content).toContain("Left out: secrets");

  const other = bot.discord.addGuild();
  const settings = () => bot.sql("select * from guild_settings where guild_id = $1", other.id);
  await bot.configure({ MODERATOR_ROLE_IDS: other.roles.moderators });
  expect((await preview(bytes, { by: other.moderator })).text).toMatch(
    /no single event.*takes Manage Server/s,
  );
  await ok("/announce-event create", { ...event, start: "2027-02-02 18:00" }, other.admin);
  await importFile(bytes, { by: other.admin });
  expect(await settings()).toMatchObject([
    {
      zone: "Europe/Berlin",
      language: "de",
      log_channel_id: other.channels.modLog,
      moderator_role_ids: [other.roles.moderators],
    },
  ]);
  expect(await stored(other)).toMatchObject([
    { kind: "reminder", next_run_at: new Date("2027-02-02T17:00Z") },
  ]);
});

test("mentions point at the new server's roles, channels and emoji", async () => {
  bot.guild.addEmoji("gone");
  await bot.schedule("once", { time: "in 1h", message: "@Subscribers see #announcements :party: :gone:" });
  const [{ bytes }] = await exportParts();
  const other = bot.discord.addGuild();
  expect((await importFile(bytes, { by: other.admin })).text).toContain("Mentions of `:gone:` will not work");
  const [[before], [after]] = [await stored(), await stored(other)];
  const [old, moved] = [before, after].map(({ message }) => message.content.split(" "));
  expect(moved).toEqual([
    `<@&${other.roles.mentionable}>`,
    "see",
    `<#${other.channels.announcements}>`,
    expect.stringMatching(/:party:\d+/),
    old[4],
  ]);
  expect(moved[3]).not.toBe(old[3]);
});

test("no ping gets in through a layout or a single post's own text", async () => {
  const at = Date.parse("2027-02-01T00:00Z");
  const schedule = { version: 1, zone: "UTC", rule: { kind: "interval", everyMs: DAY_MS, anchor: at } };
  const row = { channel: { name: "general" }, message: { content: "Hi" }, schedule };
  const announcements = [
    { ...row, message: { layout: [{ type: 10, content: "@here" }] } },
    { ...row, schedule: { ...schedule, exceptions: [{ from: at, to: at, text: "@everyone" }] } },
  ];
  const { text } = await preview(backup({ version: 2, announcements }), { by: bot.moderator });
  expect(text.match(/Mention Everyone/g)).toHaveLength(2);
});

test("version 1 says which files it did not keep", async () => {
  const templates = [
    { id: 1, name: "poster", messages: [{ content: "See the poster", filesLeftOut: ["p.png"] }] },
  ];
  expect((await importFile(backup({ templates }))).text).toContain("without `p.png`");
});

test("a message with more files than Discord takes in one upload goes through the calendar", async () => {
  const author = await compose(bot.admin);
  await author.fill("Files", { files: [picture("a.png", 11 * MB), picture("b.png", 11 * MB)] });
  await author.schedule();
  expect((await bot.admin.run("/announce export")).text).toContain("download it from `/announce calendar`");

  const { headers } = await openCalendar(bot, bot.admin);
  const backup = await (await bot.fetch("/export", { headers })).blob();
  const other = bot.discord.addGuild();
  const page = await openCalendar({ fetch: bot.fetch.bind(bot), guild: other }, other.admin);
  const body = new FormData();
  body.set("files", backup, "announcements.zip");
  const { key, stamp } = await (
    await bot.fetch("/imports", { method: "POST", headers: page.headers, body })
  ).json();
  expect((await page.post(`/imports/${key}/confirm`, { stamp })).body).toMatchObject({ done: true });
  await bot.advance(HOUR_MS);
  expect(other.posts(other.channels.general)[0].attachments).toMatchObject([
    { size: 11 * MB },
    { size: 11 * MB },
  ]);
}, 60_000);
