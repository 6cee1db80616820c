import { afterAll, afterEach, beforeAll, beforeEach, expect, inject } from "vitest";
import { startDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";
import { startWorkerd, type Workerd } from "../../scripts/stand-ins/workerd.ts";
import { MINUTE_MS } from "../../src/base/instant.ts";
import { commands } from "../../src/commands/registry.ts";
import { registrationJson } from "../../src/interactions/registration.ts";
import { startDatabase } from "./database.ts";

/** A Wednesday. Every test starts here, and the clock stands still until the test moves it. */
export const START = Date.parse("2027-01-13T12:00:00Z");

/** How a reply shows an instant. */
export const shown = (at) => `<t:${new Date(at).getTime() / 1000}:F>`;

/**
 * The Worker in workerd, on Postgres, with the Discord stand-in. Each test gets an empty database, a new
 * Dispatcher and a fresh server whose Moderators role is a moderator role. After each, it checks that
 * Discord saw nothing invalid and that no invocation passed the Free plan's limits.
 */
export function useBot() {
  const bot = new Bot();
  beforeAll(() => bot.start());
  beforeEach(() => bot.reset());
  afterEach(() => bot.verify());
  afterAll(() => bot.stop());
  return bot;
}

/** All that the Worker has logged during this test. */
const logs = [];
/** The files that one process runs share a workerd, since a cold one is slow. It ends with the process. */
let workerd: Promise<Workerd> | undefined;

class Bot {
  now = START;
  /** When the Dispatcher's alarm is set for, as of the last thing that the test did. */
  alarmAt = null;
  database;
  discord;
  guild;
  url;
  pageUrl;

  get admin() {
    return this.guild.admin;
  }

  get moderator() {
    return this.guild.moderator;
  }

  get member() {
    return this.guild.member;
  }

  get channels() {
    return this.guild.channels;
  }

  sql(text, ...params) {
    return this.database.sql(text, ...params);
  }

  fetch(path, init) {
    return fetch(new URL(path, this.url), init);
  }

  /** The text of each post, oldest first. */
  posted(channelId = this.channels.general) {
    return this.guild.posts(channelId).map((post) => post.content);
  }

  /** Runs a scheduling command for #general, which must succeed, and returns the new id. */
  async schedule(subcommand, values, by = this.admin) {
    const reply = await by.run(`/announce ${subcommand}`, {
      channel: this.channels.general,
      message: "Hello",
      ...values,
    });
    expect(reply.text).toMatch(/^✅ \*\*#\d+/);
    return Number(/#(\d+)/.exec(reply.text)[1]);
  }

  /** Moves the clock with no tick and no alarm, as during downtime. */
  async jump(ms) {
    await this.#control("idle");
    this.now += ms;
    await this.#control("set", { now: this.now });
  }

  /** Lets time pass, firing each alarm at its instant. With `ticks`, the cron fires each minute too. */
  async advance(ms = 0, { ticks = false } = {}) {
    const end = this.now + ms;
    await this.#control("idle");
    for (let turns = 0; turns < 5000; turns++) {
      const tickAt = ticks ? (Math.floor(this.now / MINUTE_MS) + 1) * MINUTE_MS : Number.POSITIVE_INFINITY;
      const next = Math.min(tickAt, this.alarmAt ?? Number.POSITIVE_INFINITY);
      if (next > end && end === this.now) return;
      this.now = Math.max(this.now, Math.min(next, end));
      if (next > end) return this.#control("set", { now: this.now });
      await this.#control("all", [["set", { now: this.now }], [next === tickAt ? "tick" : "alarm"]]);
    }
    throw new Error("The Dispatcher's alarm never rests.");
  }

  /** One Cron Trigger, and the alarms that follow at once. */
  async tick() {
    await this.tickOnly();
    await this.advance();
  }

  tickOnly() {
    return this.#control("all", [["idle"], ["tick"]]);
  }

  fireAlarm() {
    return this.#control("alarm");
  }

  /** Kills the Dispatcher, in the middle of whatever it is doing. With `wipe`, its storage goes too. */
  crash({ wipe = false } = {}) {
    return this.#control("crash", wipe);
  }

  /** `alarmAt: null` loses the alarm, `loseWakeUps` the wake-ups, and `timeoutMs` shortens every timeout. */
  set(change) {
    return this.#control("all", [["idle"], ["set", change]]);
  }

  /** Changes settings, as a deploy does. */
  async configure(vars) {
    await this.set({ vars: { ...this.#settings(), ...vars } });
    await this.crash();
  }

  /** The most that one invocation has made since this was last asked. */
  mostRequests() {
    return this.#control("all", [["idle"], ["takeCounts"]]);
  }

  /** How many requests Postgres has had, once all that is under way is over. */
  async queries() {
    await this.#control("idle");
    return this.database.bridge.requests.length;
  }

  /** The location hint last given for each class of object. */
  locations() {
    return this.#control("locations");
  }

  fileKeys() {
    return this.#control("fileKeys");
  }

  deleteFiles(keys) {
    return this.#control("deleteFiles", keys);
  }

  logs() {
    return logs;
  }

  async start() {
    workerd ??= startWorkerd(inject("build"), {
      compatibilityFlags: ["nodejs_als"],
      unsafeDirectSockets: [{ host: "127.0.0.1" }],
      handleStructuredLogs: ({ message }) => logs.push(message),
    });
    const { miniflare, url } = await workerd;
    this.url = await miniflare.unsafeGetDirectURL();
    // The direct socket leads past the static assets.
    this.pageUrl = url;
    this.database = await startDatabase();
  }

  async reset() {
    this.now = START;
    this.discord = await startDiscord({ now: () => this.now, rateLimits: false });
    this.discord.interactionsUrl = new URL("/interactions", this.url).href;
    this.guild = this.discord.addGuild();
    await this.#register();
    await this.database.empty();
    await this.sql(
      "insert into guild_settings (guild_id, moderator_role_ids) values ($1, $2)",
      this.guild.id,
      [this.guild.roles.moderators],
    );
    const world = {
      now: START,
      vars: this.#settings(),
      timeoutMs: 60_000,
      alarmAt: null,
      loseWakeUps: false,
    };
    await this.#control("all", [["idle"], ["set", world], ["wipe"]]);
    logs.length = 0;
  }

  async verify() {
    this.database.recover();
    this.discord.clearFaults();
    const most = await this.mostRequests();
    await this.discord.close();
    expect(this.discord.violations).toEqual([]);
    expect(most.subrequests, "subrequests in one invocation").toBeLessThanOrEqual(50);
    expect(most.waiting, "connections waiting at once").toBeLessThanOrEqual(6);
  }

  stop() {
    return this.database.close();
  }

  #settings() {
    return {
      ...this.discord.settings,
      DATABASE_URL: this.database.url,
      NEON_FETCH_ENDPOINT: this.database.bridge.endpoint,
      ENCRYPTION_KEY: "5e".repeat(32),
    };
  }

  async #register() {
    const { apiBase, applicationId, botToken } = this.discord;
    const response = await this.discord.fetch(`${apiBase}/applications/${applicationId}/commands`, {
      method: "PUT",
      headers: {
        authorization: `Bot ${botToken}`,
        "content-type": "application/json",
        "user-agent": "DiscordBot (test, 1)",
      },
      body: JSON.stringify(registrationJson(commands)),
    });
    expect(response.status, await response.text()).toBe(200);
    this.discord.calls.length = 0;
  }

  async #control(name, argument = null) {
    const response = await this.fetch(`/__control/${name}`, {
      method: "POST",
      body: JSON.stringify(argument),
    });
    if (!response.ok) throw new Error(await response.text());
    const { result, alarmAt } = await response.json();
    this.alarmAt = alarmAt;
    return result;
  }
}
