// The real Dispatcher and SQL in this process, on a virtual clock: days pass in seconds, and any request can fail.
import { AsyncLocalStorage } from "node:async_hooks";
import { onTestFinished, vi } from "vitest";
import { createDiscord } from "../../../scripts/stand-ins/discord/stand-in.ts";
import { createContext } from "../../../src/access/context.ts";
import { MINUTE_MS } from "../../../src/base/instant.ts";
import { connectDatabase } from "../../../src/db/client.ts";
import { DispatcherCore } from "../../../src/delivery/dispatcher.ts";
import { Lookups } from "../../../src/discord/lookups.ts";
import { PERMISSIONS } from "../../../src/discord/permissions.ts";
import { connectDiscord } from "../../../src/discord/rest.ts";
import { startDatabase } from "../../support/database.ts";

const NEON = "http://neon.invalid/sql";
const NEVER = new Promise(() => {});

export const POLICY = {
  enabled: true,
  defaultZone: "UTC",
  moderatorRoleIds: [],
  allowedGuildIds: [],
  maxActive: 500,
  encryptionKey: "5e".repeat(32),
};

export async function startRig(random = () => 0.5) {
  const rig = new Rig(await startDatabase(), random);
  vi.stubGlobal("fetch", rig.fetch);
  vi.spyOn(console, "log").mockReturnValue();
  vi.spyOn(console, "error").mockImplementation((line) => rig.errors.push(JSON.parse(line)));
  onTestFinished(() => {
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
    return rig.database.close();
  });
  return rig;
}

class Rig {
  now = Date.parse("2027-03-13T12:00:00Z");
  discord = createDiscord({ now: () => this.now });
  /** Stands around each request that a Dispatcher makes, to "postgres" or to "discord". */
  meddle = (_service, send, _request) => send();
  most = { subrequests: 0, waiting: 0, transitMs: 0 };
  errors = [];
  alarmAt = null;
  memory;
  #life;
  #underWay = [];
  #downMs = 0;
  #requests = 0;
  #invocation = new AsyncLocalStorage();

  constructor(database, random) {
    this.database = database;
    const { apiBase, applicationId, botToken } = this.discord;
    const sleep = async (ms) => {
      const until = this.now + ms;
      // Lets the other lanes go to sleep too, as they would in real time.
      await new Promise(setImmediate);
      this.now = Math.max(this.now, until);
    };
    this.services = {
      policy: POLICY,
      db: connectDatabase({ url: database.url, fetchEndpoint: NEON }),
      discord: { apiBase, applicationId, botToken },
      clock: { now: () => this.now, sleep },
      random,
    };
    this.restart();
  }

  fetch = async (url, init) => {
    const request = new Request(url, init);
    const send = () => (url === NEON ? this.database.bridge.fetch(request) : this.discord.fetch(request));
    const invocation = this.#invocation.getStore();
    if (!invocation) return send();
    if (invocation.life.isOver) return NEVER;

    this.most.subrequests = Math.max(this.most.subrequests, ++invocation.subrequests);
    this.most.waiting = Math.max(this.most.waiting, ++invocation.waiting);
    const leftAt = this.now;
    const arrive = () => {
      this.most.transitMs = Math.max(this.most.transitMs, this.now - leftAt);
      return send();
    };
    const answer = this.meddle(url === NEON ? "postgres" : "discord", arrive, request);
    const landed = answer.catch(() => {});
    this.#underWay.push(landed);
    await landed;
    invocation.waiting--;
    return invocation.life.isOver ? NEVER : answer;
  };

  /** Kills the Dispatcher wherever it is. It hears no more answers and writes nothing more. */
  restart({ wipe = false, downMs = 0 } = {}) {
    this.#downMs += downMs;
    this.#life?.end();
    if (wipe) this.memory = undefined;
    this.#life = this.#newLife();
  }

  /** A second Dispatcher with no memory drains beside the first, as can happen around a deploy. */
  async raceRival() {
    const rival = this.#newLife({ isRival: true });
    await Promise.all([this.#invoke(rival, "tick"), this.#invoke(this.#life, "tick")]);
  }

  /** Lets time pass, with each alarm at its instant and a tick each minute. */
  async runFor(ms, beforeTick = () => {}) {
    for (const end = this.now + ms; this.now < end; ) {
      const tickAt = (Math.floor(this.now / MINUTE_MS) + 1) * MINUTE_MS;
      while (this.alarmAt !== null && this.alarmAt < tickAt && this.now < tickAt) {
        this.now = Math.max(this.now, this.alarmAt);
        this.alarmAt = null;
        await this.#invoke(this.#life, "alarm");
        await this.#sitOutCrash();
      }
      this.now = Math.max(this.now, tickAt);
      await beforeTick();
      await this.#sitOutCrash();
      await this.#invoke(this.#life, "tick");
      await this.#sitOutCrash();
    }
  }

  /** Runs a use case as the server's owner. Its requests are not meddled with. */
  act(guild, useCase, { loseWakeUp = false } = {}) {
    const { core } = this.#life;
    const discord = connectDiscord(this.services.discord);
    const services = {
      ...this.services,
      now: this.now,
      discord,
      lookups: new Lookups(discord, this.now),
      dispatcher: {
        expectWrite: async () => core.expectWrite(),
        wake: async () => loseWakeUp || core.wake(),
      },
    };
    const all = PERMISSIONS.Administrator;
    const known = Object.values(this.discord.state.channels).map((channel) => [
      channel.id,
      { available_tags: [], ...channel, permissions: all, app_permissions: all },
    ]);
    const caller = {
      guildId: guild.id,
      userId: guild.admin.id,
      roleIds: [],
      permissions: all,
      channels: Object.fromEntries(known),
    };
    return this.#invocation.exit(() =>
      useCase(createContext(services, caller, `request-${++this.#requests}`)),
    );
  }

  #newLife({ isRival = false } = {}) {
    const { promise: ended, resolve } = Promise.withResolvers();
    const life = { isOver: false, ended, end: () => resolve(Object.assign(life, { isOver: true })) };
    const storage = isRival ? {} : this;
    life.core = new DispatcherCore(this.services, {
      read: () => storage.memory,
      write: (memory) => life.isOver || Object.assign(storage, { memory: structuredClone(memory) }),
      setAlarm: async (alarmAt) => life.isOver || Object.assign(storage, { alarmAt }),
    });
    return life;
  }

  /** The requests that a dead Dispatcher had sent still arrive, and they do not take its whole downtime to. */
  async #sitOutCrash() {
    await Promise.all(this.#underWay.splice(0));
    this.now += this.#downMs;
    this.#downMs = 0;
  }

  #invoke(life, entry) {
    const turn = this.#invocation.run({ life, subrequests: 0, waiting: 0 }, () => life.core[entry]());
    return Promise.race([turn, life.ended]);
  }
}
