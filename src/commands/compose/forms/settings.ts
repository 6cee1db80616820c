import { checkEmojis, checkThreadName } from "../../../access/after-post.ts";
import { checkDeleteAfter } from "../../../access/check-post.ts";
import { Refusal } from "../../../base/refusal.ts";
import { splitReactions } from "../../../discord/reactions.ts";
import { MAX_SENDS } from "../../../features/announcements/create.ts";
import { getAnnouncement } from "../../../features/announcements/find.ts";
import { shownText, typedText } from "../../../features/servers/names.ts";
import { MAX_FORUM_TITLE } from "../../../message/forum-title.ts";
import { type PostOptions, pinning, readThread } from "../../../message/post-options.ts";
import { describeDuration, readDurationMs } from "../../../time/duration.ts";
import { readLateLimitMs } from "../../announce/scheduling.ts";
import { choicesField, type Form, textField } from "./form.ts";

const SWITCHES = {
  publish: "Publish it to the channel's followers",
  pin: "Pin it, and unpin the post before it",
  keep_pins: "Pin it, and keep the earlier pins",
  silent: "Post it silently, with no notification",
  no_previews: "Show no link previews",
  replace: "Delete the post before it",
  no_loop: "Post each of the template's messages only once",
};
type Switch = keyof typeof SWITCHES;

function switchesOf(options: PostOptions): Record<Switch, boolean | undefined> {
  const { publish, pin, unpinPrevious, silent, noPreviews, replace, loop } = options;
  return {
    publish,
    pin: pin && unpinPrevious,
    keep_pins: pin && !unpinPrevious,
    silent,
    no_previews: noPreviews,
    replace,
    no_loop: loop === false,
  };
}

function optionsOf(chosen: readonly string[]): PostOptions {
  const isOn = (name: Switch): true | undefined => chosen.includes(name) || undefined;
  return {
    publish: isOn("publish"),
    ...pinning(isOn("pin") ?? isOn("keep_pins"), isOn("keep_pins")),
    silent: isOn("silent"),
    noPreviews: isOn("no_previews"),
    replace: isOn("replace"),
    loop: isOn("no_loop") && false,
  };
}

export const settings: Form = {
  title: "Settings",
  async fields({ context, draft: { original, options, lateLimitMs, maxSends } }) {
    const hasTemplate = original && (await getAnnouncement(context, original.id)).templateId !== null;
    const offered = Object.entries(SWITCHES)
      .filter(([value]) => value !== "no_loop" || hasTemplate)
      .map(([value, label]) => ({ value, label }));
    const chosen = Object.entries(switchesOf(options)).flatMap(([name, isOn]) => (isOn ? name : []));
    return [
      choicesField("each_post", "With each post", chosen, { options: offered }),
      textField("delete_after", "Delete it after", durationText(options.deleteAfterMs), {
        placeholder: "Such as 2h, up to 90 days",
      }),
      textField("late_limit", "Do not post if later than", durationText(lateLimitMs), {
        placeholder: "Such as 10m",
      }),
      textField("max_sends", "Stop a repeat after this many posts", maxSends?.toString()),
    ];
  },
  apply({ draft }, input) {
    const read = (name: string, reader: (text: string) => number): number | null =>
      input.text(name).trim() ? reader(input.text(name)) : null;
    const deleteAfterMs = read("delete_after", readDeleteAfterMs) ?? undefined;
    return {
      options: { ...draft.options, ...optionsOf(input.values("each_post")), deleteAfterMs },
      lateLimitMs: read("late_limit", readLateLimitMs),
      maxSends: read("max_sends", readMaxSends),
    };
  },
};

export const afterPost: Form = {
  title: "Thread and reactions",
  async fields({ context, draft: { options } }) {
    const { thread, reactions = [] } = options;
    return [
      textField("thread", "Start a thread under it, named", thread && (thread.name ?? "yes"), {
        placeholder: "Such as Question {count}",
        hint: "Type yes to name it by the post's first line.",
        maxLength: MAX_FORUM_TITLE,
      }),
      textField("reactions", "React with", await shownText(context, reactions.join(" ")), {
        placeholder: "Such as 👍 👎 :our_emoji:",
      }),
    ];
  },
  async apply({ context, draft }, input) {
    const thread = readThread(input.text("thread"));
    checkThreadName(thread?.name ?? "");
    // Spaced first, since a name is not read where it runs into another.
    const typed = splitReactions(input.text("reactions")).join(" ");
    const { text } = await typedText(context, typed, draft.options.reactions?.join(" "));
    const reactions = splitReactions(text);
    await checkEmojis(context, reactions);
    return { options: { ...draft.options, thread, reactions: reactions.length > 0 ? reactions : undefined } };
  },
};

function durationText(ms: number | null | undefined): string {
  return ms ? describeDuration(ms) : "";
}

function readDeleteAfterMs(text: string): number {
  const ms = readDurationMs(text, "delete_after");
  checkDeleteAfter(ms);
  return ms;
}

function readMaxSends(text: string): number {
  const count = /^\d+$/.test(text.trim()) ? Number(text) : 0;
  if (count >= 1 && count <= MAX_SENDS) return count;
  throw new Refusal(
    `The number of posts must be a whole number from 1 to ${MAX_SENDS}, or empty for no limit.`,
  );
}
