// The same random changes go through commands, the API and imports, each in a server of its own. DOOR_SEEDS=30 tries more.
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { openSession } from "../../../scripts/sandbox/web/sample.ts";
import { DAY_MS, HOUR_MS } from "../../../src/base/instant.ts";
import { clientWith, signIn } from "../../api/client.ts";
import { useBot } from "../../support/bot.ts";
import { transfers } from "../transfer/support.ts";

const bot = useBot();
const { preview, exportFile } = transfers(bot);
const SEEDS = Array.from({ length: Number(process.env.DOOR_SEEDS ?? 1) }, (_, index) => index + 1);
const STEPS = 18;
const REPEATS = [
  "every day at 09:00",
  "every day at 20:00",
  "every day at 08:00 and 18:00",
  "every Monday and Thursday at 13:00",
  "every Friday at 02:30",
  "0 */12 * * *",
];
const ZONE = "Europe/Berlin";
const iso = (at) => new Date(at).toISOString();
const isDone = ({ text }) => text.startsWith("✅");

async function openDoors() {
  const doors = [];
  for (const name of ["commands", "api", "import"]) {
    const guild = bot.discord.addGuild();
    const { admin } = guild;
    await admin.run(`/announce-settings timezone timezone: ${ZONE}`);
    const api = await signIn(bot, admin);
    for (const shuffle of [false, true]) {
      await api.add("/templates", {
        name: `t${+shuffle}`,
        shuffle,
        list: "Alpha {count}\nBeta {count}\nGamma {count}",
      });
    }
    const templates = (await api.get("/templates")).body.data;

    const stored = () =>
      bot.sql("select * from scheduled_messages where guild_id = $1 order by id", guild.id);
    doors.push({ name, guild, admin, templates, stored });
  }
  return doors;
}

/** This and the next two return whether the change was made. */
async function byCommand({ admin }, id, { verb, when, text, channel, template, sends, at }) {
  const where = channel && `#${channel}`;
  const send = () => {
    if (template) return admin.run("/announce-template schedule", { name: template, when, channel: where });
    if (verb === "create")
      return admin.run("/announce every", { repeat: when, channel: where, message: text });
    if (verb === "edit")
      return admin.run("/announce edit", { id, when, message: text, channel: where, max_sends: sends });
    return admin.run(`/announce ${verb}`, { id, ...(at && { [verb === "skip" ? "date" : "until"]: at }) });
  };
  const reply = await send();
  const label = ["Change it anyway", "Leave the template"].find((each) => reply.buttons.includes(each));
  return isDone(label ? await admin.click(reply, label) : reply);
}

async function byApi(
  { page, guild, templates },
  id,
  { verb, when, text, channel, template, sends, at, ...rest },
) {
  const fields = {
    when,
    channel_id: guild.channels[channel],
    message_content: text && !template ? { content: text } : undefined,
    template_id: templates.find(({ name }) => name === template)?.id,
    max_sends: sends,
  };
  const call = (query) => {
    if (verb === "create") return page.post(`/scheduled${query}`, { ...fields, timezone: ZONE });
    if (verb === "edit") return page.patch(`/scheduled/${id}${query}`, fields);
    return page.post(`/scheduled/${id}/${verb}${query}`, {
      ...rest,
      [verb === "pause" ? "until" : "at"]: at,
    });
  };
  const tried = await call("?dry_run=true");
  let made = await call("");
  if (made.body.confirm) made = await call(`?confirm=${made.body.confirm}`);
  const previewed = ({ body }) => [
    body.message,
    body.status,
    body.upcoming,
    body.exceptions,
    body.message_content,
    body.warnings,
  ];
  expect(previewed(tried), "a dry run").toEqual(previewed(made));
  return made.status < 300;
}

async function byImport(door, id, change) {
  const { verb, when, text, channel, template, sends } = change;
  const before = (await door.stored()).find((each) => each.id === id);
  // A sheet can only create and edit, and holds only what has not ended.
  if (verb !== "create" && (verb !== "edit" || !["active", "paused"].includes(before.status)))
    return byCommand(door, id, change);
  const exported = Papa.parse((await exportFile("csv", door.admin)).text, {
    header: true,
    skipEmptyLines: true,
  }).data;
  const row = exported.find(({ bellman_id }) => verb === "edit" && bellman_id.startsWith(`#${id}/`)) ?? {
    when,
    channel,
  };
  if (when) row.when = when;
  if (channel) row.channel = `#${channel}`;
  if (text || template) Object.assign(row, template ? { template } : { message: text, template: "" });
  if (sends) row.sends_left = sends - before.send_count;
  const reply = await preview(Papa.unparse([row]), { by: door.admin });
  return reply.buttons.includes("Import") && isDone(await door.admin.click(reply, "Import"));
}

async function planOf({ stored, guild, templates }) {
  return (await stored()).map((row) => ({
    ...Object.fromEntries(
      ["status", "schedule", "message", "options", "next_run_at", "max_sends", "send_count"].map((key) => [
        key,
        row[key],
      ]),
    ),
    channel: guild.channel(row.channel_id).name,
    template: templates.find(({ id }) => id === row.template_id)?.name,
  }));
}

/** What the agenda shows from now until `end`, each as the stand-in would receive it. */
async function shownUntil({ page }, end) {
  const { posts, announcements } = (
    await page.get(`/agenda?from=${iso(bot.now + 1000)}&to=${iso(end + 1000)}`)
  ).body;
  return posts
    .filter(({ status }) => status === "scheduled")
    .map(({ announcement_id, at, summary, count }) => {
      const of = announcements.find(({ id }) => id === announcement_id);
      return `${at} ${of.channel_id} ${(summary ?? of.summary).replace("{count}", count)}`;
    })
    .sort();
}

test.each(SEEDS)(
  "every door stores the same, posts what it showed, and can take it back, with seed %d",
  async (seed) => {
    const dice = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: STEPS * 20 });
    const pick = (choices) => choices[dice.pop() % choices.length];
    const doors = await openDoors();
    const [first] = doors;
    const tally = { made: 0, undone: 0, posts: 0 };
    const unused = ["t0", "t1"];

    for (let step = 0; step < STEPS; step++) {
      // A session lasts half a day.
      for (const door of doors)
        door.page = clientWith(bot, undefined, (await openSession(door.admin, door.guild.id)).headers);
      const rows = await first.stored();
      const index = pick([0, 1, 2, 3]) % Math.max(1, rows.length);
      const { upcoming = [], words } = (await first.page.get(`/scheduled/${rows[index]?.id}`)).body;
      const at = pick([...upcoming, iso(bot.now + DAY_MS)]);
      const [text, channel, when] = [
        `Text ${step} no. {count}`,
        pick(["general", "announcements"]),
        pick(REPEATS.filter((each) => each !== words)),
      ];
      const change =
        step < 4
          ? { verb: "create", when, channel, text, template: unused.pop() }
          : pick([
              { verb: "edit", when },
              { verb: "edit", when },
              { verb: "edit", text },
              {
                verb: "edit",
                channel:
                  first.guild.channel(rows[index].channel_id).name === "general"
                    ? "announcements"
                    : "general",
              },
              { verb: "edit", sends: rows[index].send_count + 4 + step },
              ...upcoming.slice(-1).map((each) => ({ verb: "skip", at: each })),
              { verb: "pause", at },
              { verb: rows[index].status === "active" ? "pause" : "resume" },
              {
                verb: "move",
                at,
                to: iso(Date.parse(at) + pick([-5, 3, 30]) * HOUR_MS),
                every: pick([true, false]),
              },
              { verb: "reword", at, content: text },
            ]);
      const [isUndone, end] = [step >= 4 && pick([true, false, false]), bot.now + pick([1, 7, 30]) * HOUR_MS];

      const shown = [];
      for (const door of doors) {
        const id = (await door.stored())[index]?.id;
        const [was, planWas] = [
          await shownUntil(door, bot.now + 8 * DAY_MS),
          JSON.stringify(await planOf(door)),
        ];
        // Only the API can name one post to move or reword in a single request.
        const through =
          door.name === "api" || ["move", "reword"].includes(change.verb)
            ? byApi
            : door.name === "import"
              ? byImport
              : byCommand;
        const isMade = (await through(door, id, change)) && JSON.stringify(await planOf(door)) !== planWas;
        tally.made += isMade;
        if (isMade && isUndone) {
          expect((await door.page.post(`/scheduled/${id}/undo`, {})).status).toBe(200);
          expect(
            await shownUntil(door, bot.now + 8 * DAY_MS),
            `${door.name}: undoing ${JSON.stringify(change)}`,
          ).toEqual(was);
          tally.undone++;
        }
        shown.push(await shownUntil(door, end));
        expect(await planOf(door), `${door.name}: ${JSON.stringify(change)}`).toEqual(await planOf(first));
      }

      const since = bot.now;
      await bot.advance(end - bot.now);
      const received = doors.map(({ guild }) =>
        guild
          .posts()
          .filter((post) => post.at > since)
          .map((post) => `${iso(post.at)} ${post.channel_id} ${post.content}`)
          .sort(),
      );
      expect(received).toEqual(shown);
      tally.posts += received.flat().length;
    }
    expect(Math.min(tally.made / 10, tally.posts / 10, tally.undone)).toBeGreaterThan(2);
  },
);
