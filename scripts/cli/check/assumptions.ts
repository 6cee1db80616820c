// What Bellman assumes of Discord. Each gives what it found, or throws how Discord differs.
import type {
  RESTPatchAPIChannelMessageJSONBody,
  RESTPostAPIChannelMessageJSONBody,
  RESTPostAPIChannelMessagesThreadsJSONBody,
} from "discord-api-types/v10";
import * as v from "valibot";
import { DiscordRefusal, isNotFound } from "../discord.ts";
import { insist, NOTE, type Posted, read, TITLE, type Trial } from "./trial.ts";

const THREAD_EXISTS = 160_004;
/** One transparent pixel. */
const PICTURE = new File(
  [
    Buffer.from(
      "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII=",
      "base64",
    ),
  ],
  "pixel.png",
  { type: "image/png" },
);

/** The same request each time, nonce and all. Its embed shows one of its two files. */
export function postProbe(trial: Trial): Promise<Posted> {
  const payload: RESTPostAPIChannelMessageJSONBody = {
    content: trial.text("A direct post"),
    embeds: [{ title: TITLE, thumbnail: { url: `attachment://${PICTURE.name}` } }],
    allowed_mentions: { parse: [] },
    nonce: trial.mark,
    enforce_nonce: true,
  };
  const form = new FormData();
  form.set("payload_json", JSON.stringify(payload));
  form.set("files[0]", PICTURE);
  form.set("files[1]", NOTE);
  return trial.send("POST", "", form);
}

export async function tryNonce(trial: Trial, probe: Posted): Promise<string> {
  const again = await postProbe(trial);
  insist(again.id === probe.id, "The same nonce made a second post, so a retry could double one.");
  return "The same request again made no second post.";
}

/** This is how a post whose answer was lost is recognised. */
export async function tryHistory(trial: Trial, probe: Posted): Promise<string> {
  const listed = (await trial.history(BigInt(probe.id) - 1n)).find(({ id }) => id === probe.id);
  insist(listed, "The post is not in it.");
  insist(listed.author.id === trial.app.id, "The post's author is not the application.");
  insist(listed.content === trial.text("A direct post"), "The post's text came back changed.");
  insist(listed.embeds[0]?.title === TITLE, "The post's embed came back changed.");
  const files = listed.attachments.map(({ filename }) => filename).join(", ");
  insist(files === NOTE.name, `It lists the files [${files}], where only ${NOTE.name} is outside the embed.`);
  return "It has the post as sent, less the file that its embed shows.";
}

export async function tryEdit(trial: Trial, probe: Posted): Promise<string> {
  const content = trial.text(`A post that <@${trial.app.id}> has edited`);
  const body: RESTPatchAPIChannelMessageJSONBody = { content, allowed_mentions: { parse: [] } };
  await trial.call("PATCH", `/${probe.id}`, body);
  const edited = await trial.message(probe.id);
  insist(edited.content === content, "The text did not change.");
  insist(edited.mentions.length === 0, "The edit mentioned someone, though it allowed no mentions.");
  insist(edited.embeds.length > 0 && edited.attachments.length > 0, "The edit lost the embed or the file.");
  return "The text changed, the rest stayed, and nobody was mentioned.";
}

export async function tryPin(trial: Trial, probe: Posted): Promise<string> {
  await trial.call("PUT", `/pins/${probe.id}`);
  insist((await trial.message(probe.id)).pinned, "Discord took the request, but the post is not pinned.");
  await trial.call("DELETE", `/pins/${probe.id}`);
  insist(!(await trial.message(probe.id)).pinned, "Discord took the request, but the post is still pinned.");
  return "The post was pinned, and unpinned.";
}

export async function tryThread(trial: Trial, probe: Posted): Promise<string> {
  const removeLater = (id: string): void =>
    void trial.leftovers.push({
      what: `The thread ${id}`,
      remove: () => trial.app.call("DELETE", `/channels/${id}`),
    });
  async function start(): Promise<string> {
    const body: RESTPostAPIChannelMessagesThreadsJSONBody = { name: TITLE };
    const { id } = read(v.object({ id: v.string() }), await trial.call("POST", `/${probe.id}/threads`, body));
    if (id !== probe.id) removeLater(id);
    return id;
  }
  removeLater(probe.id);
  insist((await start()) === probe.id, "The thread has not the id of its post.");
  const second = await start().catch((error: unknown) => error);
  const isRefused = second instanceof DiscordRefusal && second.code === THREAD_EXISTS;
  insist(isRefused, `A second request was not refused with ${THREAD_EXISTS}, so a retry could go wrong.`);
  return "The post got a thread, and only one.";
}

export async function tryDelete(trial: Trial, probe: Posted): Promise<string> {
  await trial.call("DELETE", `/${probe.id}`);
  try {
    await trial.message(probe.id);
  } catch (error) {
    if (isNotFound(error)) return "The post is gone.";
    throw error;
  }
  throw new Error("Discord took the request, but the post is still there.");
}
