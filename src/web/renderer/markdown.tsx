// Discord's markdown. What it does not match stays text.

import type { ComponentChild, VNode } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { SECOND_MS } from "../../base/instant.ts";
import { hexColor } from "../../message/colour.ts";
import { Link } from "./link.tsx";
import { Emoji } from "./media.tsx";
import { Around } from "./surroundings.ts";
import { Time } from "./time.tsx";

type Rule = [RegExp, (first: string, second: string, third: string) => ComponentChild];

function Mention({ kind, id }: { kind: "channels" | "roles" | "members"; id: string }): VNode {
  const around = useContext(Around);
  const found = around[kind].find((each) => each.id === id);
  const text =
    kind === "channels"
      ? `#${found?.name ?? "unknown"}`
      : (found?.name ?? (kind === "roles" ? "unknown role" : "member")).replace(/^@?/, "@");
  const href = kind === "channels" ? around.channelAddress?.(id) : undefined;
  if (href) {
    return (
      <a class="mention" href={href}>
        {text}
      </a>
    );
  }
  return (
    <span class="mention" style={found?.color ? { "--mention": hexColor(found.color) } : undefined}>
      {text}
    </span>
  );
}

/** At each place the first that matches wins, so code and escaped characters stay as they are. */
const RULES: Rule[] = [
  [/\\([^\p{L}\p{N}\s])/uy, (character) => character],
  [/```(?:[\w+-]*\n)?([\s\S]+?)\n?```\n?/y, (code) => <pre>{code}</pre>],
  [/(``?)([\s\S]*?[^`])\1(?!`)/y, (_, code) => <code>{code}</code>],

  [/^>>> ([\s\S]+)/my, (text) => <blockquote>{read(text)}</blockquote>],
  [/^((?:> .*\n?)+)/my, (lines) => <blockquote>{read(lines.replace(/^> /gm, ""))}</blockquote>],
  [/^(#{1,3}) +(.+)\n?/my, ({ length }, text) => <div class={`heading h${length}`}>{read(text)}</div>],
  [/^-# +(.+)\n?/my, (text) => <div class="subtext">{read(text)}</div>],
  [
    /^( *)(?:[-*]|(\d{1,3})\.) +(.+)\n?/my,
    (indent, number, text) => (
      <div class={indent ? "item inner" : "item"} style={number ? { listStyle: `"${number}. "` } : undefined}>
        {read(text)}
      </div>
    ),
  ],

  [
    /<t:(-?\d{1,12})(?::([tTdDfFsSR]))?>/y,
    (seconds, style) => <Time at={Number(seconds) * SECOND_MS} style={style || "f"} />,
  ],
  [/<#(\d+)>/y, (id) => <Mention kind="channels" id={id} />],
  [/<@&(\d+)>/y, (id) => <Mention kind="roles" id={id} />],
  [/<@!?(\d+)>/y, (id) => <Mention kind="members" id={id} />],
  [/(@everyone|@here)/y, (name) => <span class="mention">{name}</span>],
  [/<(\/[\w -]+):\d+>/y, (command) => <span class="mention">{command}</span>],
  [/<(a?):(\w+):(\d+)>/y, (animated, name, id) => <Emoji emoji={{ id, name, animated: animated !== "" }} />],

  [
    /\[((?:\\.|[^\\[\]\n])+)\]\(<?(https?:\/\/[^\s<>)]+)>?\)/y,
    (label, url) => <Link to={url}>{read(label)}</Link>,
  ],
  [/<(https?:\/\/[^\s<>]+)>/y, (url) => <Link to={url}>{url}</Link>],
  [/(https?:\/\/[^\s<]*[^\s<.,:;"')\]])/y, (url) => <Link to={url}>{url}</Link>],

  [/\*\*((?:\\.|[^\\])+?)\*\*(?!\*)/sy, (text) => <strong>{read(text)}</strong>],
  [/__((?:\\.|[^\\])+?)__(?!_)/sy, (text) => <u>{read(text)}</u>],
  [/\*(?!\s)((?:\*\*|\\.|[^\\*])+?)(?<!\s)\*(?!\*)/sy, (text) => <em>{read(text)}</em>],
  [/\b_((?:\\.|[^\\_])+?)_\b/sy, (text) => <em>{read(text)}</em>],
  [/~~(.+?)~~/sy, (text) => <s>{read(text)}</s>],
  [
    /\|\|(.+?)\|\|/sy,
    (text) => (
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the focus is what uncovers it
      <span class="spoiler" tabIndex={0}>
        {read(text)}
      </span>
    ),
  ],
];

function readAt(text: string, index: number): [ComponentChild, number] {
  for (const [pattern, build] of RULES) {
    pattern.lastIndex = index;
    const [whole, first = "", second = "", third = ""] = pattern.exec(text) ?? [];
    if (whole) return [build(first, second, third), whole.length];
  }
  return [text.charAt(index), 1];
}

function read(text: string): ComponentChild[] {
  const parts: ComponentChild[] = [];
  for (let index = 0; index < text.length; ) {
    const [part, length] = readAt(text, index);
    const joins = typeof part === "string" && typeof parts.at(-1) === "string";
    parts.push(joins ? `${parts.pop()}${part}` : part);
    index += length;
  }
  return parts;
}

interface Props {
  text: string | null | undefined;
  class?: string;
}

export function Markdown({ text, class: look = "" }: Props): VNode | null {
  const parts = useMemo(() => read(text?.trim() ?? ""), [text]);
  return parts.length > 0 ? <div class={`text ${look}`}>{parts}</div> : null;
}
