// The real Worker, in a world that tests control: they set its clock, fire its alarm, and count its requests.
import { AsyncLocalStorage } from "node:async_hooks";
import worker, {
  Dispatcher as RealDispatcher,
  GuildObject as RealGuildObject,
  Sender as RealSender,
} from "../../src/index.ts";

const world = {
  now: 0,
  vars: {},
  timeoutMs: Number.POSITIVE_INFINITY,
  alarmAt: null,
  loseWakeUps: false,
  busy: 0,
  /** Servers' objects and Senders are named after this too, so that a new one leaves the old objects behind. */
  epoch: 0,
  locations: {},
};
const most = { subrequests: 0, waiting: 0, fromWorker: 0, healthLooks: 0 };
const invocation = new AsyncLocalStorage();
const counted = (work, isWorker, object) =>
  invocation.run({ subrequests: 0, waiting: 0, isWorker, object }, work);

Date.now = () => world.now;

const realTimeout = AbortSignal.timeout.bind(AbortSignal);
AbortSignal.timeout = (ms) => realTimeout(Math.min(ms, world.timeoutMs));

// Local workerd enforces neither the Free plan's 50 subrequests nor the 6 connections.
const realFetch = fetch;
globalThis.fetch = async (...args) => {
  const counts = invocation.getStore();
  most.subrequests = Math.max(most.subrequests, ++counts.subrequests);
  if (counts.object) most.subrequests = Math.max(most.subrequests, ++counts.object.sinceEvent);
  most.waiting = Math.max(most.waiting, ++counts.waiting);
  if (counts.isWorker) most.fromWorker = Math.max(most.fromWorker, counts.subrequests);
  return realFetch(...args).finally(() => counts.waiting--);
};

/** Notes where each object was asked to be. */
function watched(binding, namespace, prefix = () => "") {
  return {
    get: (id) => namespace.get(id),
    getByName(name, options) {
      world.locations[binding] = options?.locationHint;
      return namespace.getByName(prefix() + name, options);
    },
  };
}

const withVars = ({ DISPATCHER, GUILDS, SENDERS, ...bindings }) => ({
  ...bindings,
  DISPATCHER: watched("DISPATCHER", DISPATCHER),
  GUILDS: watched("GUILDS", GUILDS, () => `${world.epoch}:`),
  SENDERS: watched("SENDERS", SENDERS, () => `${world.epoch}:`),
  ...world.vars,
});
/** The Worker caches by its `env`, which lasts until a test next acts on the world. */
let workerEnv = null;

function whileBusy(work) {
  world.busy++;
  return work.finally(() => world.busy--);
}

/** All that runs in one shares a budget of subrequests, which each event tops up. */
export class GuildObject extends RealGuildObject {
  #budget = { sinceEvent: 0 };

  constructor(state, env) {
    const waitUntil = state.waitUntil.bind(state);
    state.waitUntil = (work) => waitUntil(whileBusy(work));
    super(state, withVars(env));
  }

  interaction(...args) {
    return this.#event(() => super.interaction(...args));
  }

  api(...args) {
    return this.#event(() => super.api(...args));
  }

  guildOfToken(...args) {
    return this.#event(() => super.guildOfToken(...args));
  }

  topUp() {
    return this.#event(() => super.topUp());
  }

  #event(work) {
    this.#budget.sinceEvent = 0;
    return counted(work, false, this.#budget);
  }
}

/** Counts the subrequests since an object's last event, and the connections of all that runs in it. */
function event(counts, work) {
  counts.subrequests = 0;
  return invocation.run(counts, work);
}

export class Sender extends RealSender {
  #counts = { waiting: 0 };

  constructor(state, env) {
    super(state, withVars(env));
  }

  carry(request) {
    return event(this.#counts, () => super.carry(request));
  }
}

export class Dispatcher extends RealDispatcher {
  #counts = { waiting: 0 };
  #jobs = [];

  constructor(state, env) {
    state.storage.setAlarm = async (at) => void Object.assign(world, { alarmAt: at });
    state.storage.deleteAlarm = () => state.storage.setAlarm(null);
    super(state, withVars(env));
    state.waitUntil = (job) => this.#jobs.push(job);
  }

  /** A test goes on when the jobs that the turn started are over too. */
  async #turn(work) {
    await event(this.#counts, work);
    await Promise.all(this.#jobs.splice(0));
  }

  tick() {
    return this.#turn(() => super.tick());
  }

  health() {
    most.healthLooks++;
    return event(this.#counts, () => super.health());
  }

  async wake(guildId) {
    if (!world.loseWakeUps) await super.wake(guildId);
  }

  fireAlarm() {
    world.alarmAt = null;
    return this.#turn(() => this.alarm());
  }

  async crash(wipe) {
    if (wipe) await this.ctx.storage.deleteAll();
    await this.ctx.storage.sync();
    this.ctx.abort("crashed by a test");
  }
}

const dispatcher = (env) => env.DISPATCHER.getByName("dispatcher");

const controls = {
  set: (_env, change) => void Object.assign(world, change, change.vars && { epoch: world.epoch + 1 }),
  tick: (env) => worker.scheduled({}, withVars(env)),
  alarm: (env) => dispatcher(env).fireAlarm(),
  crash: (env, wipe) =>
    dispatcher(env)
      .crash(wipe)
      .catch(() => {}),
  async idle() {
    while (world.busy > 0) await scheduler.wait(1);
  },
  /** Several controls in one request, since a long test makes thousands. It gives the last one's result. */
  async all(env, steps) {
    let result: unknown;
    for (const [name, argument] of steps) result = await controls[name](env, argument);
    workerEnv = null;
    return result;
  },
  async wipe(env) {
    await controls.crash(env, true);
    await controls.deleteFiles(env, await controls.fileKeys(env));
  },
  takeCounts() {
    const counts = { ...most };
    Object.assign(most, { subrequests: 0, waiting: 0, fromWorker: 0, healthLooks: 0 });
    return counts;
  },
  locations: () => world.locations,
  fileKeys: async (env) => (await env.FILES.list()).keys.map(({ name }) => name),
  deleteFiles: (env, keys) => Promise.all(keys.map((key) => env.FILES.delete(key))),
};

export default {
  async fetch(request, env, context) {
    const control = /^\/__control\/(\w+)$/.exec(new URL(request.url).pathname)?.[1];
    if (control) {
      workerEnv = null;
      const result = await controls[control](env, await request.json());
      return Response.json({ result, alarmAt: world.alarmAt });
    }
    const waitUntil = (work) => context.waitUntil(whileBusy(work));
    workerEnv ??= withVars(env);
    return counted(() => worker.fetch(request, workerEnv, { waitUntil }), true);
  },
};
