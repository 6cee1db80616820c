import { connectDiscord } from "../../scripts/cli/discord.ts";
import { startWorkerd } from "../../scripts/stand-ins/workerd.ts";
import { START } from "../support/bot.ts";

/** One database, one Discord and one folder of Cloudflare's storage, under a Worker that can be replaced. */
export class Deployment {
  now = START;
  url;
  #errors = [];
  #alarmAt = null;
  #workerd;
  #storage;

  constructor(storage) {
    this.#storage = storage;
  }

  /** The alarm that the last Worker set stays set, as it does on Cloudflare. */
  async deploy({ build, commands }, discord, database) {
    await this.stop();
    this.#workerd = await startWorkerd(build, {
      compatibilityFlags: ["nodejs_als"],
      resourcePersistencePath: this.#storage,
      handleStructuredLogs: ({ level, message }) => level === "error" && this.#errors.push(message),
    });
    this.url = this.#workerd.url;
    const vars = {
      ...discord.settings,
      DATABASE_URL: database.url,
      NEON_FETCH_ENDPOINT: database.bridge.endpoint,
      ENCRYPTION_KEY: "5e".repeat(32),
    };
    await this.#control("set", { now: this.now, alarmAt: this.#alarmAt, vars });
    discord.interactionsUrl = `${this.url}/interactions`;
    await (await connectDiscord(vars)).overwriteCommands(undefined, commands);
  }

  /** Lets time pass, firing each alarm at its instant. With `asleep`, none fires. */
  async advance(ms, { asleep = false } = {}) {
    const end = this.now + ms;
    await this.#control("idle");
    for (let turns = 0; !asleep && this.#alarmAt !== null && this.#alarmAt <= end; turns++) {
      if (turns > 1000) throw new Error("The Dispatcher's alarm never rests.");
      await this.#setClock(Math.max(this.now, this.#alarmAt));
      await this.#control("alarm");
      await this.#control("idle");
    }
    await this.#setClock(end);
  }

  /** The errors logged since this was last asked. */
  takeErrors() {
    return this.#errors.splice(0);
  }

  async stop() {
    await this.#workerd?.stop();
  }

  #setClock(now) {
    this.now = now;
    return this.#control("set", { now });
  }

  async #control(name, argument = null) {
    const response = await fetch(`${this.url}/__control/${name}`, {
      method: "POST",
      body: JSON.stringify(argument),
    });
    if (!response.ok) throw new Error(await response.text());
    this.#alarmAt = (await response.json()).alarmAt;
  }
}
