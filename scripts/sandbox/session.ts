import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { getMimeType } from "hono/utils/mime";
import { MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { listed } from "../../src/base/text.ts";
import type { Client } from "../stand-ins/discord/client.ts";
import type { Reply } from "../stand-ins/discord/exchange.ts";
import type { GuildHandle } from "../stand-ins/discord/guild.ts";
import { namedValues } from "../stand-ins/discord/named-values.ts";
import { byId, isSelect, leaves } from "../stand-ins/discord/protocol.ts";
import type { Message } from "../stand-ins/discord/state.ts";
import { formAnswers, picksIn } from "./form.ts";
import { help } from "./help.ts";

export const MEMBERS = ["admin", "moderator", "member"] as const;

/** A reply of the bot's, or a word from the sandbox itself. */
export type Outcome = Reply | string | undefined;

/** One person at the terminal: who they are, and what is on their screen. */
export class Session {
  member: (typeof MEMBERS)[number] = "admin";
  readonly #guild: GuildHandle;
  readonly #signal: AbortSignal;
  #controls: Reply | undefined;
  #form: Reply | undefined;
  #said: Message | undefined;
  #files: File[] = [];

  constructor(guild: GuildHandle, signal: AbortSignal) {
    this.#guild = guild;
    this.#signal = signal;
  }

  get #client(): Client {
    return this.#guild[this.member];
  }

  /** Does what a typed line says. A mistake throws, and keeps the form and the attached files. */
  async enter(line: string): Promise<Outcome> {
    if (line.startsWith("/")) return this.#sent(await this.#client.run(line, { files: this.#files }));
    const [word = ""] = line.split(/\s/, 1);
    const rest = line.slice(word.length).trim();
    switch (word.toLowerCase()) {
      case "as":
        return this.#become(rest.toLowerCase());
      case "click":
        return this.#click(rest.replace(/^\[(.*)\]$/, "$1"));
      case "choose":
        return this.#choose(rest);
      case "fill":
        return this.#fill(rest);
      case "attach":
        return this.#attach(rest.replace(/^(["'])(.*)\1$/, "$2"));
      case "suggest":
        return this.#suggest(rest);
      case "say":
        return this.#say(rest);
      case "menu":
        return this.#menu(rest);
      case "webhook":
        return this.#guild.addWebhook(this.#guild.channels.general).url;
      case "wait":
        return this.#wait(rest);
      case "help":
        return help(this.#client.commands(), rest);
      default:
        throw new Error(`"${word}" means nothing here. Commands start with /, and "help" lists the rest.`);
    }
  }

  #shown(reply: Reply): Reply {
    if (reply.modal) this.#form = reply;
    if (reply.components.length > 0) this.#controls = reply;
    else if (reply.message?.id === this.#controls?.message?.id) this.#controls = undefined;
    return reply;
  }

  #sent(reply: Reply): Reply {
    this.#files = [];
    this.#form = undefined;
    return this.#shown(reply);
  }

  #withControls(): Reply {
    if (!this.#controls) throw new Error("No reply has buttons or a select.");
    return this.#controls;
  }

  #become(name: string): string {
    const member = MEMBERS.find((each) => each === name.replace(/^@/, ""));
    if (!member) throw new Error(`You can be ${listed(MEMBERS, "or")}.`);
    this.member = member;
    // Replies are ephemeral: another member never saw them.
    this.#controls = undefined;
    this.#form = undefined;
    return `You are now ${member}.`;
  }

  async #click(typed: string): Promise<Reply> {
    const reply = this.#withControls();
    const label = reply.buttons.find((each) => each.toLowerCase() === typed.toLowerCase());
    return this.#shown(await this.#client.click(reply, label ?? typed));
  }

  /** `choose Daily`, or where a reply has several selects, `choose 2: Daily` for the second. */
  async #choose(typed: string): Promise<Reply> {
    const reply = this.#withControls();
    const selects = leaves(reply.components).filter(isSelect);
    const { stray, values } = namedValues(
      typed,
      selects.map((_, index) => String(index + 1)),
    );
    const numbered = stray ? undefined : values[0];
    const answer = numbered ? typed.slice(numbered.valueStart).trim() : typed;
    const select = numbered
      ? selects[Number(numbered.name) - 1]
      : (selects.find(({ options }) => options?.some(({ label }) => label === answer)) ?? selects[0]);
    const picks = select ? picksIn(answer, select) : answer;
    return this.#shown(await this.#client.choose(reply, picks, select?.custom_id));
  }

  async #menu(typed: string): Promise<Reply> {
    const latest = [...this.#guild.posts(), ...(this.#said ? [this.#said] : [])].sort(byId).at(-1);
    if (!latest) throw new Error("A menu needs a message. Write one first: say Hello");
    const command = this.#client.commands().find(({ name }) => name.toLowerCase() === typed.toLowerCase());
    return this.#shown(await this.#client.runOnMessage(command?.name ?? typed, latest));
  }

  async #fill(text: string): Promise<Reply> {
    if (!this.#form?.modal) throw new Error("No form is open.");
    return this.#sent(
      await this.#client.submit(this.#form, formAnswers(this.#form.modal, text, this.#files)),
    );
  }

  async #attach(path: string): Promise<string> {
    if (!path) {
      this.#files = [];
      return "Nothing is attached now.";
    }
    const bytes = await readFile(resolve(path.replace(/^~(?=[\\/])/, homedir()))).catch(() => {
      throw new Error(`There is no file to read at "${path}".`);
    });
    this.#files.push(new File([bytes], basename(path), { type: getMimeType(path) ?? "" }));
    return `${listed(this.#files.map(({ name }) => name))} will go with your next command or form.`;
  }

  async #suggest(line: string): Promise<string> {
    const choices = await this.#client.autocomplete(line);
    return choices.map(({ name, value }) => `${value}\t${name}`).join("\n") || "No suggestions.";
  }

  async #say(text: string): Promise<string> {
    const { general } = this.#guild.channels;
    this.#said = await this.#guild.postAs(
      this.#client.id,
      general,
      text.replaceAll("\\n", "\n"),
      this.#files,
    );
    this.#files = [];
    return "Said in #general.";
  }

  async #wait(duration: string): Promise<undefined> {
    const [, count, unit] = /^(\d{1,4})\s*([sm]?)$/.exec(duration.toLowerCase()) ?? [];
    if (!count) throw new Error("Say how long, such as: wait 30s, or wait 2m");
    return sleep(Number(count) * (unit === "m" ? MINUTE_MS : SECOND_MS), undefined, { signal: this.#signal });
  }
}
