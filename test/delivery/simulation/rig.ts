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
import { connectDiscord, exchange } from "../../../src/discord/rest.ts";
import { startDatabase } from "../../support/database.ts";
import { VirtualTime } from "./time.ts";

const NEON = "http://neon.invalid/sql";
const NEVER = new Promise(() => {});

export const POLICY = {
  enabled: true,
  defaultZone: "UTC",
  moderatorRoleIds: [],
  allowedGuildIds: [],
  maxActive: 500,
  encryptionKey: "5e".repeat(32),
  maxFileBytes: 100e6,
};

export async function startRig(random = () => 0.5) {
  const rig = new Rig(await startDatabase(), random);
  vi.stubGlobal("fetch", rig.fetch);
  vi.spyOn(console, "log").mockReturnValue();
  vi.spyOn(console, "error").mockImplementation((line) => rig.errors.push(JSON.parse(line)));
  for (const name of ["importKey", "deriveKey", "decrypt", "sign"]) {
    const real = crypto.subtle[name].bind(crypto.subtle);
    vi.spyOn(crypto.subtle, name).mockImplementation((...args) => rig.time.during(real(...args)));
  }
  onTestFinished(() => {
    rig.restart();
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
    return rig.database.close();
  });
  return rig;
}

class Rig {
  time = new VirtualTime();
  discord = createDiscord({ now: () => this.now });
  /** Stands around each request that a Dispatcher makes, to "postgres" or to "discord". */
  meddle = (_service, send, _request) => send();
  /** The most that any one object has made between two events, and has had open at once. */
  most = { subrequests: 0, waiting: 0 };
  errors = [];
  alarmAt = null;
  memory;
  #life;
  #downUntil = 0;
  #requests = 0;
  /** The object that the running code is in. */
  #object = new AsyncLocalStorage();

  constructor(database, random) {
    this.database = database;
    const { apiBase, applicationId, botToken } = this.discord;
    this.services = {
      policy: POLICY,
      db: connectDatabase({ url: database.url, fetchEndpoint: NEON }),
      discord: { apiBase, applicationId, botToken },
      sender: (index) => (request) => this.#callSender(index, request),
      clock: { now: () => this.now, sleep: (ms) => this.time.sleep(ms) },
      random,
    };
    this.restart();
  }

  get now() {
    return this.time.now;
  }

  /** How much longer the Dispatcher is down for. */
  get downMs() {
    return Math.max(0, this.#downUntil - this.now);
  }

  get core() {
    return this.#life.core;
  }

  fetch = async (url, init) => {
    // Timeouts are the meddler's business, since a signal's would go by the real clock.
    const request = new Request(url, { ...init, signal: null });
    const service = url === NEON ? this.database.bridge : this.discord;
    const send = () => this.time.during(service.fetch(request));
    const object = this.#object.getStore();
    if (!object) return send();
    if (object.isOver) return NEVER;

    this.most.subrequests = Math.max(this.most.subrequests, ++object.subrequests);
    this.most.waiting = Math.max(this.most.waiting, ++object.waiting);
    const answer = (async () => this.meddle(url === NEON ? "postgres" : "discord", send, request))();
    await answer.catch(() => {});
    object.waiting--;
    return object.isOver ? NEVER : answer;
  };

  /** Kills the Dispatcher wherever it is. It hears no more answers and writes nothing more. */
  restart({ wipe = false, downMs = 0 } = {}) {
    this.#downUntil = Math.max(this.#downUntil, this.now + downMs);
    if (this.#life) this.#life.isOver = true;
    if (wipe) this.memory = undefined;
    this.#life = this.#newLife(this);
  }

  /** A second Dispatcher with no memory drains beside the first, as can happen around a deploy. */
  raceRival() {
    const rival = this.#newLife({});
    this.#deliver(rival, "tick");
    this.time.sleep(2000).then(() => this.#deliver(rival, "alarm"));
  }

  /** Lets time pass, with each alarm at its instant and a tick each minute. */
  async runFor(ms, beforeTick = () => {}) {
    const nextMinute = (after) => (Math.floor(after / MINUTE_MS) + 1) * MINUTE_MS;
    const end = this.now + ms;
    let tickAt = nextMinute(this.now);
    for (;;) {
      await this.time.rest();
      if (tickAt < this.#downUntil) tickAt = nextMinute(this.#downUntil);
      // An alarm waits for the one before it to end.
      const isSet = this.alarmAt !== null && !this.#life.inAlarm;
      const alarmAt = isSet ? Math.max(this.alarmAt, this.#downUntil) : Infinity;
      if (!this.time.step(Math.min(alarmAt, tickAt, end))) continue;
      if (tickAt <= this.now) {
        tickAt = nextMinute(this.now);
        await beforeTick();
        if (this.#downUntil <= this.now) this.#deliver(this.#life, "tick");
      } else if (alarmAt <= this.now) {
        this.#fireAlarm(this.#life);
      } else return;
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
        wake: async () => loseWakeUp || core.wake(guild.id),
      },
      remember: (_key, read) => read(this.services.db),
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
    return this.#object.exit(() => useCase(createContext(services, caller, `request-${++this.#requests}`)));
  }

  #newLife(storage) {
    const life = { isOver: false, inAlarm: false, subrequests: 0, waiting: 0, senders: [] };
    life.core = new DispatcherCore(this.services, {
      read: () => structuredClone(storage.memory),
      write: (memory) => life.isOver || Object.assign(storage, { memory: structuredClone(memory) }),
      setAlarm: async (alarmAt) => life.isOver || Object.assign(storage, { alarmAt }),
      waitUntil() {},
    });
    return life;
  }

  async #fireAlarm(life) {
    this.alarmAt = null;
    life.inAlarm = true;
    await this.#deliver(life, "alarm");
    life.inAlarm = false;
  }

  /** An event tops up the subrequests of the whole object, and not of the work that it starts. */
  #deliver(life, event) {
    life.subrequests = 0;
    return this.#object.run(life, () => life.core[event]());
  }

  async #callSender(index, request) {
    const life = this.#object.getStore();
    if (life.isOver) return NEVER;
    life.senders[index] ??= { waiting: 0 };
    life.senders[index].subrequests = 0;
    const answer = await this.#object.run(life.senders[index], () =>
      exchange(this.services.discord, request),
    );
    return life.isOver ? NEVER : answer;
  }
}
