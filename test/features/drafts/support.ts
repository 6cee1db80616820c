import { expect } from "vitest";
import { prefilled } from "../../../scripts/stand-ins/discord/client-inputs.ts";
import { leaves } from "../../../scripts/stand-ins/discord/protocol.ts";

export const file = (name, content = name) => new File([content], name);

/** What each input of a form is filled with. */
export const filledIn = ({ modal }) =>
  Object.fromEntries(leaves(modal.components).map((input) => [input.custom_id, prefilled(input).join(" ")]));

/** Someone at the editor. `reply` is what they see now. */
export class Author {
  constructor(client, reply) {
    this.client = client;
    this.reply = reply;
  }

  get text() {
    return this.reply.text;
  }

  open(button) {
    return this.client.click(this.reply, button);
  }

  async click(button) {
    this.reply = await this.open(button);
    return this.text;
  }

  async fill(button, answers) {
    this.reply = await this.client.submit(await this.open(button), answers);
    return this.text;
  }

  async schedule() {
    expect(await this.click("Schedule")).toMatch(/^✅ \*\*#\d+\*\* is scheduled/);
    return Number(/#(\d+)/.exec(this.text)[1]);
  }
}

export async function compose(client, answers = {}) {
  const form = await client.run("/announce compose");
  return new Author(
    client,
    await client.submit(form, { when: "in 5m", channel: "#general", message: "Hello", ...answers }),
  );
}

export async function openEditor(client, id) {
  return new Author(
    client,
    await client.click(await client.run("/announce show", { id }), "Embeds, files, options"),
  );
}
