// The real Worker, in a world that tests control: they set its clock, fire its alarm, and count its requests.
import { AsyncLocalStorage } from "node:async_hooks";
import worker, { Dispatcher as RealDispatcher } from "../../src/index.ts";

const world = {
  now: 0,
  vars: {},
  timeoutMs: Number.POSITIVE_INFINITY,
  alarmAt: null,
  loseWakeUps: false,
  busy: 0,
};
const most = { subrequests: 0, waiting: 0, fromWorker: 0 };
const invocation = new AsyncLocalStorage();
const counted = (work, isWorker) => invocation.run({ subrequests: 0, waiting: 0, isWorker }, work);

Date.now = () => world.now;

const realTimeout = AbortSignal.timeout.bind(AbortSignal);
AbortSignal.timeout = (ms) => realTimeout(Math.min(ms, world.timeoutMs));

// Local workerd enforces neither the Free plan's 50 subrequests nor the 6 connections.
const realFetch = fetch;
globalThis.fetch = async (...args) => {
  const counts = invocation.getStore();
  most.subrequests = Math.max(most.subrequests, ++counts.subrequests);
  most.waiting = Math.max(most.waiting, ++counts.waiting);
  if (counts.isWorker) most.fromWorker = Math.max(most.fromWorker, counts.subrequests);
  return realFetch(...args).finally(() => counts.waiting--);
};

const withVars = ({ DISPATCHER, FILES }) => ({ DISPATCHER, FILES, ...world.vars });

export class Dispatcher extends RealDispatcher {
  constructor(state, env) {
    state.storage.setAlarm = async (at) => void Object.assign(world, { alarmAt: at });
    state.storage.deleteAlarm = () => state.storage.setAlarm(null);
    super(state, withVars(env));
  }

  tick() {
    return counted(() => super.tick());
  }

  runHeavyTask(...args) {
    // This object outlives a test, so it must not keep that test's settings.
    this.env = withVars(this.env);
    return counted(() => super.runHeavyTask(...args));
  }

  async wake() {
    if (!world.loseWakeUps) await super.wake();
  }

  fireAlarm() {
    world.alarmAt = null;
    return counted(() => this.alarm());
  }

  async crash(wipe) {
    if (wipe) await this.ctx.storage.deleteAll();
    await this.ctx.storage.sync();
    this.ctx.abort("crashed by a test");
  }
}

const dispatcher = (env) => env.DISPATCHER.getByName("dispatcher");

const controls = {
  set: (_env, change) => void Object.assign(world, change),
  tick: (env) => worker.scheduled({}, withVars(env)),
  alarm: (env) => dispatcher(env).fireAlarm(),
  crash: (env, wipe) =>
    dispatcher(env)
      .crash(wipe)
      .catch(() => {}),
  async idle() {
    while (world.busy > 0) await scheduler.wait(1);
  },
  takeCounts() {
    const counts = { ...most };
    Object.assign(most, { subrequests: 0, waiting: 0, fromWorker: 0 });
    return counts;
  },
  fileKeys: async (env) => (await env.FILES.list()).keys.map(({ name }) => name),
  deleteFiles: (env, keys) => Promise.all(keys.map((key) => env.FILES.delete(key))),
};

export default {
  async fetch(request, env, context) {
    const control = /^\/__control\/(\w+)$/.exec(new URL(request.url).pathname)?.[1];
    if (control) {
      const result = await controls[control](env, await request.json());
      return Response.json({ result, alarmAt: world.alarmAt });
    }
    const waitUntil = (work) => {
      world.busy++;
      context.waitUntil(work.finally(() => world.busy--));
    };
    return counted(() => worker.fetch(request, withVars(env), { waitUntil }), true);
  },
};
