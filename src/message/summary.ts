import { SECOND_MS } from "../base/instant.ts";
import { escapeMarkdown, oneLine, truncate } from "../base/text.ts";
import { formatLocal } from "../time/clock/wall-clock.ts";
import { layoutTexts } from "./layout.ts";
import type { Message } from "./message.ts";
import { isBlank, textsOf } from "./texts.ts";
import type { RunFacts } from "./variables.ts";
import { fillText } from "./variables.ts";

/** Each is replaced by its first group. Where Discord would show a mark, as in `snake_case`, it stays. */
const FORMATTING = [
  /^(?:#{1,3}|-#|>|>>>) +(\S)/gm,
  /\[([^[\]]+)\]\(<?https?:[^\s()]+\)/g,
  /(?<![\\`])`{1,3}([^`]+)`{1,3}/g,
  /(?<!\\)\*\*(.+?)\*\*/gs,
  /(?<!\\)__(.+?)__/gs,
  /(?<!\\)~~(.+?)~~/gs,
  /(?<!\\)\|\|(.+?)\|\|/gs,
  /(?<!\\)\*([^\s*][^*]*)\*/g,
  /(?<!\\)\b_([^_]+)_\b/g,
  /\\([\\*_~`|<>[\]#-])/g,
];

/** What Discord draws in markdown, and the words for it where it draws nothing. */
const TAGS: [tag: RegExp, words: string][] = [
  [/<@&\d+>/g, "@role"],
  [/<@!?\d+>/g, "@member"],
  [/<#\d+>/g, "#channel"],
  [/<t:-?\d+(?::\w)?>/g, "(time)"],
  [/<a?(:\w+:)\d+>/g, "$1"],
];
const TAG_OR_TEXT = new RegExp(`(${TAGS.map(([tag]) => tag.source).join("|")})|<?[^<]*`, "g");
const CUT_TAG = /<[@#:at][^\s<>]*…$/;

/** One line to know a message by, for a place that shows plain text. */
export function summarize(message: Message, limit: number): string {
  return truncate(
    TAGS.reduce((text, [tag, words]) => text.replace(tag, words), wordsOf(message)),
    limit,
  );
}

/** The same for a reply, where it formats nothing, and a mention is whole or left out. Escapes can double its length. */
export function summarizeInMarkdown(message: Message, limit: number): string {
  return truncate(wordsOf(message), limit)
    .replace(CUT_TAG, "…")
    .replace(TAG_OR_TEXT, (text, tag: string | undefined) => tag ?? escapeMarkdown(text));
}

function wordsOf(message: Message): string {
  const formatted = [
    message.content,
    ...layoutTexts(message.layout),
    ...message.embeds.flatMap((embed) => [embed.title, embed.description]),
  ];
  for (const markdown of formatted) {
    const words = FORMATTING.reduce((text, marks) => text.replace(marks, "$1"), markdown ?? "");
    if (!isBlank(words)) return oneLine(words);
  }
  const others = [
    message.poll?.question.text,
    message.files.map((file) => file.name).join(", "),
    ...textsOf(message).map(({ value }) => value),
  ];
  return oneLine(others.find((text) => !isBlank(text)) ?? "");
}

export const MAX_FORUM_TITLE = 100;

const PINGS = String.raw`(?:\s*<@[&!]?\d+>[,:]?)+`;
const PINGS_AT_AN_END = new RegExp(`^${PINGS}|${PINGS}$`, "g");

/** With no title of its own, a thread or forum post is named by its message's first line that has any words. */
export function forumTitle(message: Message, title: string | undefined, facts: RunFacts): string {
  const lines = message.content.split("\n").map((line) => line.trim().replace(PINGS_AT_AN_END, ""));
  const words = title || wordsOf({ ...message, content: lines.find((line) => !isBlank(line)) ?? "" });
  // A name shows no tags, and what they stand for is not known when it is posted.
  const text = fillText(words, facts)
    .replace(PINGS_AT_AN_END, "")
    .replace(/<(?:@[&!]?|#)\d+>/g, "…")
    .replace(/<t:(\d{1,11})(?::\w)?>/g, (_, seconds) => formatLocal(seconds * SECOND_MS, facts.zone))
    .replace(/<a?(:\w+:)\d+>/g, "$1");
  return truncate(oneLine(text), MAX_FORUM_TITLE) || formatLocal(facts.dueAt, facts.zone);
}
