// What the pickers offer for the word before the caret.

import { STANDARD_EMOJI } from "../../message/emoji.ts";
import { emojiTag } from "../../message/names.ts";
import { VARIABLES } from "../../message/variables.ts";
import { isoDate } from "../../time/clock/calendar.ts";
import type { MemberJson } from "../client/types.ts";
import type { ShownEmoji } from "../renderer/shapes.ts";
import type { App } from "../shell/context.ts";
import { today } from "../shell/format.ts";
import { typedName } from "./names.ts";

const MAX_SHOWN = 40;
const COUNTDOWN_DAYS = 30;

export type Sign = "@" | "#" | ":" | "{";

export interface Word {
  sign: Sign;
  typed: string;
  start: number;
}

export interface Suggestion {
  label: string;
  detail?: string;
  emoji?: ShownEmoji;
  member?: MemberJson;
  /** Takes the word's place. */
  text: string;
}

export function wordAt(text: string, caret: number, signs: readonly Sign[]): Word | undefined {
  const match = /(?:(?<=^|[\s(*_~|>])([@#:])|(?<!\{)(\{))([\p{L}\p{N}_.+-]{0,32})$/u.exec(
    text.slice(0, caret),
  );
  const sign = signs.find((each) => each === (match?.[1] ?? match?.[2]));
  return match && sign ? { sign, typed: match[3] ?? "", start: match.index } : undefined;
}

function offered({ server, zone }: App, sign: Sign, members: MemberJson[]): Suggestion[] {
  switch (sign) {
    case "@":
      return [
        ...server.roles.map(({ id, name }) => ({
          label: `@${name}`,
          detail: "Role",
          text: typedName(server, `<@&${id}>`),
        })),
        { label: "@everyone", detail: "Everyone who can see the channel", text: "@everyone" },
        { label: "@here", detail: "Those who are online", text: "@here" },
        ...members.map((member) => ({
          label: `@${member.name}`,
          detail: member.username,
          member,
          text: `<@${member.id}>`,
        })),
      ];
    case "#":
      return server.channels.map(({ id, name }) => ({
        label: `#${name}`,
        text: typedName(server, `<#${id}>`),
      }));
    case ":":
      return [
        ...server.emojis.map((emoji) => ({
          label: `:${emoji.name}:`,
          detail: server.name,
          emoji,
          text: typedName(server, emojiTag(emoji)),
        })),
        ...[...STANDARD_EMOJI].map(([name, character]) => ({
          label: `:${name}:`,
          emoji: { name: character },
          text: character,
        })),
      ];
    case "{":
      return Object.entries(VARIABLES).map(([name, { about, needs }]) => {
        const text = `{${name}${needs === "date" ? `:${isoDate(today(zone) + COUNTDOWN_DAYS)}` : ""}}`;
        return { label: text, detail: about, text };
      });
  }
}

/** The emoji of that very name comes first, then those that begin with what is typed. Skin tones come last. */
export function suggest(app: App, { sign, typed }: Word, members: MemberJson[]): Suggestion[] {
  const wanted = typed.toLowerCase();
  const place = ({ label, member }: Suggestion): number =>
    member?.username?.startsWith(wanted) ? 2 : label.toLowerCase().indexOf(wanted, 1);
  const rank = (each: Suggestion): number =>
    each.label.toLowerCase() === `:${wanted}:`
      ? 0
      : (place(each) > 1 ? 2 : 1) + (/_tone/.test(each.label) ? 2 : 0);
  return offered(app, sign, members)
    .filter((each) => place(each) > 0)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_SHOWN);
}
