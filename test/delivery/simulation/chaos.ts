import { HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";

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

/** Makes things go wrong at random. Each fault is a chance, a name to count it under, and what it does. */
export class Chaos {
  counts = {};
  #spells = { discord: 0, postgres: 0, token: 0 };

  constructor(rig, random, workload) {
    this.rig = rig;
    this.random = random;
    this.workload = workload;
    rig.meddle = async (service, send, request) =>
      service === "discord" ? this.#discord(send, request) : this.#postgres(send);
  }

  stop() {
    this.rig.meddle = (_service, send) => send();
  }

  eachMinute() {
    const { rig, workload } = this;
    const spell = (name, mostMs) => () =>
      Object.assign(this.#spells, { [name]: rig.now + this.#upTo(mostMs) });
    return this.#pick([
      [0.01, "Discord outage", spell("discord", 15 * MINUTE_MS)],
      [0.01, "database outage", spell("postgres", 10 * MINUTE_MS)],
      [0.005, "401", spell("token", 10 * MINUTE_MS)],
      [0.005, "hours of downtime", () => this.#pass(this.#upTo(8 * HOUR_MS))],
      [0.03, "wiped storage", () => this.#crash({ wipe: true })],
      [0.03, "lost alarm", () => Object.assign(rig, { alarmAt: null })],
      [0.1, "two drains at once", () => rig.raceRival()],
      [0.05, "lost wake-up", () => workload.addOnce({ loseWakeUp: true })],
      [0.005, "channel deleted", () => workload.deleteChannel()],
      [0.3, "change while due", () => workload.change()],
    ])?.();
  }

  #discord(send, request) {
    const { rig } = this;
    if (rig.now < this.#spells.discord) return html(503);
    if (rig.now < this.#spells.token && request.headers.has("authorization")) return json(401, { code: 0 });
    const then = (answer) => () => send().then(answer);
    const timeOut = () => this.#pass(10 * SECOND_MS) ?? reset();
    const wait = () => this.#upTo(20 * SECOND_MS) / SECOND_MS;
    const isPost = request.method === "POST";
    const fault = this.#pick([
      [0.02, "5xx", () => html(502)],
      [0.02, "lost reply", then(this.random() < 0.5 ? reset : () => html(504))],
      [0.004, "hang", this.random() < 0.5 ? timeOut : then(timeOut)],
      [0.01, "bucket 429", () => json(429, { retry_after: wait() })],
      [0.002, "global 429", () => html(429, { "retry-after": String(Math.ceil(wait())) })],
      [isPost ? 0.005 : 0, "permission missing", () => json(403, { code: 50013 })],
      [isPost ? 0.005 : 0, "message refused", () => json(400, { code: 200000 })],
      [0.004, "crash", this.random() < 0.5 ? () => this.#crash() : then(() => this.#crash())],
      [0.01, "change in flight", () => this.workload.change().then(send)],
    ]);
    return (fault ?? send)();
  }

  #postgres(send) {
    if (this.rig.now < this.#spells.postgres) return html(503);
    const fault = this.#pick([
      [0.01, "failed query", () => html(503)],
      [0.01, "lost commit reply", () => send().then(() => html(503))],
      [0.005, "crash", () => send().then(() => this.#crash())],
      [
        0.02,
        "change in flight",
        () => Promise.all([send(), this.workload.change()]).then(([answer]) => answer),
      ],
    ]);
    return (fault ?? send)();
  }

  /** The Dispatcher comes back in seconds or, now and then, long after any nonce has been forgotten. */
  #crash({ wipe = this.random() < 0.2 } = {}) {
    this.rig.restart({ wipe, downMs: this.random() < 0.2 ? this.#upTo(30 * MINUTE_MS) : 0 });
  }

  #pass(ms) {
    this.rig.now += ms;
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
