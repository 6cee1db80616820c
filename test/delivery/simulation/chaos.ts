import { HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";

import { LEASE_MS } from "../../../src/delivery/outlet.ts";

/** Mulberry32: small, and the same on every machine. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), 1 | state);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

const html = (status, headers) => new Response("<html>Sorry</html>", { status, headers });
const json = (status, body) => Response.json(body, { status });
const reset = () => Promise.reject(new TypeError("fetch failed"));

const TIMEOUT_MS = 10 * SECOND_MS;
/** The longest backoff, a lease and a tick: by then a fault that hit everyone has worn off. */
const RECOVERY_MS = 7 * MINUTE_MS;
/** A lease and a tick. */
const BRIEF_RECOVERY_MS = 2 * MINUTE_MS;

/** Makes things go wrong at random. Each fault is a chance, a name to count it under, and what it does. */
export class Chaos {
  counts = {};
  /** When something was wrong for everyone, and when a request was hanging. */
  disturbances = [];
  hangs = [];
  #spells = { discord: 0, postgres: 0, token: 0, blocked: 0 };
  /** By channel: how long its answers take, and until when. */
  #sick = new Map();
  /** The times that a restore has undone. */
  undone = [];
  #searchEndsAt = 0;
  /** An off spell or a restore that is under way. It is called each minute, and is true once it is over. */
  #goOn;

  constructor(rig, random, workload) {
    this.rig = rig;
    this.random = random;
    this.workload = workload;
    rig.meddle = async (service, send, request) => {
      if (service === "postgres") return this.#postgres(send);
      // In steps of 50 ms, so that many answers come at the same instant too.
      await rig.time.sleep(50 * this.#upTo(3));
      return this.#discord(send, request);
    };
  }

  async stop() {
    while (this.#goOn) await this.rig.runFor(MINUTE_MS, () => this.#takeStep());
    this.rig.meddle = (_service, send) => send();
  }

  async #takeStep() {
    if (!this.#goOn) return;
    this.#disturb(RECOVERY_MS);
    if (await this.#goOn()) this.#goOn = undefined;
  }

  async #switchOff() {
    this.#disturb();
    const [switchOn, until] = [await this.workload.switchOff(), this.rig.now + this.#upTo(15 * MINUTE_MS)];
    this.#goOn = () => this.rig.now >= until && switchOn();
  }

  /** A Dispatcher that loses its memory meanwhile cannot notice it, so that is not mixed in. */
  async #restore() {
    const { rig, workload } = this;
    this.#disturb();
    const span = { from: rig.now, to: rig.now + this.#upTo(12 * MINUTE_MS) };
    workload.isFrozen = true;
    let restore = await rig.database.snapshot();
    let seen = 0;
    this.#goOn = async () => {
      if (rig.now < span.to) return false;
      if (restore) {
        await restore();
        [restore, seen] = [undefined, rig.memory?.beat ?? 0];
        this.undone.push({ ...span, to: rig.now });
      }
      workload.isFrozen = !(rig.memory?.beat > seen);
      return !workload.isFrozen;
    };
  }

  async eachMinute() {
    const { rig, workload } = this;
    await this.#takeStep();
    const spell = (name, mostMs) => () => {
      const ms = this.#upTo(mostMs);
      this.#spells[name] = rig.now + ms;
      this.#disturb(ms + (name === "blocked" ? ms : 0) + RECOVERY_MS);
    };
    if (this.#isCalm) return this.#hangChannels();
    const briefly = (fault) => () => this.#disturb() ?? fault();
    return this.#pick([
      [0.01, "Discord outage", spell("discord", 15 * MINUTE_MS)],
      [0.01, "database outage", spell("postgres", 10 * MINUTE_MS)],
      [0.005, "401", spell("token", 10 * MINUTE_MS)],
      [0.005, "address blocked", spell("blocked", 5 * MINUTE_MS)],
      [0.005, "hours of downtime", () => this.#crash({ wipe: false, downMs: this.#upTo(8 * HOUR_MS) })],
      [0.03, "wiped storage", () => this.#crash({ wipe: true })],
      [0.03, "lost alarm", briefly(() => Object.assign(rig, { alarmAt: null }))],
      [this.#goOn ? 0 : 0.02, "off and on", () => this.#switchOff()],
      [this.#goOn || rig.downMs ? 0 : 0.02, "restore", () => this.#restore()],
      [0.08, "change to many", () => workload.changeMany()],
      [workload.isFrozen ? 0 : 0.1, "two drains at once", briefly(() => rig.raceRival())],
      [0.05, "lost wake-up", () => workload.addOnce({ loseWakeUp: true })],
      [workload.isFrozen ? 0 : 0.005, "channel deleted", () => workload.deleteChannel()],
      [0.05, "channels hang", () => this.#hangChannels()],
      [0.05, "channels are slow", () => this.#sicken(() => this.#upTo(9) * SECOND_MS)],
      [0.3, "change while due", () => workload.change()],
    ])?.();
  }

  #discord(send, request) {
    const { rig, workload } = this;
    if (rig.now < this.#spells.discord) return html(503);
    if (rig.now < this.#spells.blocked) return json(429, { code: 0 });
    if (rig.now < this.#spells.token && request.headers.has("authorization")) return json(401, { code: 0 });
    const [, channelId] = /\/channels\/(\d+)/.exec(request.url) ?? [];
    const isHealthy = workload.healthyChannelIds.includes(channelId);
    // A search asks about the server too. A fault there would be that channel's own, and make it back off.
    if (isHealthy && request.method === "GET") this.#searchEndsAt = rig.now + LEASE_MS;
    if (isHealthy || (!channelId && request.method === "GET" && rig.now < this.#searchEndsAt)) return send();
    const sick = this.#sick.get(channelId);
    if (rig.now < sick?.until) return this.#answerAfter(sick.delayMs, send);

    if (this.#isCalm) return send();

    const then = (answer) => () => send().then(answer);
    const wait = () => this.#upTo(20 * SECOND_MS) / SECOND_MS;
    const isPost = request.method === "POST";
    const fault = this.#pick([
      [0.02, "5xx", () => html(502)],
      [0.02, "lost reply", then(this.random() < 0.5 ? reset : () => html(504))],
      [0.004, "hang", () => this.#answerAfter(TIMEOUT_MS, send)],
      [0.01, "bucket 429", () => json(429, { retry_after: wait() })],
      [0.002, "global 429", () => this.#disturb() ?? html(429, { "retry-after": `${Math.ceil(wait())}` })],
      [isPost ? 0.005 : 0, "permission missing", () => json(403, { code: 50013 })],
      [isPost ? 0.005 : 0, "message refused", () => json(400, { code: 200000 })],
      [0.004, "crash", this.random() < 0.5 ? () => this.#crash() : then(() => this.#crash())],
      [0.01, "change in flight", () => rig.time.during(workload.change()).then(send)],
    ]);
    return (fault ?? send)();
  }

  #postgres(send) {
    const { rig, workload } = this;
    if (rig.now < this.#spells.postgres) return html(503);
    if (this.#isCalm) return send();
    const fail = () => this.#disturb() ?? html(503);
    const beside = (act) => () => Promise.all([send(), rig.time.during(act())]).then(([answer]) => answer);
    const fault = this.#pick([
      [0.005, "failed query", fail],
      [0.005, "lost commit reply", () => send().then(fail)],
      [0.0025, "crash", () => send().then(() => this.#crash())],
      [0.01, "change in flight", beside(() => workload.change())],
      [rig.now % MINUTE_MS === 0 ? 0.1 : 0, "plan as it falls due", beside(() => workload.plan())],
    ]);
    return (fault ?? send)();
  }

  /** For the first five minutes of every two hours only channels fail, so that lateness can always be judged. */
  get #isCalm() {
    return this.rig.now % (2 * HOUR_MS) < 5 * MINUTE_MS;
  }

  #hangChannels() {
    this.#sicken(() => TIMEOUT_MS);
    return this.workload.addHealthyBehindOthers();
  }

  /** More channels than the Dispatcher has connections, as often as not. */
  #sicken(delayMs) {
    const until = this.rig.now + this.#upTo(10 * MINUTE_MS);
    const share = this.random();
    for (const channelId of this.workload.channelIds) {
      if (this.random() < share) this.#sick.set(channelId, { delayMs: delayMs(), until });
    }
  }

  /** Discord acts on it at any moment of the wait or, if it times out, perhaps not at all. */
  async #answerAfter(ms, send) {
    const { time, now } = this.rig;
    const timesOut = ms >= TIMEOUT_MS;
    if (timesOut) this.hangs.push({ from: now, to: now + ms });
    const acts = !timesOut || this.random() < 0.5;
    const [answer] = await Promise.all([acts && time.sleep(this.#upTo(ms)).then(send), time.sleep(ms)]);
    return timesOut ? reset() : answer;
  }

  /** The Dispatcher comes back at once or, now and then, long after any nonce has been forgotten. */
  #crash({ wipe = this.random() < 0.2, downMs = this.random() < 0.2 ? this.#upTo(30 * MINUTE_MS) : 0 } = {}) {
    this.#disturb(downMs + BRIEF_RECOVERY_MS);
    this.rig.restart({ wipe: wipe && !this.workload.isFrozen, downMs });
  }

  #disturb(ms = BRIEF_RECOVERY_MS) {
    this.disturbances.push({ from: this.rig.now, to: this.rig.now + ms });
  }

  #upTo(most) {
    return Math.ceil(this.random() * most);
  }

  #pick(faults) {
    let roll = this.random();
    for (const [chance, name, fault] of faults) {
      roll -= chance;
      if (roll >= 0) continue;
      this.counts[name] = (this.counts[name] ?? 0) + 1;
      return fault;
    }
  }
}
