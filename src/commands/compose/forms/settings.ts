import { checkEmojis, checkThreadName } from "../../../access/after-post.ts";
import { MAX_FORUM_TAGS } from "../../../access/check-post.ts";
import { localesOf } from "../../../access/context.ts";
import { Refusal } from "../../../base/refusal.ts";
import { splitReactions } from "../../../discord/reactions.ts";
import { MAX_SENDS } from "../../../features/announcements/create.ts";
import { getAnnouncement } from "../../../features/announcements/find.ts";
import { shownText, typedText } from "../../../features/directory/names.ts";
import {
  changedOptions,
  DEFAULT_OPTIONS,
  readOptions,
  showOptions,
  valueText,
} from "../../../message/option-values.ts";
import type { GivenOptions, OptionKind, OptionName } from "../../../message/post-options.ts";
import { byOption, OPTION_NAMES, POST_OPTIONS } from "../../../message/post-options.ts";
import { MAX_FORUM_TITLE } from "../../../message/summary.ts";
import type { Form } from "./form.ts";
import { choicesField, textField } from "./form.ts";

const ofKind = (kind: OptionKind): OptionName[] =>
  OPTION_NAMES.filter((name) => POST_OPTIONS[name].kind === kind);

/** A select has only what differs from the default, so one that is on by default is offered as `no_loop`. */
function choiceOf(name: OptionName): string {
  return DEFAULT_OPTIONS[name] ? `no_${name.split("_").at(-1)}` : name;
}

export const settings: Form = {
  title: "Settings",
  async fields({ context, draft }) {
    const { original, copied, options, lateLimitMs, maxSends } = draft;
    const source = original ? await getAnnouncement(context, original.id) : copied;
    // The channel and the time can still change, so only what never could fit is left out.
    const setting = {
      channelKind: "announcement",
      repeats: true,
      pins: true,
      hasTemplate: Boolean(source?.templateId),
      isReminder: original?.kind === "reminder",
    };
    const values = showOptions({ ...options, lateLimitMs });
    const offered = ofKind("switch")
      .filter((name) => POST_OPTIONS[name].fits?.(setting) ?? true)
      .map((name) => ({
        value: choiceOf(name),
        label: POST_OPTIONS[name].choice ?? POST_OPTIONS[name].label,
      }));
    const chosen = changedOptions(DEFAULT_OPTIONS, { ...values, pin: values.pin && !values.keep_pins }).map(
      choiceOf,
    );
    return [
      choicesField("each_post", "With each post", chosen, { options: offered }),
      ...ofKind("length").map((name) =>
        textField(name, POST_OPTIONS[name].label, valueText(values[name]), {
          placeholder: POST_OPTIONS[name].hint,
        }),
      ),
      textField("max_sends", "Stop a repeat after this many posts", maxSends?.toString()),
    ];
  },
  async apply({ context, draft }, input) {
    const chosen = input.values("each_post");
    const given = byOption<Required<GivenOptions>>((name) => {
      if (ofKind("length").includes(name)) return input.text(name).trim() || null;
      return ofKind("switch").includes(name)
        ? chosen.includes(choiceOf(name)) !== DEFAULT_OPTIONS[name]
        : undefined;
    });
    const sends = input.text("max_sends").trim();
    return {
      ...readOptions(
        { ...given, pin: given.pin || given.keep_pins },
        await localesOf(context),
        draft.options,
      ),
      maxSends: sends ? readMaxSends(sends) : null,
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
    // Spaced first, since a name is not read where it runs into another.
    const typed = splitReactions(input.text("reactions")).join(" ");
    const { text } = await typedText(context, typed, draft.options.reactions?.join(" "));
    const reactions = splitReactions(text);
    await checkEmojis(context, reactions);
    const { options } = readOptions({ thread: input.text("thread"), reactions }, [], draft.options);
    checkThreadName(options.thread?.name ?? "");
    return { options };
  },
};

function readMaxSends(text: string): number {
  const count = /^\d+$/.test(text.trim()) ? Number(text) : 0;
  if (count >= 1 && count <= MAX_SENDS) return count;
  throw new Refusal(
    `The number of posts must be a whole number from 1 to ${MAX_SENDS}, or empty for no limit.`,
  );
}

export const forum: Form = {
  title: "Title and tags",
  async fields({ context, draft }) {
    const { title, tagIds = [] } = draft.options.forum ?? {};
    const tags = (await context.lookups.channel(draft.channelId))?.available_tags ?? [];
    const options = tags.map(({ id, name }) => ({ label: name, value: id }));
    return [
      textField("title", "Title", title, {
        placeholder: "The message's first line",
        maxLength: MAX_FORUM_TITLE,
      }),
      ...(options.length > 0 ? [choicesField("tags", "Tags", tagIds, { options, max: MAX_FORUM_TAGS })] : []),
    ];
  },
  apply({ draft }, input) {
    const typed = { title: input.text("title").trim() || undefined, tagIds: input.values("tags") };
    return { options: { ...draft.options, forum: typed } };
  },
};
