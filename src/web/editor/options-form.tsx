import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { listed, sentence } from "../../base/text.ts";
import { resolveNames } from "../../message/names.ts";
import { describeOptions } from "../../message/option-values.ts";
import type { GivenOptions, OptionKind, OptionName, Setting } from "../../message/post-options.ts";
import { OPTION_NAMES, POST_OPTIONS } from "../../message/post-options.ts";
import { plainWords } from "../calendar/title.ts";
import type { ChannelJson } from "../client/types.ts";
import type { App } from "../shell/context.ts";
import { useApp } from "../shell/context.ts";
import { Button, Check } from "../ui/controls.tsx";
import { FaultOf, Fold, PlainField } from "./field.tsx";
import { directoryOf, typedName } from "./names.ts";
import type { Options } from "./post-work.ts";
import { fits, isBareNumber } from "./post-work.ts";
import { RichField } from "./rich-field.tsx";

export function optionWords(app: App, options: GivenOptions): string {
  return sentence(plainWords(app, listed(describeOptions(options))).replaceAll("`", ""));
}

interface Props {
  options: Options;
  setting: Setting;
  onChange(options: Options): void;
}

export function ForumForm({
  options,
  channel,
  onChange,
}: Omit<Props, "setting"> & { channel: ChannelJson | undefined }): VNode {
  const { forum_title, forum_tags } = options;
  const toggled = (id: string): string[] =>
    forum_tags.includes(id) ? forum_tags.filter((each) => each !== id) : [...forum_tags, id];
  return (
    <>
      <RichField
        plain
        name="forum_title"
        label={POST_OPTIONS.forum_title.label}
        placeholder={POST_OPTIONS.forum_title.hint}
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
      label={POST_OPTIONS.reactions.label}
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

export function Switch({ name, options, onChange }: Omit<Props, "setting"> & { name: OptionName }): VNode {
  const { label, hint, kind } = POST_OPTIONS[name];
  return (
    <div data-field={name}>
      <Check
        checked={options[name] !== false}
        hint={kind === "thread" ? "Under each post" : hint}
        onChange={(checked) => onChange({ ...options, [name]: checked })}
      >
        {label}
      </Check>
      <FaultOf name={name} />
    </div>
  );
}

export function OptionsForm({ options, setting, onChange }: Props): VNode {
  const set = (change: Partial<Options>): void => onChange({ ...options, ...change });
  const { thread } = options;
  // `loop` stands beside its template.
  const offered = (...kinds: OptionKind[]): OptionName[] =>
    OPTION_NAMES.filter(
      (name) => name !== "loop" && kinds.includes(POST_OPTIONS[name].kind) && fits(name, setting),
    );

  return (
    <Fold
      name="options"
      title="Options"
      note={optionWords(useApp(), options) || "Pin, silent, delete later and more"}
    >
      <div class="pair">
        {offered("switch", "thread").map((name) => (
          <Switch key={name} name={name} options={options} onChange={onChange} />
        ))}
      </div>
      <div class="pair">
        {fits("thread", setting) && thread !== false && (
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
        {offered("length").map((name) => {
          const typed = String(options[name]);
          return (
            <div class="field">
              <PlainField
                name={name}
                label={POST_OPTIONS[name].label}
                placeholder="Never, or such as 2 hours"
                value={typed}
                onChange={(text) => set({ [name]: text })}
              />
              <div class="buttons">
                {(isBareNumber(typed) ? ["minute", "hour", "day"] : []).map((unit) => {
                  const length = `${typed.trim()} ${unit}${Number(typed) === 1 ? "" : "s"}`;
                  return <Button onClick={() => set({ [name]: length })}>{length}</Button>;
                })}
              </div>
            </div>
          );
        })}
      </div>
    </Fold>
  );
}
