import { expect, test } from "vitest";
import { ChannelType, MessageFlag } from "../../scripts/stand-ins/discord/protocol.ts";
import { multipart, quiet, setUp } from "./setup.ts";

const poll = { question: { text: "Tea?" }, answers: [{ poll_media: { text: "Yes" } }] };
const text = (content) => ({ type: 10, content });
const layout = (...components) => ({ content: null, flags: MessageFlag.layout, components });

test("a message comes back rewritten, without the files that its embeds show", async () => {
  const { api, say, general } = setUp();
  const embeds = [
    { title: " Poster ", image: { url: "attachment://café_night.png" } },
    { title: "None", image: { url: "attachment://missing.png" } },
  ];
  const files = [new File(["a"], "café night.png"), new File(["b"], "規則.txt")];
  const { body } = await api(
    "POST",
    `/channels/${general}/messages`,
    multipart({ embeds, ...quiet }, ...files),
  );
  expect(body.attachments).toMatchObject([{ filename: expect.stringMatching(/^\w+\.txt$/), title: "規則" }]);
  expect(body.embeds[0]).toMatchObject({
    title: "Poster",
    image: { url: expect.stringContaining("/cafe_night.png?") },
  });
  expect(body.embeds[1].image).toBeUndefined();

  const content = "<:gone:1> https://example.com/a";
  expect((await say(general, { content })).body).toMatchObject({
    content: ":gone: https://example.com/a",
    embeds: [{ type: "link" }],
  });
  expect((await say(general, { content, flags: MessageFlag.suppressEmbeds })).body.embeds).toEqual([]);
});

test("an edit reads mentions afresh, and only the author may make one", async () => {
  const { api, say, discord, guild, general } = setUp();
  const edit = (id, body) => api("PATCH", `/channels/${general}/messages/${id}`, body);
  const { id } = (await say(general)).body;
  expect((await edit(id, { content: "@everyone", ...quiet })).body.mention_everyone).toBe(false);
  expect((await edit(id, { content: "@everyone" })).body.mention_everyone).toBe(true);
  expect(discord.violations).toEqual([expect.stringContaining("without allowed_mentions")]);

  const theirs = await guild.postAs(guild.member.id, general, "Mine");
  expect((await edit(theirs.id, { content: "No", ...quiet })).body.code).toBe(50005);
  expect((await edit((await say(general, { poll })).body.id, { content: "No", ...quiet })).body.code).toBe(
    520003,
  );
});

test("a webhook outlives the bot, and posts and edits only where it now is", async () => {
  const { api, guild, general, modLog } = setUp();
  const { id, token } = guild.addWebhook(general);
  const send = async () =>
    (await api("POST", `/webhooks/${id}/${token}?wait=true`, { content: "Hi", ...quiet })).body;
  const mend = (message) =>
    api("PATCH", `/webhooks/${id}/${token}/messages/${message.id}`, { content: "Ho", ...quiet });
  guild.removeBot();
  const first = await send();
  expect((await mend(first)).body.content).toBe("Ho");
  guild.moveWebhook(id, modLog);
  expect((await send()).channel_id).toBe(modLog);
  expect((await mend(first)).body.code).toBe(10008);
});

test("a layout pings from its texts, and is numbered", async () => {
  const { say, general } = setUp();
  const container = { type: 17, components: [text("@here")] };
  const { body } = await say(general, { ...layout(container), allowed_mentions: { parse: ["everyone"] } });
  expect(body).toMatchObject({ mention_everyone: true, components: [{ id: 1, components: [{ id: 2 }] }] });
});

test.each([
  ["content beside it", { ...layout(text("a")), content: "b" }],
  ["no flag", { components: [text("a")] }],
  ["4,001 characters", layout(text("a".repeat(4000)), text("b"))],
  ["41 components", layout({ type: 17, components: Array(40).fill(text("a")) })],
  ["a file that is not there", layout({ type: 13, file: { url: "attachment://a.txt" } })],
])("a layout with %s is refused", async (_, body) => {
  const { say, general } = setUp();
  expect((await say(general, body)).body.code).toBe(50035);
});

test("a post takes one thread, reactions in order, and a pin that can be taken off", async () => {
  const { api, say, discord, guild, general } = setUp();
  const { id } = (await say(general)).body;
  const path = `/channels/${general}/messages`;
  const startThread = () => api("POST", `${path}/${id}/threads`, { name: "Talk" });
  const react = (emoji) => api("PUT", `${path}/${id}/reactions/${encodeURIComponent(emoji)}/@me`);
  expect((await startThread()).body).toMatchObject({ id, parent_id: general });
  expect((await startThread()).body.code).toBe(160004);

  for (const emoji of ["👍", `logo:${guild.addEmoji("logo")}`, "❤", "👍"]) await react(emoji);
  expect((await react(":thumbsup:")).body.code).toBe(10014);
  await api("PUT", `${path}/pins/${id}`);
  expect((await api("GET", `${path}/pins`)).body.items).toMatchObject([{ message: { id } }]);
  await api("DELETE", `${path}/pins/${id}`);
  expect(guild.posts()).toMatchObject([
    { pinned: false, reactions: [{ name: "👍" }, { name: "logo" }, { name: "❤" }] },
  ]);
  expect(discord.violations).toEqual([]);
});

test("a thread must be opened again before a message in it can be deleted", async () => {
  const { api, say, guild, thread } = setUp();
  const path = `/channels/${thread}/messages/${(await say(thread)).body.id}`;
  guild.archiveThread(thread);
  expect((await api("DELETE", path)).body.code).toBe(50083);
  await api("PATCH", `/channels/${thread}`, { archived: false });
  expect((await api("DELETE", path)).status).toBe(204);
});

test("a poll is not published and opens no post, and a voice chat has no pins", async () => {
  const { api, say, guild, announcements, voice } = setUp();
  const media = guild.addChannel("gallery", { type: ChannelType.media });
  const open = (message) => api("POST", `/channels/${media}/threads`, { name: "Post", message });
  expect((await open({ content: "Hi", ...quiet })).status).toBe(201);
  expect((await open({ poll })).body.code).toBe(520002);
  const asked = (await say(announcements, { poll })).body;
  expect((await api("POST", `/channels/${announcements}/messages/${asked.id}/crosspost`)).status).toBe(400);
  expect((await api("PUT", `/channels/${voice}/messages/pins/${(await say(voice)).body.id}`)).status).toBe(
    400,
  );
});

test("a forward carries its source as a snapshot", async () => {
  const { discord, guild, general, modLog } = setUp();
  const source = await guild.postAs(guild.member.id, general, "News");
  expect(discord.wire(guild.forward(guild.admin.id, modLog, source))).toMatchObject({
    content: "",
    message_snapshots: [{ message: { content: "News" } }],
  });
});

test("no second holds more than 50 requests, wherever it starts", async () => {
  const { api, clock } = setUp({ rateLimits: true });
  const statuses = async (count) =>
    new Set(
      await Promise.all(Array.from({ length: count }, async () => (await api("GET", "/users/@me")).status)),
    );
  await statuses(1);
  clock.now += 900;
  expect(await statuses(49)).toEqual(new Set([200]));
  clock.now += 200;
  expect(await statuses(2)).toEqual(new Set([200, 429]));
});
