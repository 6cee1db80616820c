import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Session } from "../../scripts/sandbox/session.ts";
import {
  ComponentType,
  InteractionType,
  OptionType,
  ResponseType,
} from "../../scripts/stand-ins/discord/protocol.ts";
import { createDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";
import { scratchFolder } from "./maintainer.ts";

const labelled = (component) => ({ type: ComponentType.label, label: "Field", component });
const button = { type: ComponentType.button, style: 1, label: "Write it", custom_id: "write" };
const RESPONSES = {
  [InteractionType.command]: {
    type: ResponseType.message,
    data: { content: "Hi", components: [{ type: ComponentType.row, components: [button] }] },
  },
  [InteractionType.component]: {
    type: ResponseType.modal,
    data: {
      custom_id: "form",
      title: "Form",
      components: [
        labelled({ type: ComponentType.textInput, style: 2, custom_id: "text" }),
        labelled({ type: ComponentType.channelSelect, custom_id: "channel" }),
        labelled({ type: ComponentType.fileUpload, custom_id: "files", required: false }),
      ],
    },
  },
  [InteractionType.modalSubmit]: { type: ResponseType.message, data: { content: "Done" } },
};

/** A session with a bot whose one command has a button, which opens a form. */
async function session(respond = ({ type }) => RESPONSES[type]) {
  const discord = createDiscord();
  const guild = discord.addGuild();
  const received = [];
  discord.interactionsUrl = async (request) => {
    received.push(await request.json());
    return Response.json(respond(received.at(-1)));
  };
  const options = [{ type: OptionType.attachment, name: "file", description: "A file" }];
  const command = { id: "1", application_id: "1", type: 1, name: "try", options };
  discord.state.commands.global = [command];
  return { guild, received, terminal: new Session(guild, new AbortController().signal) };
}

test("a button opens a form, which a mistake does not close, and an attached file goes with it once", async () => {
  const { guild, received, terminal } = await session();
  const poster = join(scratchFolder(), "my poster.png");
  writeFileSync(poster, "picture");
  for (const line of ["/try", "click write IT", `attach "${poster}"`]) await terminal.enter(line);
  await expect(terminal.enter("fill Hello")).rejects.toThrow("start with text:, channel: or files:");
  await terminal.enter("fill channel: #general text: Note: a\\nb text: c");
  await terminal.enter("/try");

  const [, , submitted, next] = received.map(({ data }) => data);
  expect(submitted.components.map(({ component }) => component)).toMatchObject([
    { value: "Note: a\nb text: c" },
    { values: [guild.channels.general] },
    { values: [expect.any(String)] },
  ]);
  expect(Object.values(submitted.resolved.attachments)).toMatchObject([
    { filename: "my_poster.png", title: "my poster", content_type: "image/png", size: 7 },
  ]);
  expect(next.resolved).toBeUndefined();
});

test("any select of a reply can be chosen in, by its number or by what it offers", async () => {
  const select = (custom_id, ...labels) => ({
    type: ComponentType.row,
    components: [
      {
        type: ComponentType.stringSelect,
        custom_id,
        options: labels.map((label) => ({ label, value: label })),
      },
    ],
  });
  const components = [select("date", "A", "B"), select("text", "A", "C")];
  const { received, terminal } = await session(() => ({ type: ResponseType.message, data: { components } }));
  for (const line of ["/try", "choose A", "choose 2: A", "choose C"]) await terminal.enter(line);
  expect(received.slice(1).map(({ data }) => `${data.custom_id} ${data.values}`)).toEqual([
    "date A",
    "text A",
    "text C",
  ]);
});

test("one member cannot press the buttons of another's reply", async () => {
  const { terminal } = await session();
  await terminal.enter("/try");
  await terminal.enter("as member");
  await expect(terminal.enter("click Write it")).rejects.toThrow("No reply has buttons");
});
