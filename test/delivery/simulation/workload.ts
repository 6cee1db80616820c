import { Refusal } from "../../../src/base/refusal.ts";
import { encrypt } from "../../../src/base/secrets.ts";
import { getAnnouncement } from "../../../src/features/announcements/find.ts";
import { changeMany } from "../../../src/features/announcements/many.ts";
import { makeChange } from "../../../src/features/announcements/save.ts";
import { readOverdue, switchOff, switchOn } from "../../../src/features/announcements/switch.ts";
import { textMessage } from "../../../src/message/message.ts";
import { readWhen } from "../../../src/time/read/read.ts";
import { nextRun } from "../../../src/time/schedule/next-run.ts";
import { Planner } from "./planner.ts";
import { POLICY } from "./rig.ts";

const REPEATS = ["*/5 * * * *", "*/10 * * * *", "every 7 minutes", "every 15 minutes", "0 * * * *"];

/** Servers, their announcements and what moderators do to them, with a record of what reached Discord. */
export class Workload {
  /** Most texts name their announcement, its version and the run. The rest are all the same, on purpose. */
  announcements = [];
  posts = [];
  /** Posts that came after a moderator had been told that they would not. */
  brokenPromises = [];
  /** Channels that no fault of their own ever hits. Nobody changes their announcements. */
  healthyChannelIds = [];
  /** Each has a repeat of its own, which nothing else changes. */
  planners = [];
  /** While a restore is coming, nobody changes anything, since the account of it here would not be undone. */
  isFrozen = false;
  #targets = [];

  constructor(rig, random) {
    this.rig = rig;
    this.random = random;
    rig.discord.onChange(({ kind, message }) => {
      if (kind !== "post") return;
      const [, label, version, dueAt] = /^(\d+) v(\d+) <t:(\d+):F>$/.exec(message.content)?.map(Number) ?? [];
      const entry = this.announcements[label];
      this.posts.push({
        id: message.id,
        channelId: message.channel_id,
        announcementId: entry?.id,
        dueAt: dueAt * 1000,
        at: message.at,
        version,
      });
      if (version < entry?.oldestAllowed) this.brokenPromises.push(message.content);
    });
  }

  get channelIds() {
    return [...new Set(this.#targets.map(({ channelId }) => channelId))];
  }

  async populate() {
    for (let count = 0; count < 4; count++) {
      const guild = this.rig.discord.addGuild();
      const { general, announcements, forum, thread } = guild.channels;
      const blind = guild.addChannel("no-history");
      guild.setOverwrite(blind, guild.roles.bot, { deny: ["ReadMessageHistory"] });
      const webhook = guild.addWebhook(general);
      const [{ id: webhookId }] = await this.rig.database.sql(
        `insert into webhooks (guild_id, author_id, name, channel_id, discord_id, encrypted_token, created_at, updated_at)
         values ($1, $1, 'hook', $2, $3, $4, now(), now()) returning id`,
        ...[guild.id, general, webhook.id, await encrypt(POLICY.encryptionKey, webhook.token)],
      );
      const channelIds = [general, general, announcements, announcements, forum, thread, blind];
      this.#targets.push(...channelIds.map((channelId) => ({ guild, channelId })), {
        guild,
        channelId: general,
        webhookId,
      });
      const channelId = guild.addChannel("healthy");
      this.healthyChannelIds.push(channelId);
      const when = count % 2 ? "*/5 * * * *" : "every 187 seconds";
      await this.#add(when, {}, { guild, channelId }, { isAlike: false, isSpared: true });
    }
    for (let count = 0; count < 50; count++) await this.#addRepeat();
    for (let count = 0; count < 10; count++) {
      await this.#add(this.#any(REPEATS.slice(0, 4)), {}, undefined, {
        isAlike: false,
        isSpared: true,
        isTouched: true,
      });
      this.planners.push(new Planner(this.announcements.at(-1), this.random));
    }
  }

  addOnce(options) {
    return this.#add(`in ${5 + Math.floor(this.random() * 300)}s`, options);
  }

  async addHealthyBehindOthers() {
    for (let count = 0; count < 8; count++) await this.#add("in 20s");
    const channelId = this.#any(this.healthyChannelIds);
    const { guild } = this.#targets.find(
      ({ guild }) => guild.id === this.rig.discord.state.channels[channelId].guild_id,
    );
    await this.#add("in 23s", {}, { guild, channelId }, { isAlike: false, isSpared: true });
  }

  /** By preference on a repeat that is due, so that the plan races the claim. */
  plan() {
    if (this.isFrozen) return Promise.resolve();
    const { now } = this.rig;
    const due = this.planners.filter(({ entry }) => nextRun(entry.schedule, now - 1) === now);
    const planner = this.#any(due.length > 0 && this.random() < 0.7 ? due : this.planners);
    return this.rig.act(planner.entry.guild, (context) => planner.act(context)).catch(unlessRefusal);
  }

  async deleteChannel() {
    const { guild } = this.#any(this.#targets);
    const channelId = guild.addChannel("doomed");
    await this.#add("*/5 * * * *", {}, { guild, channelId });
    guild.deleteChannel(channelId);
  }

  /** Cancels, edits, pauses or resumes one, by preference one that has a run waiting. */
  async change() {
    if (this.isFrozen) return;
    if (this.random() < 0.25) return this.plan();
    const [waiting] = await this.rig.database.sql(
      "select announcement_id as id from runs where status = 'pending' order by id desc limit 1",
    );
    const entry =
      (this.random() < 0.7 && this.announcements.find(({ id }) => id === waiting?.id)) ||
      this.#any(this.announcements);
    if (!entry.id || entry.isSpared) return;
    const roll = this.random();
    const work = async (context) => {
      const announcement = await getAnnouncement(context, entry.id);
      if (announcement.status === "paused") return makeChange(context, { kind: "resume" }, announcement);
      if (roll < 0.15) {
        await makeChange(context, { kind: "pause" }, announcement);
        return this.#addRepeat();
      }
      const version = ++entry.version;
      const { inFlight } = await (roll < 0.4
        ? makeChange(context, { kind: "cancel" }, announcement)
        : makeChange(context, { kind: "edit", message: this.#message(entry) }, announcement));
      if (!inFlight) entry.oldestAllowed = Math.max(entry.oldestAllowed, version);
      if (roll < 0.4 && announcement.kind === "recurring") await this.#addRepeat();
    };
    entry.isTouched = true;
    await this.rig.act(entry.guild, work).catch(unlessRefusal);
  }

  /** Pauses or skips all of a server's that are not spared, in one change, and then resumes them. */
  async changeMany() {
    if (this.isFrozen) return;
    const { guild } = this.#any(this.#targets);
    const entries = this.announcements.filter(
      (entry) => entry.guild === guild && entry.id && !entry.isSpared && this.random() < 0.3,
    );
    for (const entry of entries) entry.isTouched = true;
    const picks = new Map(entries.map(({ id }) => [id, {}]));
    for (const kind of [this.#any(["pause", "skip"]), "resume"])
      await this.rig
        .act(guild, (context) => changeMany(context, { kind, zone: "UTC" }, { picks }))
        .catch(unlessRefusal);
  }

  /** Gives a function that tries to switch it on again, leaving out some of what fell due. That is true once it is on. */
  async switchOff() {
    const { guild } = this.#any(this.#targets);
    await this.rig.act(guild, switchOff);
    const on = async (context) => {
      const all = await readOverdue(context);
      await switchOn(
        context,
        all,
        all.filter(() => this.random() < 0.5),
      );
      return true;
    };
    return () => this.rig.act(guild, on).catch(unlessRefusal);
  }

  #addRepeat() {
    return this.#add(this.#any(REPEATS));
  }

  async #add(when, options, { guild, ...target } = this.#any(this.#targets), traits = {}) {
    if (this.isFrozen) return;
    const entry = {
      guild,
      label: this.announcements.length,
      version: 0,
      oldestAllowed: 0,
      isAlike: this.random() < 0.2,
      isSpared: this.random() < 0.3,
      ...traits,
    };
    this.announcements.push(entry);
    const { schedule } = readWhen(when, { zone: "America/New_York", now: this.rig.now });
    const plan = {
      ...target,
      schedule,
      message: this.#message(entry),
      lateLimitMs: this.random() < 0.1 ? 120_000 : null,
    };
    const saved = await this.rig
      .act(guild, (context) => makeChange(context, { kind: "create", ...plan }), options)
      .catch(unlessRefusal);
    Object.assign(entry, { id: saved?.announcement.id, schedule, firstRunAt: saved?.announcement.nextRunAt });
  }

  #message({ label, version, isAlike }) {
    return textMessage(isAlike ? "The same words" : `${label} v${version} {timestamp}`);
  }

  #any(items) {
    return items[Math.floor(this.random() * items.length)];
  }
}

function unlessRefusal(error) {
  if (!(error instanceof Refusal) && error.kind !== "rate-limited") throw error;
}
