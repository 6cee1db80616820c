// https://docs.discord.com/developers/reference#snowflakes
import * as v from "valibot";
import type { Instant } from "../base/instant.ts";

const DISCORD_EPOCH: Instant = 1_420_070_400_000;

export const snowflake = v.pipe(v.string(), v.regex(/^\d{1,20}$/, "must be a Discord id"));

/** The lowest id that Discord can give to something made at this instant. */
export function firstSnowflakeAt(at: Instant): bigint {
  return BigInt(at - DISCORD_EPOCH) << 22n;
}

export function madeAt(id: string): Instant {
  return Number(BigInt(id) >> 22n) + DISCORD_EPOCH;
}

export function oldestFirst<T extends { id: string }>(items: T[]): T[] {
  return items.sort((a, b) => Number(BigInt(a.id) - BigInt(b.id)));
}
