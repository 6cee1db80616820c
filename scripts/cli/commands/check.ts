import * as v from "valibot";
import { ChannelType, channelSchema } from "../../../src/discord/channels.ts";
import { can, permissionBits, permissionsOf } from "../../../src/discord/permissions.ts";
import { madeAt } from "../../../src/discord/snowflake.ts";
import { messageOf } from "../../base/errors.ts";
import { VERSION } from "../../base/project.ts";
import {
  postProbe,
  tryDelete,
  tryEdit,
  tryHistory,
  tryNonce,
  tryPin,
  tryThread,
} from "../check/assumptions.ts";
import { cleanUp } from "../check/clean-up.ts";
import { tryScheduledPost, type Waiting } from "../check/scheduled-post.ts";
import { type Posted, read, Trial } from "../check/trial.ts";
import { connectWorker } from "../check/worker-api.ts";
import { Checklist, type Finding } from "../checklist.ts";
import { connectDiscord, type DiscordApp, DiscordRefusal } from "../discord.ts";
import { readSettings } from "../settings.ts";
import type { Context, Subcommand } from "../subcommand.ts";

const Guild = v.object({
  id: v.string(),
  owner_id: v.string(),
  roles: v.array(v.object({ id: v.string(), permissions: permissionBits })),
});
const Member = v.object({ roles: v.array(v.string()) });

interface Place {
  name: string;
  /** The invite link does not ask for the right that deleting a thread takes. */
  mayRemoveThread: boolean;
}

async function lookAt(app: DiscordApp, channelId: string): Promise<Place> {
  const found = await app.call("GET", `/channels/${channelId}`).catch((error: unknown) => {
    if (!(error instanceof DiscordRefusal)) throw error;
    throw new Error(`${messageOf(error)} Check the channel's id, and that the bot can see the channel.`);
  });
  const { name, type, guild_id, permission_overwrites } = read(channelSchema, found);
  if (type !== ChannelType.text && type !== ChannelType.announcement) {
    throw new Error(`#${name} cannot hold both pins and threads. Choose an ordinary text channel.`);
  }
  const guild = read(Guild, await app.call("GET", `/guilds/${guild_id}`));
  const { roles } = read(Member, await app.call("GET", `/guilds/${guild_id}/members/${app.id}`));
  const granted = permissionsOf(
    guild,
    { userId: app.id, roleIds: roles, timedOut: false },
    permission_overwrites,
  );
  if (!can(granted, "Read Message History")) {
    throw new Error(
      `Give the bot Read Message History in #${name}. Without it, the check could not clean up.`,
    );
  }
  return { name, mayRemoveThread: can(granted, "Manage Threads") };
}

function plan(app: DiscordApp, { name, mayRemoveThread }: Place): string {
  const thread = mayRemoveThread
    ? "It will edit and pin one, and start a thread under it."
    : "It will edit and pin one. Give it Manage Threads there first, and it tries a thread too.";
  return [
    `${app.name} will post two messages in #${name}, each with an embed and a file. They ping nobody.`,
    thread,
    "Then it removes them, also if you interrupt it. A log channel keeps its lines about the scheduled one.",
  ].join("\n");
}

async function askForToken({ askSecret, print }: Context): Promise<string> {
  const how = "Type /announce-api token in that server";
  if (!askSecret) throw new Error(`BELLMAN_API_TOKEN is not set. ${how} to get one.`);
  print(`One post is scheduled in your name, through the Worker. ${how}, and paste the token here.`);
  return (await askSecret("API token")).trim();
}

async function tryEverything(
  trial: Trial,
  place: Place,
  checklist: Checklist,
  waiting: Waiting,
): Promise<void> {
  let probe: Posted | undefined;
  await checklist.try("Post", async () => {
    probe = await postProbe(trial);
    return "Discord took a message with an embed and two files.";
  });
  const tests: Record<string, (trial: Trial, probe: Posted) => Finding | Promise<Finding>> = {
    "Scheduled post": (_, { id }) => tryScheduledPost(trial, madeAt(id), waiting),
    History: tryHistory,
    Edit: tryEdit,
    Pin: tryPin,
    Thread: place.mayRemoveThread ? tryThread : () => ({ needs: "Manage Threads, to remove the thread" }),
    Delete: tryDelete,
  };
  // The nonce goes first, since Discord remembers it for a few minutes only.
  for (const [name, test] of Object.entries({ Nonce: tryNonce, ...tests })) {
    if (waiting.signal.aborted) return;
    await checklist.try(name, () => (probe ? test(trial, probe) : { needs: "a post" }));
  }
}

export const check: Subcommand = {
  name: "check",
  summary: "Prove a live deployment with two posts, which it then removes",
  flags: {
    channel: "The text channel to post in",
    url: "The Worker's address; by default, the one that Discord has",
    yes: "Do not ask first",
  },
  async run({ channel, url, yes }, context) {
    const { print, ask, sleep } = context;
    if (!channel)
      throw new Error("Say where it may post: --channel ID (right-click a channel, Copy Channel ID).");
    const settings = readSettings(context);
    const app = await connectDiscord(settings);
    const workerUrl = url ?? app.interactions_endpoint_url;
    if (!workerUrl) throw new Error("Discord has no address for the Worker. Run setup first.");
    const place = await lookAt(app, channel);

    print(plan(app, place));
    if (!yes && !ask) throw new Error("Nothing was posted. With no terminal to ask at, agree with --yes.");
    if (!yes && !/^y(es)?$/i.test((await ask?.("Go on? [y/N]"))?.trim() ?? ""))
      return print("Nothing was posted.");
    const worker = connectWorker(workerUrl, settings.BELLMAN_API_TOKEN ?? (await askForToken(context)));
    await worker("GET", "/scheduled");

    print("\nThis report holds no secrets, and can be pasted into a bug report.\n");
    print(
      `Bellman ${VERSION}, Node ${process.versions.node} on ${process.platform}, ${new Date().toISOString()}`,
    );
    const trial = new Trial(app, worker, channel);
    const checklist = new Checklist(print);
    const signal = context.holdInterrupts();
    await tryEverything(trial, place, checklist, { sleep, signal });
    await checklist.try("Clean-up", () => cleanUp(trial));
    if (!settings.BELLMAN_API_TOKEN)
      print("\nIf you made the token for this, end it with /announce-api revoke.");
    if (signal.aborted) throw new Error("The check was interrupted.");
    checklist.requirePassed();
  },
};
