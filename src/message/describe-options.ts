import { code } from "../base/text.ts";
import { describeDuration } from "../time/duration.ts";
import type { PostOptions } from "./post-options.ts";

/** Each completes "Each post: …". */
export function describeOptions(options: PostOptions): string[] {
  const { thread, reactions = [], deleteAfterMs } = options;
  return [
    options.silent && "silent",
    options.noPreviews && "no link previews",
    options.publish && "published",
    options.pin && (options.unpinPrevious ? "pinned" : "pinned for good"),
    thread && `starts a thread${thread.name ? ` named ${code(thread.name, 100)}` : ""}`,
    reactions.length > 0 && `gets ${reactions.join(" ")}`,
    deleteAfterMs && `deleted after ${describeDuration(deleteAfterMs)}`,
    options.replace && "replaces the one before",
    options.pingInterested && "pings the interested members",
  ].filter((text) => typeof text === "string");
}
