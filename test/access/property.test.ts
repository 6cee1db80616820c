// Members with different rights act at random while the server changes around them. RIGHTS_SEEDS=50 tries more.
import fc from "fast-check";
import { expect, test } from "vitest";
import { MINUTE_MS } from "../../src/base/instant.ts";
import { openCalendar, signIn } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { marksIn, Oracle } from "./oracle.ts";

const bot = useBot();
const STEPS = 110;
const SEEDS = Array.from({ length: Number(process.env.RIGHTS_SEEDS ?? 2) }, (_, index) => index + 1);

/** Each gives what the member was shown. */
function actsOf({ member, api, page, pick, text, id, channel, name, webhook_id }) {
  const run = (line, values) => member.run(line, values);
  const later = () => `in ${pick([2, 5, 30])}m`;
  /** Goes on through the reply's buttons, as far as there are any with these labels. */
  const press = async (reply, ...labels) => {
    const buttons = reply.buttons.filter((label) => labels.some((wanted) => label.startsWith(wanted)));
    return [reply, buttons.length > 0 && (await member.click(reply, pick(buttons)))];
  };
  const body = () => ({
    timezone: "UTC",
    repeat: "4 minutes",
    ...pick([{ message_content: { content: text() } }, { template_id: pick([1, 2]) }]),
  });
  const creating = [
    () => run("/announce once", { time: later(), channel, message: text() }),
    () => run("/announce every", { repeat: "5 minutes", channel, message: text() }),
    () =>
      run("/announce-template schedule", {
        name,
        when: pick(["in 1m", "in 1m", "every 5 minutes"]),
        channel,
        loop: name === "a",
      }),
    () => api.post("/scheduled", { ...body(), channel_id: channel }),
    () =>
      api.post("/scheduled", {
        ...body(),
        template_id: undefined,
        message_content: { content: text() },
        webhook_id,
      }),
  ];
  const writing = [
    () => run("/announce-template edit", { name, number: 1, message: text() }),
    () => run("/announce-template add", { name, list: new File([text()], "more.txt") }),
    () => run("/announce edit", { id, message: text() }).then((reply) => press(reply, "Undo")),
    () => run("/announce edit", { id, message: text() }),
    () => run("/announce edit", { id, channel }),
    () => run("/announce edit", { id, channel, message: text() }),
    async () => {
      const [at] = (await page.get(`/scheduled/${id}`)).body.upcoming ?? [];
      return page.post(`/scheduled/${id}/reword`, { at, content: text() });
    },
    () =>
      page.patch(
        `/templates/${pick([1, 2])}`,
        pick([{ open: true }, { open: false }, { shuffle: true }, { order: [2, 1] }]),
      ),
    () =>
      pick([
        () => run("/announce-template remove", { name, number: 2 }),
        () => page.delete("/templates/2"),
      ])(),
    () =>
      run("/announce edit", { id, when: later(), message: text() }).then((reply) =>
        press(reply, "Only this", "Make it"),
      ),
    () =>
      api.patch(
        `/scheduled/${id}`,
        pick([{ message_content: { content: text() } }, { template_id: pick([1, 2]) }]),
      ),
  ];
  const managing = [
    () =>
      run(`/announce ${pick(["skip", "pause", "resume", "cancel"])}`, { id }).then((reply) =>
        press(reply, "Undo"),
      ),
    () => run(`/announce ${pick(["pause", "resume", "cancel"])}`, { id }),
    () => run("/announce send", { id }),
    () => page.post(`/scheduled/${id}/undo`, {}),
    () => page.post(`/scheduled/${id}/undo`, {}),
    async () => {
      const [{ from: at } = {}] = (await page.get(`/scheduled/${id}`)).body.exceptions ?? [];
      return page.post(`/scheduled/${id}/restore`, { at });
    },
    () => run("/announce list").then((reply) => press(reply, "Send #")),
  ];
  const reading = [
    () => run("/announce-template save", { name: `copy ${id}`, copy_from: id }),
    () => run("/announce edit", { id }),
    () => run("/announce show", { id }).then((reply) => press(reply, "Embeds", "Duplicate")),
    () => run(`/announce ${pick(["list status: all", "agenda", "history"])}`),
    async () => (await run("/announce export")).files.map((file) => bot.discord.bytesOf(file).toString()),
    () => member.autocomplete("/announce show", { id: "" }),
    () => api.get(pick(["/scheduled", `/scheduled/${id}`])),
    () => page.get("/agenda?from=2027-01-13&to=2027-01-13T14:00"),
    () => Promise.all([id, 3 * id, 7 * id].map((each) => page.get(`/runs/${each}`))),
  ];
  return { creating, any: pick([creating, writing, writing, writing, managing, managing, reading, reading]) };
}

function changesOf({ pick, channel, members, webhooks, crew }) {
  const { guild, discord } = bot;
  const side = () => pick(["allow", "deny"]);
  const right = () =>
    pick(["ViewChannel", "ViewChannel", "SendMessages", "MentionEveryone", "ManageWebhooks"]);
  const parent = channel === bot.channels.thread ? bot.channels.general : channel;
  return [
    () => guild.setOverwrite(parent, pick([crew, members[1].id, members[2].id]), { [side()]: [right()] }),
    () =>
      guild.setRoles(
        pick(members.slice(1)).id,
        pick([[guild.roles.moderators], [guild.roles.moderators, crew]]),
      ),
    () => guild.changeRole(crew, { [side()]: [pick(["MentionEveryone", "ManageWebhooks"])] }),
    () => guild.moveWebhook(pick(webhooks).id, parent),
    () =>
      discord.fault({
        method: "POST",
        path: /^\/channels.*messages$/,
        times: 1,
        answer: { status: 403, json: { code: 50013 } },
      }),
  ];
}

test.each(SEEDS)("the bot lends nobody its rights, with seed %d", async (seed) => {
  const dice = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: STEPS * 20 });
  const pick = (choices) => choices[dice.pop() % choices.length];
  const { guild } = bot;
  const crew = guild.addRole("Crew", ["MentionEveryone"]);
  const secret = guild.addChannel("secret");
  guild.setOverwrite(secret, bot.moderator.id, { deny: ["ViewChannel"] });
  const channels = [secret, bot.channels.general, bot.channels.adminOnly, bot.channels.thread];
  const members = [bot.admin, bot.moderator, guild.addMember("crew", [guild.roles.moderators, crew])];
  const oracle = new Oracle(bot);
  let marks = 0;
  const textFrom = (moment) => {
    oracle.wrote(moment, `MARK${++marks}`);
    return `MARK${marks}${pick(["", " @everyone"])}`;
  };

  const [apis, pages, webhooks] = [[], [], []];
  for (const member of members) {
    apis.push(await signIn(bot, member));
    pages.push(await openCalendar(bot, member));
    webhooks.push(guild.addWebhook(bot.channels.general));
    await apis.at(-1).add("/webhooks", { name: "Crier", url: webhooks.at(-1).url });
  }
  for (const name of ["a", "b"]) {
    await bot.admin.run("/announce-template save", {
      name,
      message: textFrom(await oracle.momentOf(bot.admin.id)).split(" ")[0],
    });
  }

  const faults = [];
  let marksShown = 0;
  for (let step = 0; step < STEPS; step++) {
    const channel = pick(channels);
    if (step % 6 === 5) {
      pick(changesOf({ pick, channel, members, webhooks, crew }))();
      // The API may go by what Discord said up to a minute ago.
      await bot.advance(2 * MINUTE_MS);
    }
    faults.push(...(await oracle.faultsOfPosts()));

    const who = step < 12 ? 0 : pick([0, 1, 1, 2, 2]);
    const moment = await oracle.momentOf(members[who].id);
    const id = pick([1, ...moment.announcements.map((each) => each.id)]);
    const acts = actsOf({
      member: members[who],
      api: apis[who],
      page: pages[who],
      pick,
      text: () => textFrom(moment),
      id,
      channel,
      name: pick(["a", "b"]),
      webhook_id: who + 1,
    });
    const shown = await pick(step < 12 ? acts.creating : acts.any)();
    marksShown += marksIn(shown).length;
    faults.push(...(await oracle.faultsOfAct(moment, shown)));
    await bot.advance();
  }
  faults.push(...(await oracle.faultsOfPosts()));
  expect([...new Set(faults)]).toEqual([]);
  expect(Math.min(oracle.postsJudged, marksShown)).toBeGreaterThan(20);
  expect(oracle.seen.templateChanges).toBeGreaterThan(0);
});
