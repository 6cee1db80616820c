import { DurableObject } from "cloudflare:workers";
import { sleep } from "../base/timers.ts";
import { readPublicKey } from "../config.ts";
import { connectDatabase } from "../db/client.ts";
import type { LastIds } from "../db/timeline.ts";
import { DispatcherCore } from "../delivery/dispatcher.ts";
import type { Health } from "../delivery/health.ts";
import { configOf, type Env, sender } from "./env.ts";

/** The one object that decides what is posted, and when. */
export class Dispatcher extends DurableObject<Env> {
  readonly #core: DispatcherCore;

  constructor(state: DurableObjectState, env: Env) {
    super(state, env);
    const { storage } = state;
    const { policy, discord, database } = configOf(env);
    const clock = { now: () => Date.now(), sleep };
    this.#core = new DispatcherCore(
      {
        policy,
        discord,
        db: connectDatabase(database),
        sender: (index) => (request) => sender(env, index).carry(request),
        files: env.FILES,
        clock,
        random: Math.random,
      },
      {
        read: () => storage.kv.get("memory"),
        write: (memory) => storage.kv.put("memory", memory),
        setAlarm: (at) => (at === null ? storage.deleteAlarm() : storage.setAlarm(at)),
        waitUntil: (work) => state.waitUntil(work),
      },
    );
  }

  tick(): Promise<void> {
    return this.#core.tick();
  }

  override alarm(): Promise<void> {
    return this.#core.alarm();
  }

  expectWrite(): LastIds {
    return this.#core.expectWrite();
  }

  wake(guildId: string): Promise<void> {
    return this.#core.wake(guildId);
  }

  look(guildId: string): ReturnType<DispatcherCore["look"]> {
    return this.#core.look(guildId);
  }

  makeRoom(): void {
    this.#core.makeRoom();
  }

  health(): Promise<Health> {
    return this.#core.health(readPublicKey(this.env));
  }
}
