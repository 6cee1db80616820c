import * as v from "valibot";
import { Refusal } from "../../../src/base/refusal.ts";
import type { Client } from "../../stand-ins/discord/client.ts";
import type { Answer } from "../../stand-ins/discord/client-inputs.ts";
import type { Reply } from "../../stand-ins/discord/exchange.ts";
import type { GuildHandle } from "../../stand-ins/discord/guild.ts";
import { addSampleMonth } from "./sample.ts";
import type { Screens } from "./screens.ts";
import { ActionSchema, type Outcome } from "./wire.ts";

/** Does in a member's app what they did on the page. */
export class Actions {
  readonly #guild: GuildHandle;
  readonly #screens: Screens;
  readonly #forms = new Map<string, Reply>();

  constructor(guild: GuildHandle, screens: Screens) {
    this.#guild = guild;
    this.#screens = screens;
  }

  /** The body's first part is the action. Each later one is a file, under the name of its input. */
  async perform(client: Client, body: FormData): Promise<Outcome> {
    const [[, json] = [], ...parts] = body;
    const action = v.parse(v.pipe(v.string(), v.parseJson(), ActionSchema), json);
    const uploads = v.parse(v.array(v.tuple([v.string(), v.file()])), parts);
    const files = uploads.map(([, file]) => file);

    switch (action.kind) {
      case "run":
        return this.#answered(await client.in(action.channelId).run(action.line, { files }));
      case "autocomplete":
        return { choices: await client.in(action.channelId).autocomplete(action.line) };
      case "say":
        await this.#guild.postAs(client.id, action.channelId, action.line, files);
        return {};
      case "sample":
        await this.#screens.unseen(() => addSampleMonth(this.#guild));
        return {};
      case "submit":
        return this.#submit(client, action.formId, action.answers, uploads);
    }

    const message = this.#screens.message(client, action.messageId);
    switch (action.kind) {
      case "click":
        return this.#answered(await client.click(message, action.customId));
      case "choose":
        return this.#answered(await client.choose(message, action.values, action.customId));
      case "menu":
        return this.#answered(await client.runOnMessage(action.name, message));
      case "dismiss":
        this.#screens.dismiss(message);
        return {};
    }
  }

  #answered(reply: Reply): Outcome {
    if (!reply.modal) return {};
    this.#forms.set(reply.interaction.id, reply);
    return { form: { id: reply.interaction.id, modal: reply.modal } };
  }

  async #submit(
    client: Client,
    formId: string,
    typed: Record<string, string[]>,
    uploads: [string, File][],
  ): Promise<Outcome> {
    const form = this.#forms.get(formId);
    if (!form) throw new Refusal("This form is no longer open. Copy what you typed, and open it again.");
    const answers: Record<string, Answer> = { ...typed };
    for (const [name, file] of uploads) answers[name] = [answers[name] ?? [], file].flat();
    await client.submit(form, answers);
    this.#forms.delete(formId);
    return {};
  }
}
