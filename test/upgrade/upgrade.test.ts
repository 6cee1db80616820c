// One story, told in order: the release runs, the schema is migrated under it, and today's Worker takes over.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { PROJECT_ROOT } from "../../scripts/base/project.ts";
import { COMMANDS } from "../../scripts/cli/steps.ts";
import { migrate } from "../../scripts/deploy/migrations.ts";
import { leaves } from "../../scripts/stand-ins/discord/protocol.ts";
import { startDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { startDatabase } from "../support/database.ts";
import { Deployment } from "./deployment.ts";
import { buildRelease, hasRelease } from "./release.ts";
import { lifeOnTheRelease } from "./server.ts";

if (!hasRelease) console.warn("The upgrade was not tested, since git's history here lacks a release.");

describe.skipIf(!hasRelease)("upgrading from the first release", () => {
  let [folder, release, live, discord, database] = [];
  /** One server that was used before the migration, and one between the migration and the new code. */
  const servers = [];
  /** Posts that the release leaves half done, each in a channel of its own. */
  const unfinished = {};

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "bellman-release-"));
    live = new Deployment(join(folder, "cloudflare"));
    discord = await startDiscord({ now: () => live.now, rateLimits: false });
    [release, database] = await Promise.all([buildRelease(folder), startDatabase()]);
    await database.sql("drop schema public cascade; create schema public");
    await migrate({
      databaseUrl: database.url,
      fetchEndpoint: database.bridge.endpoint,
      folder: release.migrations,
    });
    await live.deploy(release, discord, database);
    servers.push(await lifeOnTheRelease(live, discord));
  });

  afterAll(async () => {
    await Promise.all([live.stop(), discord.close(), database.close()]);
    rmSync(folder, { recursive: true });
  });

  test("no released migration has been edited", () => {
    for (const name of readdirSync(release.migrations).filter((each) => each.endsWith(".sql"))) {
      const [then, now] = [release.migrations, join(PROJECT_ROOT, "drizzle")].map((from) =>
        readFileSync(join(from, name), "utf8"),
      );
      expect(now).toBe(then);
    }
  });

  test("every released command and option is still there, and nothing new is required", () => {
    const lines = (options, path = "") =>
      (options ?? []).flatMap(({ name, type = 1, required, choices, options: inner }) => [
        { line: `${path} ${name}:${type}`, parent: path, required },
        ...(choices ?? []).map(({ value }) => ({ line: `${path} ${name}=${value}` })),
        ...lines(inner, `${path} ${name}:${type}`),
      ]);
    const [then, now] = [lines(release.commands), lines(COMMANDS)];
    const lacks = (list, wanted) => !list.some(({ line }) => line === wanted);
    expect(then.filter(({ line }) => lacks(now, line))).toEqual([]);
    const requiredThen = then.filter(({ required }) => required);
    expect(
      now.filter(
        ({ line, parent, required }) => required && !lacks(then, parent) && lacks(requiredThen, line),
      ),
    ).toEqual([]);
  });

  test("the released Worker goes on working on today's schema", async () => {
    await migrate({ databaseUrl: database.url, fetchEndpoint: database.bridge.endpoint });
    servers.push(await lifeOnTheRelease(live, discord));
    expect(live.takeErrors()).toEqual([]);
  });

  test("posts that the release left half done are finished, each once", async () => {
    const { guild } = servers[0];
    const faults = {
      "never sent": { method: "POST", answer: { status: 502 } },
      "sent, with its answer lost": { method: "POST", process: true, answer: "reset" },
      "sent, and not yet pinned": { method: "PUT", answer: { status: 502 } },
      "sent, and known only to the Dispatcher": undefined,
    };
    for (const [message, fault] of Object.entries(faults)) {
      const channel = guild.addChannel(`unfinished-${Object.keys(unfinished).length}`);
      unfinished[message] = channel;
      await guild.admin.run("/announce once", {
        time: fault ? "in 10s" : "in 20s",
        channel,
        message,
        pin: true,
      });
      if (fault) discord.fault({ ...fault, path: new RegExp(`^/channels/${channel}/`) });
    }
    // Without history, only what the Dispatcher stored can tell that the last one went out.
    const remembered = unfinished["sent, and known only to the Dispatcher"];
    guild.setOverwrite(remembered, guild.roles.bot, { deny: ["ReadMessageHistory"] });
    discord.fault({ path: `/channels/${remembered}/messages`, after: () => database.fail() });
    await live.advance(20 * SECOND_MS);
    const state = () =>
      Object.values(unfinished).map((channel) => guild.posts(channel).map(({ pinned }) => pinned));
    expect(state()).toEqual([[], [false], [false], [false]]);
    expect(live.takeErrors()).not.toEqual([]);

    discord.clearFaults();
    database.recover();
    // Long enough for Discord to forget the nonces.
    await live.advance(5 * MINUTE_MS, { asleep: true });
    await live.deploy({ build: inject("build"), commands: COMMANDS }, discord, database);
    await live.advance(MINUTE_MS);
    expect(state()).toEqual([[true], [true], [true], [true]]);
  });

  test.each([0, 1])(
    "what was left open on screen can be finished, or says what to do (server %i)",
    async (index) => {
      const { guild, open } = servers[index];
      const { admin, channels } = guild;
      guild.setOverwrite(channels.announcements, guild.roles.bot, {});
      await admin.click(open.editor, "Schedule");
      // A preview lasts half an hour, and an upgrade may end it sooner.
      expect((await admin.click(open.importPreview, "Import")).text).toContain("Upload the file again");
      await admin.submit(open.editForm, { message: "Edited in an old form" });
      await admin.click(open.failureNotice, leaves(open.failureNotice.components)[0].custom_id);
      await live.advance(0);
      expect(guild.posts(channels.announcements).map(({ content }) => content)).toEqual(["Refused at first"]);
    },
  );

  test.each([0, 1])("a released token reads what was stored (server %i)", async (index) => {
    const { api } = servers[index];
    expect((await api.get("/webhooks")).body.data).toMatchObject([{ name: "News" }]);
    const { data } = (await api.get("/scheduled?status=paused")).body.messages;
    expect(data).toMatchObject([{ message_content: { content: "Paused" } }]);
  });

  test("what was scheduled goes out as it would have", async () => {
    await live.advance(3 * DAY_MS);
    for (const { guild, hook } of servers) {
      const posts = guild.posts(guild.channels.general);
      const line = ({ at, content }) => `${new Date(at).toISOString().slice(8, 16)} ${content}`;
      expect(posts.slice(2).map(line)).toEqual([
        "14T08:00 Daily 1",
        "14T10:00 Second",
        "14T11:00 With a file",
        "14T12:00 From the editor",
        "14T14:00 Edited in an old form",
        "14T15:00 Through a webhook",
        "14T17:00 Quiz is near",
        "15T08:00 Daily 2",
        "15T09:30 Cron, after a skip",
        "15T10:00 First",
        "16T08:00 Daily 3",
        "16T10:00 Second",
      ]);
      const postOf = (text) => posts.find(({ content }) => content === text);
      expect(discord.bytesOf(postOf("With a file").attachments[0]).toString()).toBe("the rules");
      expect(postOf("Through a webhook").webhook_id).toBe(hook.id);
      // The release never unpinned a repeat's earlier posts.
      expect(["Daily 1", "Daily 2", "Daily 3"].map((text) => postOf(text).pinned)).toEqual([
        true,
        true,
        true,
      ]);
    }
  });

  test("a released backup imports into a new server", async () => {
    const { admin } = discord.addGuild();
    const preview = await admin.run("/announce import", {
      file: new File([servers[0].backup], "backup.json"),
    });
    expect((await admin.click(preview, "Import")).text).toMatch(/^✅/);
    expect((await admin.run("/announce list")).text).toContain("Cron, after a skip");
  });

  test("every button on a released reply is still understood", async () => {
    const { guild, withButtons } = servers[0];
    for (const reply of withButtons) {
      const buttons = leaves(reply.components).filter(({ custom_id }) => custom_id);
      expect(buttons, reply.text).not.toEqual([]);
      for (const { custom_id } of buttons) {
        const { text } = await guild.admin.unchecked.click(reply, custom_id);
        expect(text, custom_id).not.toMatch(/does not know this|went wrong/);
      }
    }
    expect(live.takeErrors()).toEqual([]);
    expect(discord.violations).toEqual([]);
  });
});
