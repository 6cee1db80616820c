// How a message is posted, and what becomes of it afterwards.
import * as v from "valibot";
import { SECOND_MS } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Plan } from "../../features/announcements/create.ts";
import { fault } from "../../message/fault.ts";
import { type PostOptions, pinning, readThread } from "../../message/post-options.ts";
import { readDurationMs } from "../../time/duration.ts";
import type { ReadContext } from "../../time/read.ts";
import { described, flag, snowflakeField, text } from "./common.ts";

const MAX_LENGTH_SECONDS = 10 * 366 * 24 * 60 * 60;

const length = v.union([v.number(), v.string()], "must be seconds, or words such as `2 hours`");

export const optionFields = v.object({
  pin: v.nullish(flag),
  publish: v.nullish(described(flag, "To the servers that follow an announcement channel")),
  silent: v.nullish(flag),
  replace: v.nullish(described(flag, "Delete the post before")),
  delete_after: v.nullish(described(length, "Seconds, or words such as: 2 hours")),
  late_limit: v.nullish(described(length, "Leave a post out if it would be later than this")),
  keep_pins: v.nullish(described(flag, "With `pin`: leave the post before pinned too")),
  link_previews: v.nullish(flag),
  thread: v.nullish(
    described(
      v.union([v.boolean(), v.string()], "must be a name, true or false"),
      "Start a thread, with this name",
    ),
  ),
  reactions: v.nullish(described(v.array(text, "must be a list"), "Each an emoji, or <:name:id>")),
  loop: v.nullish(described(flag, "With a template, false posts each message once and then waits for more")),
  forum_title: v.nullish(text),
  forum_tags: v.nullish(v.array(snowflakeField, "must be a list")),
});

export const optionsJson = v.object({
  pin: v.boolean(),
  publish: v.boolean(),
  silent: v.boolean(),
  replace: v.boolean(),
  delete_after: v.nullable(v.number()),
  late_limit: v.nullable(v.number()),
  keep_pins: v.boolean(),
  link_previews: v.boolean(),
  thread: v.union([v.boolean(), v.string()]),
  reactions: v.array(v.string()),
  loop: v.boolean(),
  forum_title: v.nullable(v.string()),
  forum_tags: v.array(v.string()),
});

export type OptionsJson = v.InferOutput<typeof optionsJson>;
type OptionFields = v.InferOutput<typeof optionFields>;

export const OPTION_NAMES = v.keyof(optionFields).options;

/** What the request leaves out stays as in `before`. `options` is undefined if it names none of them. */
export function readOptions(
  given: OptionFields,
  before: PostOptions,
  { locales }: ReadContext,
): Pick<Plan, "options" | "lateLimitMs"> {
  function lengthMs(name: "delete_after" | "late_limit"): number | null | undefined {
    const value = given[name];
    if (value === undefined || value === null) return value;
    const ms = /^-?[\d.e+]+$/.test(String(value))
      ? Number(value) * SECOND_MS
      : readDurationMs(String(value), name, locales);
    if (ms >= SECOND_MS && ms <= MAX_LENGTH_SECONDS * SECOND_MS) return Math.round(ms);
    throw fault(name, "must be from one second to ten years. For none, give null.");
  }

  const options = { ...before };
  function set<Key extends keyof PostOptions>(key: Key, value: PostOptions[Key] | null | undefined): void {
    if (value) options[key] = value;
    else if (value !== undefined) delete options[key];
  }
  const {
    pin = before.pin,
    keep_pins = before.pin && !before.unpinPrevious,
    thread,
    reactions,
    link_previews,
    loop,
  } = given;
  const pins = pinning(pin ?? false, keep_pins ?? false);
  set("pin", pins.pin);
  set("unpinPrevious", pins.unpinPrevious ?? null);
  for (const name of ["publish", "silent", "replace"] as const) set(name, given[name]);
  if (link_previews !== undefined) set("noPreviews", link_previews === false);
  if (thread !== undefined) set("thread", readThread(String(thread ?? false)) ?? null);
  if (reactions !== undefined) set("reactions", reactions?.length ? reactions : null);
  if (loop === false) options.loop = false;
  else if (loop !== undefined) delete options.loop;
  set("deleteAfterMs", lengthMs("delete_after"));
  const { forum_title: title = before.forum?.title, forum_tags: tagIds = before.forum?.tagIds } = given;
  if (title || tagIds?.length || before.forum)
    options.forum = { ...(title && { title }), tagIds: [...new Set(tagIds)] };

  const isGiven = OPTION_NAMES.some((name) => name !== "late_limit" && given[name] !== undefined);
  return { options: isGiven ? options : undefined, lateLimitMs: lengthMs("late_limit") };
}

export function showOptions({ options, lateLimitMs }: Announcement): OptionsJson {
  const {
    pin = false,
    publish = false,
    silent = false,
    replace = false,
    deleteAfterMs,
    thread,
    forum,
  } = options;
  const seconds = (ms: number | null | undefined): number | null => (ms ? ms / SECOND_MS : null);
  return {
    pin,
    publish,
    silent,
    replace,
    delete_after: seconds(deleteAfterMs),
    late_limit: seconds(lateLimitMs),
    keep_pins: pin && !options.unpinPrevious,
    link_previews: !options.noPreviews,
    thread: thread?.name ?? thread !== undefined,
    reactions: options.reactions ?? [],
    loop: options.loop ?? true,
    forum_title: forum?.title ?? null,
    forum_tags: forum?.tagIds ?? [],
  };
}
