/** Replies and posts as plain text for a terminal. */
import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { plural } from "../../../src/base/text.ts";
import { prefilled } from "./client-inputs.ts";
import type { Reply } from "./exchange.ts";
import { type Component, ComponentType, type Embed, type Modal } from "./protocol.ts";
import { embedTexts, mediaOf } from "./rules/message.ts";
import type { Message } from "./state.ts";
import type { World } from "./world.ts";

const TIME_STYLES: Record<string, Intl.DateTimeFormatOptions> = {
  t: { timeStyle: "short" },
  T: { timeStyle: "medium" },
  d: { dateStyle: "short" },
  D: { dateStyle: "long" },
  f: { dateStyle: "long", timeStyle: "short" },
  F: { dateStyle: "full", timeStyle: "short" },
};
const UNITS = [
  ["day", DAY_MS],
  ["hour", HOUR_MS],
  ["minute", MINUTE_MS],
] as const;

/** Read in one pass, so that code and escaped characters stay as they are. */
const MARKUP = new RegExp(
  [
    /\\(?<escaped>[^\w\s]|_)/,
    /```[\s\S]+?```|`[^`]+`/,
    /<t:(?<seconds>-?\d{1,12})(?::(?<style>[tTdDfFR]))?>/,
    /<(?<sigil>#|@[&!]?)(?<id>\d+)>/,
    /<a?(?<emoji>:\w+:)\d+>/,
    /<(?<command>\/[\w -]+):\d+>/,
    /\*\*(?<bold>(?:\\.|[^\\\n])+?)\*\*/,
    /^(?<small>-# )/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

/** Times are shown in `timeZone`, or else in this machine's. */
export function render(world: World, shown: Reply | Message, timeZone?: string): string {
  const message = "interaction" in shown ? shown.message : shown;
  const plain = (text: string): string => plainText(world, message?.guild_id ?? "", text, timeZone);
  const lines = message ? messageLines(message, plain) : [];
  if ("interaction" in shown && shown.modal) lines.push(...modalLines(shown.modal));
  return forTerminal(lines.join("\n"));
}

/** Users' text must not be able to drive the terminal. */
export function forTerminal(text: string): string {
  return text.replace(/\r\n/g, "\n").replace(/(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, "\uFFFD");
}

function messageLines(
  { content, embeds, poll, attachments, components, forwarded }: Message,
  plain: (text: string) => string,
): string[] {
  if (forwarded) return ["forwarded:", ...messageLines(forwarded, plain)];
  return [
    plain(content.trim()),
    ...embeds.flatMap((embed) => embedLines(embed, plain)),
    poll
      ? `poll: ${poll.question.text} (${poll.answers.map((each) => each.poll_media.text).join(" / ")})`
      : "",
    ...attachments.map(({ filename, size }) => `file: ${filename} (${plural(size, "byte")})`),
    ...components.flatMap((each) => componentLines(each, plain)),
  ].filter(Boolean);
}

function embedLines(embed: Embed, plain: (text: string) => string): string[] {
  const fields = embed.fields?.map(({ name, value }) => ({
    name: "",
    value: `${name}:${value.includes("\n") ? "\n" : " "}${value}`,
  }));
  const images = [embed.thumbnail, embed.image].flatMap((image) => (image?.url ? `image: ${image.url}` : []));
  return [...embedTexts({ ...embed, fields }).map(plain), ...images]
    .join("\n")
    .split("\n")
    .map((line) => `│ ${line}`);
}

function componentLines(part: Component, plain: (text: string) => string): string[] {
  const { type, content, components = [], accessory } = part;
  const inside = (): string[] =>
    [...components, ...(accessory ? [accessory] : [])].flatMap((each) => componentLines(each, plain));
  switch (type) {
    case ComponentType.row:
      return [components.map(control).join(" ")];
    case ComponentType.button:
      return [control(part)];
    case ComponentType.textDisplay:
      return plain(content ?? "").split("\n");
    case ComponentType.separator:
      return ["───"];
    case ComponentType.section:
      return inside();
    case ComponentType.container:
      return inside().map((line) => `│ ${line}`);
    default:
      return mediaOf(part).map(({ url }) => `${type === ComponentType.file ? "file" : "image"}: ${url}`);
  }
}

function control({ type, label, emoji, url, disabled, placeholder, options }: Component): string {
  if (type !== ComponentType.button) {
    return `[${placeholder ?? "Choose"} ▾ ${options?.map((each) => each.label).join(" / ") ?? "…"}]`;
  }
  const text = `${label ?? emoji?.name}${url ? ` → ${url}` : ""}`;
  return disabled ? `(${text})` : `[${text}]`;
}

function modalLines({ title, components }: Modal): string[] {
  const inputs = components.map((part: Component) => {
    const input: Component | undefined = part.component ?? part.components?.[0];
    if (!input) return `│ ${part.content}`;
    return `│ ${part.label ?? input.label} (${input.custom_id}): ${prefilled(input).join(", ")}`.trimEnd();
  });
  return [`form: ${title}`, ...inputs];
}

function plainText(world: World, guildId: string, text: string, timeZone: string | undefined): string {
  return text.replace(MARKUP, (whole, ...rest) => {
    const { escaped, seconds, style = "f", sigil, id, emoji, command, bold, small } = rest.at(-1);
    if (seconds) return time(Number(seconds) * SECOND_MS, style, world.now(), timeZone);
    if (sigil) return mention(world, guildId, sigil, id);
    if (bold) return plainText(world, guildId, bold, timeZone);
    return small ? "" : (escaped ?? emoji ?? command ?? whole);
  });
}

function mention(world: World, guildId: string, sigil: string, id: string): string {
  const { roles, members } = world.guild(guildId);
  if (sigil === "#") return `#${world.state.channels[id]?.name ?? "unknown"}`;
  const name = sigil === "@&" ? roles.find((role) => role.id === id)?.name : members[id]?.user.username;
  return `@${name?.replace(/^@/, "") ?? "unknown"}`;
}

function time(at: Instant, style: string, now: Instant, timeZone: string | undefined): string {
  if (style !== "R") return new Date(at).toLocaleString("en-GB", { ...TIME_STYLES[style], timeZone });
  const [unit, unitMs] = UNITS.find(([, ms]) => Math.abs(at - now) >= ms) ?? ["second", SECOND_MS];
  return new Intl.RelativeTimeFormat("en").format(Math.round((at - now) / unitMs), unit);
}
