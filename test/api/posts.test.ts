import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { form, once, openCalendar, outcome, recurring, signIn } from "./client.ts";

const bot = useBot();
const WEEKLY = { repeat: "every thursday at 20:00" };

/** "01-14T20:00 skipped", for each post. */
async function agenda(api, query = "from=2027-01-13&to=2027-02-04") {
  const { status, body } = await api.get(`/agenda?${query}`);
  expect(status, body.message).toBe(200);
  return body.posts.map(({ at, status, folded, summary }) =>
    [at.slice(5, 16), status !== "scheduled" && status, folded && "folded", summary]
      .filter(Boolean)
      .join(" "),
  );
}

describe("the posting options", () => {
  test("are carried out, shown, and stay through a change of something else", async () => {
    const api = await signIn(bot, bot.admin);
    const options = {
      pin: true,
      publish: true,
      silent: true,
      replace: true,
      late_limit: 600,
      link_previews: false,
    };
    const given = { ...WEEKLY, ...options, channel_id: bot.channels.announcements, delete_after: "2 hours" };
    const made = await api.add("/scheduled", recurring(bot, given));
    const { body } = await api.put(`/scheduled/${made.id}`, { ...made, silent: false });
    expect(body).toMatchObject({ ...options, silent: false, delete_after: 7200, keep_pins: false });

    await bot.advance(DAY_MS + 8 * HOUR_MS);
    expect(bot.guild.posts(bot.channels.announcements)).toMatchObject([{ pinned: true, flags: 1 | 4 }]);
    await bot.advance(2 * HOUR_MS);
    expect(bot.posted(bot.channels.announcements)).toEqual([]);
  });

  test("name a forum's post and tag it, in multipart too", async () => {
    const api = await signIn(bot);
    const { forum } = bot.channels;
    const { news } = bot.guild.tags;
    const fields = {
      channel_id: forum,
      timezone: "UTC",
      when: "in 1h",
      forum_title: "Notes {date}",
      forum_tags: news,
    };
    await api.add(
      "/scheduled",
      form(...Object.entries(fields), ["message_content[content]", "Hi"], ["silent", "1"]),
    );
    await bot.advance(HOUR_MS);
    expect(bot.guild.threads(forum)).toMatchObject([{ name: "Notes 2027-01-13", applied_tags: [news] }]);
  });

  test("are refused by name", async () => {
    const api = await signIn(bot);
    for (const [fields, expected] of [
      [{ max_sends: 3 }, "422 max_sends"],
      [{ publish: true }, "422 publish"],
      [{ pin: "maybe" }, "422 pin"],
      [{ delete_after: "100 days" }, "422 delete_after"],
      [{ late_limit: 0 }, "422 late_limit"],
      [{ late_limit: "soon" }, "422 late_limit"],
      [{ channel_id: bot.channels.forum, forum_tags: ["1"] }, "422 forum_tags"],
      [{ scheduled_at: undefined, when: "every day at 9am" }, "422 when"],
      [{ language: "tlh" }, "422 language"],
    ]) {
      expect(outcome(await api.post("/scheduled", once(bot, fields))), JSON.stringify(fields)).toBe(expected);
    }
    const { id } = await api.add("/scheduled", recurring(bot, { ...WEEKLY, max_sends: 3 }));
    expect((await api.patch(`/scheduled/${id}`, { when: "in 1h" })).body.max_sends).toBeNull();
    expect(outcome(await api.patch(`/scheduled/${id}`, { max_sends: 2 }))).toBe("422 max_sends");
  });
});

test("single posts are skipped, moved, reworded and put back, and go out as the agenda says", async () => {
  const api = await signIn(bot);
  const { id } = await api.add("/scheduled", recurring(bot, WEEKLY));
  const act = async (verb, body) => outcome(await api.post(`/scheduled/${id}/${verb}`, body));
  expect(await act("skip")).toBe("200");
  expect(await act("move", { at: "2027-01-21", to: "2027-01-22T09:00" })).toBe("200");
  expect(await act("reword", { at: "2027-01-22T09:00:00.000Z", content: "Early" })).toBe("200");
  expect(await act("skip", { at: "2027-01-28" })).toBe("200");
  expect(await agenda(api)).toEqual([
    "01-14T20:00 skipped",
    "01-22T09:00 Early",
    "01-28T20:00 skipped",
    "02-04T20:00",
  ]);

  expect(await act("restore", { at: "2027-01-28" })).toBe("200");
  expect(await act("skip", { at: "2027-01-15" })).toBe("409 at");
  expect(await act("move", { at: "2027-01-28", to: "2027-01-01T09:00" })).toBe("422 to");
  expect(await act("reword", { at: "2027-01-28", content: "x".repeat(2001) })).toBe("422 content");
  expect(await act("reword", { at: "2027-01-28", content: "@everyone" })).toMatch(/^403/);
  for (let day = 0; day < 16; day++) await bot.advance(DAY_MS);
  expect(bot.posted()).toEqual(["Early", "Hello"]);
  expect(await agenda(api)).toEqual([
    "01-14T20:00 skipped",
    "01-22T09:00 sent Early",
    "01-28T20:00 sent",
    "02-04T20:00",
  ]);
});

test("every post moves with one, a pause ends by itself, and each change can be undone", async () => {
  const api = await signIn(bot);
  const { id } = await api.add("/scheduled", recurring(bot, WEEKLY));
  const act = async (verb, body) => (await api.post(`/scheduled/${id}/${verb}`, body)).body;
  expect((await act("move", { at: "2027-01-14", to: "2027-01-15T21:00", every: true })).repeat).toBe(
    "every Friday at 21:00",
  );
  expect(await act("pause", { until: "2027-01-25" })).toMatchObject({
    status: "paused",
    paused_until: "2027-01-25T00:00:00.000Z",
  });
  expect((await api.get("/scheduled?status=paused")).body.messages.total).toBe(1);
  expect(await agenda(api)).toEqual(["01-15T21:00 paused", "01-22T21:00 paused", "01-29T21:00"]);
  expect((await act("undo")).status).toBe("pending");

  const { revision } = await act("cancel");
  expect(await agenda(api)).toEqual([]);
  expect(outcome(await api.post(`/scheduled/${id}/undo`, {}, { "if-match": `"${revision - 1}"` }))).toBe(
    "412",
  );
  expect((await act("resume")).next_send_at).toBe("2027-01-15T21:00:00.000Z");
  await act("send");
  await bot.advance();
  expect(bot.posted()).toEqual(["Hello"]);
});

describe("the agenda", () => {
  test("lists each post, or one a day for a frequent repeat, and stops at the last", async () => {
    const api = await signIn(bot);
    await api.add("/scheduled", recurring(bot, { cron: "*/5 * * * *", max_sends: 500 }));
    expect(await agenda(api, "from=2027-01-13T12:00Z&to=2027-01-13T12:15Z")).toEqual([
      "01-13T12:05",
      "01-13T12:10",
    ]);
    expect(await agenda(api)).toHaveLength(500);
    await bot.advance(40 * MINUTE_MS);
    expect(await agenda(api, "from=2027-01-13&to=2027-01-31&fold=true&timezone=Asia/Tokyo")).toEqual([
      "01-13T12:40 sent folded",
      ...["01-13T12:45 folded", "01-13T15:00 folded", "01-14T15:00 folded"],
    ]);

    await api.add("/scheduled", recurring(bot, { cron: "* * * * *" }));
    for (const range of [
      "from=2027-01-13&to=2027-03-01",
      "from=2027-01-13&to=2029-01-01",
      "from=2027-01-13&to=2027-01-01",
    ]) {
      expect(outcome(await api.get(`/agenda?${range}`))).toBe("422 to");
    }
  });

  test("knows which message of a shuffled pool each post will take, and when it runs out", async () => {
    const api = await signIn(bot);
    const messages = ["A", "B", "C", "D"].map((content) => ({ content }));
    const template = await api.add("/templates", { name: "Pool", shuffle: true, messages });
    const fields = {
      repeat: "every day at 13:00",
      message_content: undefined,
      template_id: template.id,
      loop: false,
    };
    const made = await api.add("/scheduled", recurring(bot, fields));
    expect(made).toMatchObject({ messages_left: 4, runs_out_at: "2027-01-16T13:00:00.000Z" });
    const foreseen = await agenda(api);
    for (let day = 0; day < 5; day++) await bot.advance(DAY_MS);
    expect(foreseen.map((line) => line.at(-1))).toEqual(bot.posted());
    expect(foreseen).toHaveLength(4);
  });
});

test("trouble is listed until its post has been sent again", async () => {
  const api = await signIn(bot);
  const { general } = bot.channels;
  await api.add("/scheduled", once(bot));
  bot.guild.setOverwrite(general, bot.guild.roles.bot, { deny: ["SendMessages"] });
  await bot.advance(HOUR_MS);
  const [trouble] = (await api.get("/trouble")).body.data;
  expect(trouble).toMatchObject({ kind: "failed", reason: expect.stringContaining("Send Messages") });

  bot.guild.setOverwrite(general, bot.guild.roles.bot, {});
  await bot.jump(MINUTE_MS);
  expect(outcome(await api.post(`/runs/${trouble.run_id}/send`))).toBe("200");
  await bot.advance();
  expect([bot.posted(), (await api.get("/trouble")).body.data]).toEqual([["Hello"], []]);
});

test("words are read in a named language, and unclear ones come back with their meanings", async () => {
  const api = await signIn(bot);
  const times = async (query) => (await api.get(`/times?${new URLSearchParams(query)}`)).body;
  expect((await times({ when: "demain 20h", language: "fr" })).upcoming).toEqual([
    "2027-01-14T20:00:00.000Z",
  ]);
  const { meanings } = await times({ when: "03/04/2027 18:00" });
  const read = await Promise.all(meanings.map(({ text }) => times({ when: text })));
  expect(read.map(({ upcoming }) => upcoming[0].slice(0, 10)).sort()).toEqual(["2027-03-04", "2027-04-03"]);
});

test("an object that is sent back twice keeps its new time", async () => {
  const api = await signIn(bot);
  const made = await api.add("/scheduled", once(bot));
  const scheduled_at = "2027-02-01T09:00:00.000Z";
  await api.put("/scheduled/1", { ...made, scheduled_at });
  const { body } = await api.put("/scheduled/1", { ...made, scheduled_at });
  expect(body).toMatchObject({ scheduled_at, words: "2027-02-01 09:00" });
  expect((await api.put("/scheduled/1", { ...body, when: "in 1h" })).body.words).toBe("2027-01-13 13:00");
});

test("a typed name stays as it is, with a warning", async () => {
  const api = await signIn(bot);
  const content = "@Subscribers see #announcements";
  const { message_content, warnings } = await api.add(
    "/scheduled",
    once(bot, { message_content: { content } }),
  );
  expect([message_content.content, warnings]).toEqual([
    content,
    [expect.stringMatching(/@Subscribers.*plain text/)],
  ]);
  expect((await api.add("/templates", { name: "T", messages: [{ content }] })).warnings).toEqual(warnings);
});

test("a change while the old text is on its way warns of that", async () => {
  const api = await signIn(bot);
  const { id } = await api.add("/scheduled", recurring(bot, { cron: "0 13 * * *" }));
  bot.discord.fault({ method: "POST", path: /messages$/, answer: { status: 502 }, times: 1 });
  await bot.advance(HOUR_MS);
  const { body } = await api.patch(`/scheduled/${id}`, { message_content: { content: "New" } });
  expect(body.warnings).toEqual([expect.stringContaining("may still arrive as it was")]);
});

test("very deep JSON is refused as such, however it arrives", async () => {
  const api = await signIn(bot);
  const deep = `{"embeds": ${"[".repeat(50_000)}${"]".repeat(50_000)}}`;
  for (const body of [
    `{"timezone": "UTC", "message_content": ${deep}}`,
    form(["message_content", deep]),
    form(["payload_json", deep]),
  ]) {
    const answer = await api.post("/scheduled", body, { "idempotency-key": "k" });
    expect([answer.status, answer.body.message]).toEqual([400, expect.stringContaining("levels deep")]);
  }
});

test("a template's messages keep their own files when they look alike, are appended to or change places", async () => {
  const page = await openCalendar(bot);
  const withFile = (name) =>
    form(["payload_json", '{"message_content": {"content": "Same"}}'], ["files[]", new File([name], name)]);
  const { id } = await page.add("/templates", form(...withFile("a.txt"), ["name", "Twins"]));
  const path = `/templates/${id}`;
  const names = ({ body }) => body.message_files.map((files) => files.map(({ name }) => name).join());
  const { body: read } = await page.post(`${path}/messages`, withFile("b.txt"));

  expect(names(await page.put(path, { ...read, messages: [...read.messages, { content: "Same" }] }))).toEqual(
    ["a.txt", "b.txt", ""],
  );
  expect(names(await page.patch(path, { order: [3, 2, 1] }))).toEqual(["", "b.txt", "a.txt"]);
  expect(outcome(await page.patch(path, { order: [1, 1, 2] }))).toBe("422 order");
  expect(names(await page.put(`${path}/messages/2`, { message_content: { content: "Other" } }))).toEqual([
    "",
    "b.txt",
    "a.txt",
  ]);
  expect(names(await page.delete(`${path}/messages/1`))).toEqual(["b.txt", "a.txt"]);

  const file = await bot.fetch(`${path}/files/${read.message_files[1][0].id}`, { headers: page.headers });
  expect([await file.text(), file.headers.get("content-type")]).toEqual([
    "b.txt",
    "application/octet-stream",
  ]);
  const other = await page.add("/scheduled", once(bot));
  expect(outcome(await page.get(`/scheduled/${other.id}/files/${read.files[0].id}`))).toBe("404");
});
