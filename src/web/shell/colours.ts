import type { ServerJson } from "../client/types.ts";
import { keep, recall } from "./storage.ts";

/** Hues in OKLCH, the most distinct first. Red is left to trouble. */
const HUES = [268, 160, 70, 335, 215, 120, 300, 190, 95, 245];

let known: string[] | undefined;

/** A channel takes the next colour when it is first drawn, and keeps it in this browser. */
export function channelColour({ id }: ServerJson, channelId: string): { "--hue": number } {
  known ??= recall<string[]>(`${id}:colours`) ?? [];
  if (!known.includes(channelId)) {
    known.push(channelId);
    keep(`${id}:colours`, known);
  }
  return { "--hue": HUES[known.indexOf(channelId) % HUES.length] ?? 0 };
}
