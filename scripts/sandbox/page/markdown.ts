/** Discord's markdown, as DOM nodes. */
import { SECOND_MS } from "../../../src/base/instant.ts";
import type { Maybe } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { el } from "./dom.ts";
import { link } from "./links.ts";
import { channelNames, nameOf, roleNames, userNames } from "./names.ts";
import { time } from "./time.ts";

type Rule = [RegExp, (view: View, first: string, second: string) => Node | string];

function wrap(tag: keyof HTMLElementTagNameMap, className = ""): Rule[1] {
  return (view, text) => el(tag, className, markdown(view, text));
}

function mention(name: string | undefined): Node {
  return el("span", "mention", name ?? "@unknown");
}

/** At each place the first that matches wins, so code and escaped characters stay as they are. */
const RULES: Rule[] = [
  [/\\([^\p{L}\p{N}\s])/uy, (_, character) => character],
  [/```(?:[\w+-]*\n)?([\s\S]+?)\n?```\n?/y, (_, code) => el("pre", "", code)],
  [/(``?)([\s\S]*?[^`])\1(?!`)/y, (_, __, code) => el("code", "", code)],

  [/^>>> ([\s\S]+)/my, wrap("blockquote")],
  [/^((?:> .*\n?)+)/my, (view, lines) => el("blockquote", "", markdown(view, lines.replace(/^> /gm, "")))],
  [/^(#{1,3}) +(.+)\n?/my, (view, { length }, text) => el("div", `heading h${length}`, markdown(view, text))],
  [/^-# +(.+)\n?/my, wrap("div", "subtext")],
  [
    /^( *)[-*] +(.+)\n?/my,
    (view, indent, text) => el("div", indent ? "item inner" : "item", markdown(view, text)),
  ],

  [
    /<t:(-?\d{1,12})(?::([tTdDfFR]))?>/y,
    (_, seconds, style) => time(Number(seconds) * SECOND_MS, style || "f"),
  ],
  [
    /<#(\d+)>/y,
    (view, id) =>
      el("a", { className: "mention", href: `#${id}` }, nameOf(channelNames(view), id) ?? "#unknown"),
  ],
  [/<@&(\d+)>/y, (view, id) => mention(nameOf(roleNames(view), id))],
  [/<@!?(\d+)>/y, (view, id) => mention(nameOf(userNames(view), id))],
  [/(@everyone|@here)/y, (_, name) => mention(name)],
  [/<(\/[\w -]+):\d+>/y, (_, command) => mention(command)],
  [/<a?(:\w+:)\d+>/y, (_, emoji) => emoji],

  [
    /\[((?:\\.|[^\\[\]\n])+)\]\(<?(https?:\/\/[^\s<>)]+)>?\)/y,
    (view, label, url) => link(url, "", markdown(view, label)),
  ],
  [/<(https?:\/\/[^\s<>]+)>/y, (_, url) => link(url, "", url)],
  [/(https?:\/\/[^\s<]*[^\s<.,:;"')\]])/y, (_, url) => link(url, "", url)],

  [/\*\*((?:\\.|[^\\])+?)\*\*(?!\*)/sy, wrap("strong")],
  [/__((?:\\.|[^\\])+?)__(?!_)/sy, wrap("u")],
  [/\*(?!\s)((?:\*\*|\\.|[^\\*])+?)(?<!\s)\*(?!\*)/sy, wrap("em")],
  [/\b_((?:\\.|[^\\_])+?)_\b/sy, wrap("em")],
  [/~~(.+?)~~/sy, wrap("s")],
  [
    /\|\|(.+?)\|\|/sy,
    (view, text) => el("span", { className: "spoiler", tabIndex: 0 }, markdown(view, text)),
  ],
];

function readAt(view: View, text: string, index: number): [Node | string, number] {
  for (const [pattern, build] of RULES) {
    pattern.lastIndex = index;
    const [whole, first = "", second = ""] = pattern.exec(text) ?? [];
    if (whole) return [build(view, first, second), whole.length];
  }
  return [text.charAt(index), 1];
}

export function markdown(view: View, source: Maybe<string>): DocumentFragment {
  const text = source ?? "";
  const fragment = new DocumentFragment();
  for (let index = 0; index < text.length; ) {
    const [node, length] = readAt(view, text, index);
    fragment.append(node);
    index += length;
  }
  fragment.normalize();
  return fragment;
}
