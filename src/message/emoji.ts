// The standard emoji, under the names that Discord gives them. The table is large, so the Worker loads it on demand.
import { activity, flags, food, nature, objects, people, symbols, travel } from "discord-emoji";

/** In the order of Discord's own picker. An emoji can have several names, and the first is its usual one. */
export const EMOJI_GROUPS: Record<string, Record<string, string>> = {
  People: people,
  Nature: nature,
  Food: food,
  Activities: activity,
  Travel: travel,
  Objects: objects,
  Symbols: symbols,
  Flags: flags,
};

export const STANDARD_EMOJI = new Map(Object.values(EMOJI_GROUPS).flatMap((group) => Object.entries(group)));
