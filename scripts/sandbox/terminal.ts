import { once } from "node:events";
import { fstatSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { clearLine, createInterface, cursorTo } from "node:readline";
import { plural } from "../../src/base/text.ts";
import { messageOf } from "../base/errors.ts";
import type { Reply } from "../stand-ins/discord/exchange.ts";
import { MessageType } from "../stand-ins/discord/protocol.ts";
import { forTerminal } from "../stand-ins/discord/render.ts";
import type { Change } from "../stand-ins/discord/world.ts";
import { waitForDuePosts } from "./due-posts.ts";
import { EXAMPLE } from "./help.ts";
import type { Sandbox } from "./sandbox.ts";
import { Session } from "./session.ts";

const VERBS = { post: "posted", edit: "edited", delete: "deleted" };

function banner({ pageUrl, workerUrl, folder, discord }: Sandbox): string {
  const channels = Object.values(discord.state.channels).map(({ name }) => `#${name}`);
  return `Bellman's sandbox: the real Worker, with a local stand-in for Discord.
  Worker    ${workerUrl}
  Data      ${folder}
  Channels  ${channels.join(" ")}

  ➜ Open ${pageUrl} in a browser

Or type here, as admin. Start with "help", or try:
  ${EXAMPLE}
`;
}

function describePost({ discord }: Sandbox, change: Exclude<Change, { kind: "reply" }>): string {
  const channel = `#${discord.state.channels[change.message.channel_id]?.name}`;
  if (change.kind === "edit" && change.what) return forTerminal(`${change.what} in ${channel}`);
  return `${VERBS[change.kind]} ${forTerminal(channel)}: ${discord.render(change.message)}`;
}

/** The reply as text. Its files are saved, since a terminal has nothing to click on. */
function describeReply({ discord, folder }: Sandbox, reply: Reply): string {
  const saved = reply.files.map((file) => {
    const downloads = join(folder, "downloads", file.id);
    mkdirSync(downloads, { recursive: true });
    const path = join(downloads, basename(file.filename));
    writeFileSync(path, discord.bytesOf(file));
    return `saved ${path}`;
  });
  const hint = reply.modal ? ["Submit it with: fill name: value …"] : [];
  return [discord.render(reply), ...saved, ...hint].join("\n");
}

/** Reads lines and prints replies and posts, until the typed or piped input ends or `stopping` aborts. */
export async function runTerminal(sandbox: Sandbox, stopping: AbortController): Promise<void> {
  const { signal } = stopping;
  const { stdin: input, stdout: output } = process;
  const { discord, guild, startedAt } = sandbox;
  const session = new Session(guild, signal);
  const lines = createInterface({ input, signal, ...(input.isTTY && { output }) });
  let prompting = false;
  // At a terminal Ctrl-C is a key, not a signal.
  lines.on("SIGINT", () => stopping.abort());
  lines.on("close", () => {
    if (prompting) output.write("\n");
    prompting = false;
  });

  // A post can arrive in the middle of a half-typed line.
  function print(text: string): void {
    if (prompting && cursorTo(output, 0)) clearLine(output, 0);
    output.write(`${text}\n`);
    if (prompting) lines.prompt(true);
  }

  function prompt(): void {
    if (!input.isTTY || input.isPaused()) return;
    prompting = true;
    lines.setPrompt(`${session.member}> `);
    lines.prompt();
  }

  async function answer(line: string): Promise<void> {
    try {
      const outcome = await session.enter(line);
      if (outcome) print(typeof outcome === "string" ? outcome : describeReply(sandbox, outcome));
    } catch (error) {
      if (!signal.aborted) print(`! ${messageOf(error)}`);
    }
    printViolations();
  }

  function printViolations(): void {
    for (const rule of discord.violations.splice(0)) print(`! The bot broke a rule of the stand-in: ${rule}`);
  }

  print(banner(sandbox));
  for (const post of guild.posts())
    if (post.at >= startedAt) print(describePost(sandbox, { kind: "post", message: post }));
  discord.onChange((change) => {
    const { author, type } = change.message;
    if (change.kind !== "reply" && author.bot && type === MessageType.default) {
      print(describePost(sandbox, change));
    }
    printViolations();
  });

  prompt();
  for await (const typed of lines) {
    prompting = false;
    const line = typed.trim();
    if (signal.aborted || /^(exit|quit)$/i.test(line)) return lines.close();
    if (line) await answer(line);
    prompt();
  }
  if (input.isTTY || signal.aborted) return;
  // A pipe or a file is a list of commands, however short. With /dev/null, the page is what was wanted.
  if (fstatSync(input.fd).isCharacterDevice()) {
    print("There is no input to read, so the sandbox serves the page until it is stopped.");
    await once(signal, "abort");
    return;
  }

  const stuck = await waitForDuePosts(sandbox, signal);
  if (stuck > 0)
    print(`${plural(stuck, "announcement")} could not be posted for now, and stayed in the list.`);
}
