// To Discord, the bot is the creator of every event that it makes. So that someone with only Create Events
// can still change their own, its description ends with their name. Only the bot, and those who may manage
// the event anyway, can write there.
import { Refusal } from "../../base/refusal.ts";
import type { GuildEvent } from "../../discord/events.ts";
import { countCharacters } from "../../message/texts.ts";

export const MAX_DESCRIPTION_CHARACTERS = 1000;
const SIGNATURE = /(?:^|\n)Organised by <@(\d+)>$/;

export function organiserOf(event: GuildEvent, botId: string): string | null {
  return signerOf(event, botId) ?? event.creatorId;
}

export function signerOf({ creatorId, description }: GuildEvent, botId: string): string | undefined {
  return creatorId === botId ? SIGNATURE.exec(description ?? "")?.[1] : undefined;
}

export function signed(description: string | null, userId: string | undefined): string | null {
  if (!userId) return description;
  const text = `${description?.replace(SIGNATURE, "") ?? ""}\n\nOrganised by <@${userId}>`.trim();
  const excess = countCharacters(text) - MAX_DESCRIPTION_CHARACTERS;
  if (excess <= 0) return text;
  throw new Refusal(
    `The \`description\` must leave room for a line that names the organiser. Shorten it by ${excess}.`,
    { field: "description" },
  );
}
