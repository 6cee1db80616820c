import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";
import { Author, compose, file, filledIn, openEditor } from "./support.ts";

const bot = useBot();
const stored = () => bot.sql("select * from scheduled_messages");
const drafts = () => bot.sql("select * from drafts");

describe("/announce compose", () => {
  test("opens without Postgres, and posts exactly what the preview showed", async () => {
    await bot.admin.run("/announce compose");
    expect(bot.database.bridge.requests).toEqual([]);

    const author = await compose(bot.admin, {
      when: "every tuesday at 00:30",
      timezone: "tokyo",
      message: "@everyone\n{weekday} {date} {time}, no. {count} {other} {{date}}",
      files: [file("my poster.png")],
    });
    await author.fill("Add embed", {
      title: "{countdown:2027-01-29} days",
      description: "Ask @here",
      colour: "Red",
      image: "my poster.png",
      fields: "# Where (inline)\nMain stage\n\nUpstairs\n# When\n{datetime}",
    });
    await author.fill("Author, footer, thumbnail", {
      author: "Crew",
      footer: "No. {count}",
      thumbnail: "https://example.com/t.png",
    });
    await author.fill("Link buttons", { buttons: "Sign up now https://example.com/{date}\n" });
    const preview = author.reply;
    expect(preview).toMatchObject({ ephemeral: true, message: { allowed_mentions: { parse: [] } } });
    expect(preview.text).toContain("pings nobody");
    expect(await stored()).toEqual([]);

    await author.schedule();
    expect(author.text).toContain(shown("2027-01-18T15:30:00Z"));
    expect(author.reply).toMatchObject({ buttons: expect.arrayContaining(["Undo"]), files: [], embeds: [] });
    expect(await drafts()).toEqual([]);

    await bot.advance(13 * DAY_MS);
    const [first, second] = bot.guild.posts();
    expect(first).toMatchObject({
      content: "@everyone\nTuesday 2027-01-19 00:30, no. 1 {other} {date}",
      pinged: { everyone: true },
      attachments: [{ filename: "my_poster.png" }],
      components: [{ components: [{ label: "Sign up now", url: "https://example.com/2027-01-19" }] }],
    });
    expect(first.embeds).toEqual([
      {
        title: "10 days",
        description: "Ask @here",
        color: 0xed4245,
        image: { url: "attachment://my_poster.png" },
        thumbnail: { url: "https://example.com/t.png" },
        author: { name: "Crew" },
        footer: { text: "No. 1" },
        fields: [
          { name: "Where", value: "Main stage\n\nUpstairs", inline: true },
          { name: "When", value: "2027-01-19 00:30" },
        ],
      },
    ]);
    expect([preview.content, preview.embeds[0], preview.components[0]]).toEqual([
      first.content,
      first.embeds[0],
      first.components[0],
    ]);
    expect(bot.discord.bytesOf(preview.files[0])).toEqual(bot.discord.bytesOf(first.attachments[0]));
    expect(second.embeds[0]).toMatchObject({ title: "3 days", footer: { text: "No. 2" } });
  });

  test("names each mistake of the first form, and keeps all that was typed", async () => {
    const typed = {
      when: "soonish",
      timezone: "Mars",
      channel: bot.channels.adminOnly,
      message: "Line one\n\n**two** {countdown:someday}",
    };
    const author = await compose(bot.moderator, { ...typed, files: [file("virus.exe")] });
    expect(author.text).toMatch(/virus\.exe.*\n❌ .*Mars/);
    expect(filledIn(await author.open("Text and time"))).toEqual(typed);
    expect((await author.open("Schedule")).text).toMatch(/^❌ .*Mars/);

    expect(await author.fill("Fix it", { files: [file("a.png")] })).toContain("to attach a file");
    expect(await author.fill("Text and time", { timezone: "" })).toMatch(/❌ .*soonish/);
    expect(await author.fill("Text and time", { when: "0 9 * * *" })).toMatch(/❌ .*someday/);
    expect(await author.fill("Text and time", { message: "Mended" })).toMatch(/You need \*\*Send Messages/);
    await author.fill("Text and time", { channel: "#general" });
    expect(await author.fill("Fix it", { files: [file("a.png")] })).not.toContain("❌");
    await author.schedule();
    expect(await stored()).toMatchObject([{ message: { content: "Mended", files: [{ name: "a.png" }] } }]);
  });

  test("a refused form changes nothing, and opens again as it was typed", async () => {
    const author = await compose(bot.admin);
    for (const [form, typed, cause] of [
      ["Add embed", { description: "Long\nwork", colour: "reddish" }, /The colour is `reddish`/],
      [
        "Add embed",
        { colour: "", image: "missing.png" },
        /The address of the image of embed 1 .*no such file/,
      ],
      ["Add embed", { image: "", fields: "Where: here" }, /The fields must start/],
      ["JSON", { json: '{"content": "Hi",}' }, /not valid JSON/],
      ["JSON", { json: '{"embeds": [{"fields": [{"name": 1}]}]}' }, /`embeds\[0\].fields\[0\].name`/],
      ["JSON", { json: '{"content": "a\\u0000"}' }, /cannot be stored/],
      ["Link buttons", { buttons: "Sign up" }, /`Sign up` is not a button.*`Sign up https:/],
      ["Link buttons", { buttons: "Join" }, /`Join` is not a button/],
      ["Poll", { question: "Why?", answers: "A", duration: "33 days" }, /The duration of the poll/],
      ["Settings", { each_post: "pin", delete_after: "91 days" }, /The time until it is deleted.*90 days/],
      ["Settings", { delete_after: "", max_sends: "1.5" }, /The number of posts/],
      ["Text and time", { message: `${"x".repeat(1990)}{date}{date}`.slice(2) }, /can reach/],
    ]) {
      expect(await author.fill(form, typed)).toMatch(cause);
      expect(author.reply.content).toBe("Hello");
      expect(filledIn(await author.open("Fix it"))).toMatchObject(typed);
    }
    expect(await author.fill("Fix it", { message: "Short" })).not.toContain("can reach");
    expect(await drafts()).toMatchObject([{ options: {}, message: { content: "Short", embeds: [] } }]);
    expect(await author.fill("Add embed", { fields: "" })).toMatch(/^Short\nLong\nwork/);
  });

  test("hands the text back when Postgres is down", async () => {
    const author = await compose(bot.admin);
    bot.database.fail();
    expect((await compose(bot.admin, { message: "My words" })).text).toMatch(/did not answer.*My words/s);
    bot.database.recover();

    const form = await author.open("Add embed");
    bot.database.fail();
    const description = "*".repeat(4000);
    const { files } = await bot.admin.submit(form, { title: "Mine", description });
    expect(String(bot.discord.bytesOf(files[0]))).toBe(`Mine\n\n${description}`);
    bot.database.recover();
    expect(await author.fill("Add embed", { title: "Again" })).toMatch(/^Hello\nAgain/);

    // A moderator's roles are checked in Postgres, before the form is read.
    const blank = await bot.moderator.run("/announce compose");
    bot.database.fail();
    const answers = { when: "in 5m", channel: "#general", message: "My words" };
    expect((await bot.moderator.submit(blank, answers)).text).toMatch(/could not check.*in 5m.*My words/s);
  });

  test("confirming twice, at once or after a lost reply, stores one announcement", async () => {
    const author = await compose(bot.admin, { files: [file("a.png")] });
    await Promise.all([author.open("Schedule"), author.open("Schedule")]);
    expect((await author.open("Schedule")).text).toContain("already scheduled, as #1");
    expect(await bot.fileKeys()).toHaveLength(1);

    const unlucky = await compose(bot.admin);
    bot.database.fail({ matching: /insert into scheduled_messages/, times: 1, commit: true });
    expect((await unlucky.open("Schedule")).text).toContain("may have been saved");
    expect((await unlucky.open("Schedule")).text).toContain("already scheduled, as #2");
    expect(await stored()).toHaveLength(2);
  });

  test("a draft is its author's, and goes with its files when discarded or left for a day", async () => {
    const author = await compose(bot.moderator, { files: [file("a.png")] });
    for (const button of ["Schedule", "Discard", "Add embed"]) {
      expect((await bot.admin.click(author.reply, button)).text).toContain("draft is gone");
    }
    expect((await bot.member.click(author.reply, "Schedule")).text).toContain("moderators only");
    expect((await bot.member.run("/announce compose")).text).toContain("moderators only");
    expect(await author.click("Discard")).toBe("The draft is discarded.");
    expect([await drafts(), await bot.fileKeys()]).toEqual([[], []]);

    const idle = await compose(bot.moderator, { files: [file("b.png")] });
    await bot.jump(23 * HOUR_MS);
    await bot.tick();
    expect(await bot.fileKeys()).toHaveLength(1);
    await bot.jump(2 * HOUR_MS);
    await bot.tick();
    expect([await drafts(), await bot.fileKeys()]).toEqual([[], []]);
    expect(await idle.click("Schedule")).toContain("draft is gone");
  });

  test("a length of time counts from the confirmation, and a time of day stays what it was", async () => {
    await bot.jump(11 * HOUR_MS + 55 * MINUTE_MS);
    const [soon, interval, tomorrow, passed] = await Promise.all(
      ["in 5m", "every 90 minutes", "tomorrow 9am", "23:58"].map((when) => compose(bot.admin, { when })),
    );
    await bot.jump(10 * MINUTE_MS + 1234);
    const midnight = START + 12 * HOUR_MS;
    await Promise.all([soon.schedule(), interval.schedule(), tomorrow.schedule()]);
    expect(soon.text).toContain(shown(midnight + 10 * MINUTE_MS + 2000));
    expect(interval.text).toContain(shown(midnight + 95 * MINUTE_MS + 2000));
    expect(tomorrow.text).toContain(shown("2027-01-14T09:00:00Z"));
    expect((await passed.open("Schedule")).text).toContain(`meant ${shown("2027-01-13T23:58:00Z")}`);
    expect(await passed.fill("Text and time", {})).toContain(shown("2027-01-14T23:58:00Z"));
  });

  test("holds ten embeds, of which any can be chosen, changed and removed", async () => {
    const author = await compose(bot.admin, { message: "" });
    expect(author.text).toContain("is empty");
    const embeds = Array.from({ length: 8 }, (_, index) => ({ title: `E${index + 1}` }));
    await author.fill("JSON", { json: JSON.stringify({ embeds }) });
    await author.fill("Add embed", { title: "E9" });
    author.reply = await bot.admin.choose(author.reply, "Embed 2: E2");
    await author.fill("Edit embed", { title: "Second" });
    expect(author.text).toMatch(/^E1\nSecond\nE3/);

    const before = author.reply;
    await author.click("Remove embed");
    await bot.admin.click(before, "Remove embed");
    await author.fill("Add embed", { title: "E10" });

    // Ten embeds fill a message, so the buttons follow in another.
    const panel = bot.discord.nextChange(({ message }) => message?.embeds[0]?.title.startsWith("Draft"));
    await author.fill("Add embed", { title: "E11" });
    expect(author.text).toBe("E1\nE3\nE4\nE5\nE6\nE7\nE8\nE9\nE10\nE11");
    author.reply = (await panel).message;
    await expect(author.open("Add embed")).rejects.toThrow("disabled");
    await author.schedule();
    await bot.advance(5 * MINUTE_MS);
    expect(bot.guild.posts()[0].embeds).toHaveLength(10);
  });

  test("takes uploaded JSON, and its forms keep what they cannot show", async () => {
    const author = await compose(bot.admin);
    const embed = {
      description: "x".repeat(4096),
      timestamp: "2027-06-01T18:00:00.000Z",
      fields: [{ name: "A", value: "# not a name", inline: true }],
    };
    const button = { type: 2, style: 5, label: "Go", url: "https://example.com", emoji: { name: "🎉" } };
    const answers = [{ poll_media: { text: "Yes", emoji: { name: "👍" } } }];
    const json = JSON.stringify({
      username: "Crier",
      embeds: [embed],
      components: [{ type: 1, components: [button] }],
      poll: { question: { text: "Coming?" }, answers, duration: 36 },
    });
    const upload = file("message.json", Buffer.from(`\uFEFF${json}`, "utf16le"));
    expect(await author.fill("JSON", { upload })).toContain("Left out `username`");
    expect(await author.fill("JSON", { upload: file("big.json", " ".repeat(6_100_000)) })).toContain(
      "too large",
    );
    await author.fill("Edit embed", { title: "New" });
    await author.fill("Link buttons", {});
    await author.fill("Poll", { answers: "Yes\n No ", voting: "several" });
    await author.schedule();
    expect(author.text).toContain("marked ❌ are left out");
    await bot.advance(5 * MINUTE_MS);
    expect(bot.guild.posts()).toMatchObject([
      {
        content: "Hello",
        embeds: [{ ...embed, title: "New" }],
        components: [{ components: [button] }],
        poll: {
          answers: [...answers, { poll_media: { text: "No" } }],
          duration: 36,
          allow_multiselect: true,
        },
      },
    ]);
  });

  test("adds and removes files, ten at most", async () => {
    const files = Array.from({ length: 10 }, (_, index) => file(`${index}.png`));
    const author = await compose(bot.admin, { files });
    expect(await author.fill("Files", { files: [file("more.pdf")] })).toContain("The files are too many");
    await author.fill("Files", { files: [file("more.pdf")], remove: files.slice(1).map(({ name }) => name) });
    expect(author.reply.files.map(({ filename }) => filename)).toEqual(["0.png", "more.pdf"]);
    expect(await bot.fileKeys()).toHaveLength(2);
  });
});

test("Schedule this message starts from its text and embeds, and says that its files are left", async () => {
  const body = { content: "Rules", embeds: [{ title: "Be kind" }] };
  const message = await bot.guild.postAs(bot.member.id, bot.channels.thread, body, [file("a.png")]);
  expect((await bot.member.runOnMessage("Schedule this message", message)).text).toContain("moderators only");

  const author = new Author(
    bot.moderator,
    await bot.moderator.runOnMessage("Schedule this message", message),
  );
  expect(author.text).toMatch(/no time yet.*files cannot be copied/s);
  await author.fill("Text and time", { when: "in 1h" });
  await author.schedule();
  await bot.advance(HOUR_MS);
  expect(bot.guild.posts(bot.channels.thread)).toMatchObject([{ ...body, attachments: [] }]);
});

describe("the editor of an existing announcement", () => {
  test("changes nothing until it is saved, and then only what was changed", async () => {
    const id = await bot.schedule("every", { repeat: "day at 9am", attachment: file("old.png") });
    await bot.admin.run("/announce skip", { id });
    const [before] = await stored();

    const discarded = await openEditor(bot.moderator, id);
    await discarded.fill("Files", { files: [file("no.png")], remove: "old.png" });
    expect(await discarded.click("Discard")).toContain("discarded");
    expect(await stored()).toEqual([before]);
    expect(await bot.fileKeys()).toEqual([before.message.files[0].key]);

    const author = await openEditor(bot.moderator, id);
    await author.fill("Text and time", { message: "New" });
    await author.fill("Files", { files: [file("new.png")], remove: "old.png" });
    await author.fill("Settings", { each_post: ["pin", "silent"], late_limit: "10m", max_sends: "2" });
    expect(await author.click("Save")).toMatch(
      /has been updated.*2 times at most.*10 minutes.*silent, pinned/s,
    );
    const [after] = await stored();
    expect(after).toMatchObject({ next_run_at: before.next_run_at, message: { content: "New" } });
    // The file that was removed stays for as long as its removal can be undone.
    expect(await bot.fileKeys()).toEqual(
      expect.arrayContaining([after.message.files[0].key, before.message.files[0].key]),
    );

    const again = await openEditor(bot.admin, id);
    await again.fill("Settings", { each_post: [], late_limit: "", max_sends: "" });
    await again.fill("Text and time", { when: "in 1h" });
    expect(await again.click("Save")).toContain(shown(START + HOUR_MS));
    expect(await stored()).toMatchObject([{ kind: "once", max_sends: null, late_limit_ms: null }]);
    expect((await stored())[0].options).toEqual({});
  });

  test("does not overwrite a change made meanwhile, nor lend its editor a right", async () => {
    const id = await bot.schedule("once", { time: "in 1h", message: "@everyone hi" });
    const author = await openEditor(bot.moderator, id);
    expect((await author.open("Save")).text).toContain("You need **Mention Everyone**");

    await author.fill("Text and time", { message: "Mine" });
    await bot.admin.run("/announce edit", { id, message: "Theirs" });
    expect((await author.open("Save")).text).toContain("changed by someone else");
    expect(filledIn(await author.open("Text and time")).message).toBe("Mine");
    expect(await stored()).toMatchObject([{ message: { content: "Theirs" } }]);
  });

  test("names its template and webhook, and keeps them until the message or channel changes", async () => {
    const id = await bot.schedule("once", { time: "in 1h" });
    await bot.sql(`
      with t as (
        insert into templates (guild_id, author_id, name, created_at, updated_at)
        select guild_id, author_id, 'Tips', now(), now() from scheduled_messages returning id
      ), m as (
        insert into template_messages (template_id, message) select t.id, message from t, scheduled_messages
      ), w as (
        insert into webhooks (guild_id, author_id, name, channel_id, discord_id, encrypted_token, created_at, updated_at)
        select guild_id, author_id, 'Crier', channel_id, '1', '', now(), now() from scheduled_messages returning id
      )
      update scheduled_messages set message = null, template_id = t.id, webhook_id = w.id from t, w`);
    const retimed = await openEditor(bot.admin, id);
    await retimed.fill("Text and time", { when: "in 2h" });
    expect(await retimed.click("Save")).toContain("has been updated");
    expect((await bot.admin.run("/announce show", { id })).text).toContain(
      "**Template:** `Tips`\n**Webhook:** `Crier`",
    );

    const author = await openEditor(bot.admin, id);
    expect(await author.fill("Text and time", { message: "Own", channel: "#mod-log" })).toMatch(
      /no longer follows its template.*no longer posts through its webhook/s,
    );
    await author.click("Save");
    expect(await stored()).toMatchObject([{ template_id: null, webhook_id: null }]);
  });

  test("previews a reminder with its event filled in, and changes its lead", async () => {
    await bot.admin.run("/announce-event create name: Quiz start: tomorrow 18:00 channel: #voice");
    await bot.admin.run(
      "/announce-event remind event: Quiz before: 1h channel: #general message: {event} soon",
    );
    expect((await bot.admin.run("/announce show id: 1")).content).toBe("Quiz soon");

    const author = await openEditor(bot.admin, 1);
    expect(await author.fill("Link buttons", { buttons: "Join {event_link}" })).toMatch(/^Quiz soon/);
    expect(author.reply.components[0].components[0].url).toContain("/events/");
    await author.fill("Link buttons", { buttons: "" });
    await author.fill("Text and time", { when: "2h before" });
    expect(await author.click("Save")).toContain(shown("2027-01-14T16:00:00Z"));

    const [{ name }] = await bot.admin.autocomplete("/announce edit", { id: 1, when: "30m before" });
    expect(name).toMatch(/Next .*14 Jan 2027.*17:30 \(UTC\): 30 minutes before "Quiz"$/);
    await bot.admin.run("/announce pause id: 1");
    expect((await bot.admin.run("/announce resume id: 1 time: 30m before")).text).toContain(
      shown("2027-01-14T17:30:00Z"),
    );
  });
});
