import { describeDuration } from "../time/duration.ts";
import type { PostOptions } from "./post-options.ts";

export function describeOptions({
  silent,
  publish,
  pin,
  replace,
  deleteAfterMs,
  pingInterested,
}: PostOptions): string[] {
  return [
    silent && "silent",
    publish && "published",
    pin && "pinned",
    deleteAfterMs && `deleted after ${describeDuration(deleteAfterMs)}`,
    replace && "replaces the one before",
    pingInterested && "pings the interested members",
  ].filter((text) => typeof text === "string");
}
