import { MessageFlag, MessageType } from "../../stand-ins/discord/protocol.ts";
import type { ShownMessage, View } from "../web/wire.ts";
import { act } from "./act.ts";
import { attachment } from "./attachments.ts";
import { controlRow } from "./controls.ts";
import { type Child, el } from "./dom.ts";
import { embed, isEmbedded, poll } from "./embed.ts";
import { markdown } from "./markdown.ts";
import { addMenu } from "./menu.ts";
import { time } from "./time.ts";

function heading({ author, timestamp, edited_timestamp, pinned, flags }: ShownMessage): HTMLElement {
  const marks = [
    edited_timestamp && !(flags & MessageFlag.ephemeral) && "edited",
    pinned && "pinned",
    flags & MessageFlag.crossposted && "published",
    flags & MessageFlag.silent && "silent",
  ];
  return el(
    "header",
    "",
    el("span", "author", author.username),
    author.bot && el("span", "badge", "APP"),
    time(Date.parse(timestamp), "T"),
    ...marks.map((mark) => (mark ? el("span", "tag", mark) : undefined)),
  );
}

function contents(view: View, data: ShownMessage): Child[] {
  const { id, content, embeds, attachments, components, flags } = data;
  return [
    content && el("div", "text content", markdown(view, content.trim())),
    ...attachments.filter((file) => !isEmbedded(file, embeds)).map(attachment),
    ...(flags & MessageFlag.suppressEmbeds ? [] : embeds).map((each) => embed(view, each, attachments)),
    data.poll && poll(data.poll),
    ...components.map((row) => controlRow(view, id, row)),
  ];
}

export function message(view: View, data: ShownMessage): HTMLElement {
  const { id, type, author, command, flags, pingsYou } = data;
  if (type === MessageType.pinNotice) {
    return el(
      "article",
      "notice",
      el("span", "author", author.username),
      " pinned a message to this channel.",
    );
  }
  const isEphemeral = (flags & MessageFlag.ephemeral) !== 0;
  const onclick = (): Promise<boolean> => act(view, { kind: "dismiss", messageId: id });
  const article = el(
    "article",
    `message ${isEphemeral ? "ephemeral" : "post"} ${pingsYou ? "pinged" : ""}`,
    command && el("div", "used", `${view.you.username} used `, el("span", "mention", command)),
    el(
      "div",
      { className: `avatar ${author.bot ? "bot" : ""}`, ariaHidden: "true" },
      [...author.username][0],
    ),
    el(
      "div",
      "body",
      heading(data),
      ...contents(view, data),
      isEphemeral &&
        el("footer", "subtext", "Only you can see this • ", el("button", { onclick }, "Dismiss message")),
    ),
  );
  if (!isEphemeral) addMenu(view, id, article);
  return article;
}
