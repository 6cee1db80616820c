import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { SECOND_MS } from "../../base/instant.ts";
import { listed, sentence } from "../../base/text.ts";
import { resolveNames } from "../../message/names.ts";
import { describeDuration } from "../../time/duration.ts";
import type { ChannelJson, OptionsJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { Check } from "../ui/controls.tsx";
import { hasThreads, type Options } from "./draft.ts";
import { FaultOf, Fold, PlainField } from "./field.tsx";
import { directoryOf, typedName } from "./names.ts";
import { RichField } from "./rich-field.tsx";

export function optionWords(options: Options | OptionsJson): string[] {
  const { silent, pin, publish, replace, delete_after, late_limit, thread, reactions, link_previews, loop } =
    options;
  const length = (given: number | string): string =>
    typeof given === "number" ? describeDuration(given * SECOND_MS) : given;
  return [
    silent && "silent",
    pin && "pinned",
    publish && "published",
    !link_previews && "no link previews",
    thread !== false && "with a thread",
    reactions.length > 0 && "with reactions",
    !loop && "each message once",
    replace && "replaces the one before",
    delete_after && `deleted after ${length(delete_after)}`,
    late_limit && `dropped if over ${length(late_limit)} late`,
  ].filter((words): words is string => Boolean(words));
}

interface Props {
  options: Options;
  channel: ChannelJson | undefined;
  repeats: boolean;
  onChange(options: Options): void;
}

type Switch = { [Name in keyof Options]: Options[Name] extends boolean ? Name : never }[keyof Options];

export function ForumForm({ options, channel, onChange }: Omit<Props, "repeats">): VNode {
  const { forum_title, forum_tags } = options;
  const toggled = (id: string): string[] =>
    forum_tags.includes(id) ? forum_tags.filter((each) => each !== id) : [...forum_tags, id];
  return (
    <>
      <RichField
        plain
        name="forum_title"
        label="Title of the forum post"
        placeholder="The message's first line"
        value={forum_title}
        onChange={(text) => onChange({ ...options, forum_title: text || null })}
      />
      {channel?.tags[0] && (
        <fieldset class="buttons" data-field="forum_tags">
          <legend>Tags</legend>
          {channel.tags.map(({ id, name }) => (
            <button
              type="button"
              class="btn plain pill"
              aria-pressed={forum_tags.includes(id)}
              onClick={() => onChange({ ...options, forum_tags: toggled(id) })}
            >
              {name}
            </button>
          ))}
          <FaultOf name="forum_tags" />
        </fieldset>
      )}
    </>
  );
}

function Reactions({
  reactions,
  onChange,
}: {
  reactions: string[];
  onChange(reactions: string[]): void;
}): VNode {
  const { server } = useApp();
  const read = (text: string): string[] =>
    resolveNames(text, directoryOf(server))
      .text.match(/<a?:\w+:\d+>|:?\w\w+:?|[^\s,<:]+/g)
      ?.flatMap(splitEmoji) ?? [];
  const [typed, setTyped] = useState("");
  const shown =
    read(typed).join() === reactions.join()
      ? typed
      : reactions.map((each) => typedName(server, each)).join(" ");
  return (
    <RichField
      plain
      name="reactions"
      label="Reactions to add"
      placeholder="Type : to pick"
      value={shown}
      onChange={(text) => {
        setTyped(text);
        onChange(read(text));
      }}
    />
  );
}

/** Emoji need no space between them. A word stays whole, for the API to refuse by name. */
function splitEmoji(text: string): string[] {
  return /^[<:a-z]/i.test(text)
    ? [text]
    : [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
}

export function OptionsForm({ options, channel, repeats, onChange }: Props): VNode {
  const set = (change: Partial<Options>): void => onChange({ ...options, ...change });
  const { thread } = options;
  function check(name: Switch, label: string, hint: string): VNode {
    return (
      <div data-field={name}>
        <Check checked={options[name]} hint={hint} onChange={(checked) => set({ [name]: checked })}>
          {label}
        </Check>
        <FaultOf name={name} />
      </div>
    );
  }
  return (
    <Fold
      name="options"
      title="Options"
      note={sentence(listed(optionWords(options))) || "Pin, silent, delete later and more"}
    >
      <div class="pair">
        {check("pin", "Pin it", "In the channel's pins")}
        {check("silent", "Silent", "Nobody gets a notification")}
        {channel?.kind === "announcement" &&
          check("publish", "Publish it", "To servers that follow the channel")}
        {repeats && check("replace", "Replace the last post", "Deletes the one before")}
        {repeats &&
          options.pin &&
          check("keep_pins", "Keep earlier pins", "Otherwise the one before is unpinned")}
        {check("link_previews", "Link previews", "Discord unfolds the links in it")}
        {hasThreads(channel?.kind) && (
          <div data-field="thread">
            <Check
              checked={thread !== false}
              hint="Under each post"
              onChange={(checked) => set({ thread: checked })}
            >
              Start a thread
            </Check>
            <FaultOf name="thread" />
          </div>
        )}
      </div>
      <div class="pair">
        {hasThreads(channel?.kind) && thread !== false && (
          <RichField
            plain
            name="thread.name"
            label="Name of the thread"
            placeholder="The message's first line"
            value={thread === true ? "" : thread}
            onChange={(name) => set({ thread: name || true })}
          />
        )}
        <Reactions reactions={options.reactions} onChange={(reactions) => set({ reactions })} />
      </div>
      <div class="pair">
        <PlainField
          name="delete_after"
          label="Delete it after"
          placeholder="Never, or such as 2 hours"
          value={options.delete_after}
          onChange={(delete_after) => set({ delete_after })}
        />
        <PlainField
          name="late_limit"
          label="Drop it if it is later than"
          placeholder="Never, or such as 15 minutes"
          value={options.late_limit}
          onChange={(late_limit) => set({ late_limit })}
        />
      </div>
    </Fold>
  );
}
