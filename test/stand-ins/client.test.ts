import { verifyKey } from "discord-interactions";
import { expect, test } from "vitest";
import { bits, has } from "../../scripts/stand-ins/discord/permissions.ts";
import { DAY_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { quiet, setUp } from "./setup.ts";

const option = (type, name, more = {}) => ({ type, name, description: name, ...more });
const once = option(1, "once", {
  options: [
    option(3, "time", { required: true, autocomplete: true }),
    option(7, "channel", { required: true, channel_types: [0] }),
    option(3, "message"),
    option(4, "count", { min_value: 1 }),
    option(11, "attachment"),
  ],
});
const COMMANDS = [
  { name: "announce", description: "Announce", options: [once] },
  { name: "settings", description: "Settings", default_member_permissions: String(bits(["ManageGuild"])) },
  { name: "Schedule this", type: 3 },
];
const says = (content, more = {}) => ({ type: 4, data: { content, flags: 64, ...quiet, ...more } });
const label = (text, component) => ({ type: 18, label: text, component });
const FORM = {
  type: 9,
  data: {
    custom_id: "form",
    title: "Compose",
    components: [
      label("Text", { type: 4, style: 2, custom_id: "text", value: "Draft" }),
      label("Where", { type: 8, custom_id: "where" }),
      label("Files", { type: 19, custom_id: "files", required: false }),
    ],
  },
};

/** A stand-in with a tiny bot behind it, which checks signatures and answers with `respond`. */
async function withBot(respond = () => says("Done")) {
  const scene = setUp();
  const { discord, api } = scene;
  await api("PUT", `/applications/${discord.applicationId}/commands`, COMMANDS);
  const edit = ({ token }, body) =>
    api("PATCH", `/webhooks/${discord.applicationId}/${token}/messages/@original`, { ...quiet, ...body });
  discord.interactionsUrl = async (request) => {
    const body = await request.text();
    const [signature, timestamp] = ["ed25519", "timestamp"].map((name) =>
      request.headers.get(`x-signature-${name}`),
    );
    if (!(await verifyKey(body, signature, timestamp, discord.publicKey)))
      return new Response(null, { status: 401 });
    return Response.json(respond(JSON.parse(body), edit));
  };
  return { ...scene, edit };
}

test("a typed line becomes the options that Discord would send", async () => {
  const { guild, botMuted, general } = await withBot();
  const line =
    "/announce once time: in 5s channel: #no-bots message: Note: time: soon\\n @Staff #general #1 count: 2";
  const { data } = (await guild.moderator.run(line)).interaction;
  expect(data.options[0].options.map(({ value }) => value)).toEqual([
    "in 5s",
    botMuted,
    `Note: time: soon\\n <@&${guild.roles.unmentionable}> <#${general}> #1`,
    2,
  ]);
  const { permissions, app_permissions } = data.resolved.channels[botMuted];
  expect([permissions, app_permissions].map((held) => has(BigInt(held), "SendMessages"))).toEqual([
    true,
    false,
  ]);
});

test.each([
  ["/settings", "no command"],
  ["/announce once time: now", "Fill in channel:"],
  ["/announce once time: now channel: #voice", "not a kind of channel"],
  ["/announce once time: now channel: #general count: 0", "at least 1"],
])("the app refuses %s, unless told not to check", async (line, reason) => {
  const { guild } = await withBot();
  await expect(guild.moderator.run(line)).rejects.toThrow(reason);
  expect((await guild.moderator.unchecked.run(line)).text).toBe("Done");
});

test("a deferred reply is waited for, and its token lasts fifteen minutes", async () => {
  const { clock, guild, edit } = await withBot((interaction, edit) => {
    edit(interaction, { content: "Saved", embeds: [{ title: "#1" }] });
    return { type: 5, data: { flags: 64 } };
  });
  const reply = await guild.admin.run("/settings");
  expect(reply).toMatchObject({ type: 5, ephemeral: true, text: "Saved\n#1" });
  clock.now += 16 * MINUTE_MS;
  expect((await edit(reply.interaction, { content: "Late" })).body.code).toBe(50027);
});

test("an upload can be fetched for a day", async () => {
  const { clock, discord, guild, general } = await withBot();
  const values = { time: "now", channel: general, attachment: new File(["abc"], "a b.txt") };
  const [{ url }] = Object.values(
    (await guild.admin.build("/announce once", values)).data.resolved.attachments,
  );
  expect(await (await discord.fetch(url)).text()).toBe("abc");
  clock.now += DAY_MS;
  expect((await discord.fetch(url)).status).toBe(404);
});

test("a button opens a modal, whose answer updates the message", async () => {
  const components = [{ type: 1, components: [{ type: 2, style: 1, label: "Edit", custom_id: "edit" }] }];
  const answers = { 2: says("Preview", { components }), 3: FORM, 5: { ...says("Changed"), type: 7 } };
  const { discord, guild, general } = await withBot(({ type }) => answers[type]);
  const preview = await guild.member.runOnMessage(
    "Schedule this",
    await guild.postAs(guild.admin.id, general, "Hi"),
  );
  const changed = await guild.member.submit(await guild.member.click(preview, "Edit"), { Where: "#general" });
  expect(
    changed.interaction.data.components.map(({ component }) => component.value ?? component.values),
  ).toEqual(["Draft", [general], []]);
  expect(changed).toMatchObject({
    content: "Changed",
    buttons: ["Edit"],
    message: { id: preview.message.id },
  });
  expect(discord.violations).toEqual([]);
});

test("a modal cannot follow a modal, and autocomplete offers 25 choices at most", async () => {
  const choices = Array(26).fill({ name: "a", value: "a" });
  const { discord, guild, general } = await withBot(({ type }) =>
    type === 4 ? { type: 8, data: { choices } } : FORM,
  );
  await expect(guild.admin.submit(await guild.admin.run("/settings"), { where: general })).rejects.toThrow(
    "9 cannot answer",
  );
  await expect(guild.admin.autocomplete("/announce once time: in")).rejects.toThrow(
    "Invalid interaction response",
  );
  expect(discord.violations).toHaveLength(2);
});

test.each([
  ["Required options", [option(3, "a"), option(3, "b", { required: true })]],
  ["name is invalid", [option(3, "Upper")]],
  [
    "maximum size",
    [
      option(3, "a", {
        choices: [
          { name: "a", value: "x".repeat(4000) },
          { name: "b", value: "y".repeat(4000) },
        ],
      }),
    ],
  ],
])("a command is not registered: %s", async (violation, options) => {
  const { discord, api } = setUp();
  await api("PUT", `/applications/${discord.applicationId}/commands`, [
    { name: "a", description: "a", options },
  ]);
  expect(discord.violations).toEqual([expect.stringContaining(violation)]);
});

test("an endpoint is saved only if it answers a PING and refuses a bad signature", async () => {
  const { discord, api } = await withBot(() => ({ type: 1 }));
  const save = (url) => api("PATCH", "/applications/@me", { interactions_endpoint_url: url });
  expect((await save("http://bot.invalid/strict")).status).toBe(200);
  discord.interactionsUrl = () => Response.json({ type: 1 });
  expect((await save("http://bot.invalid/lax")).body.code).toBe(50035);
  expect(discord.interactionsUrl).toBe("http://bot.invalid/strict");
});

test("a post reads plainly in a terminal, and cannot drive it", async () => {
  const { clock, discord, guild, general } = setUp();
  const at = clock.now / 1000 + 7200;
  const post = await guild.postAs(guild.admin.id, general, {
    content: `**Hi** <@${guild.member.id}> \\*in\\* <#${general}> \`<#1>\` \u001b[2J`,
    embeds: [{ title: "Next", fields: [{ name: "When", value: `<t:${at}:t>, <t:${at}:R>` }] }],
  });
  expect(discord.render(post, "Europe/Paris")).toBe(
    "Hi @member *in* #general `<#1>` \uFFFD[2J\n│ Next\n│ When: 15:00, in 2 hours",
  );
});
