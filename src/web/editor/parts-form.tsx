// The smaller parts of a message: link buttons, a poll, files, and the texts of a layout.
import type { VNode } from "preact";
import { HOUR_MS } from "../../base/instant.ts";
import type { Emoji, LinkButton, Message, Poll, StoredFile } from "../../message/message.ts";
import { isAddress, textsOf } from "../../message/texts.ts";
import { describeDuration } from "../../time/describe/duration.ts";
import { DEFAULT_POLL_HOURS } from "../renderer/embed.tsx";
import { sizeText } from "../renderer/media.tsx";
import { useApp } from "../shell/context.ts";
import { Button, Check, Fault, IconButton } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { FaultOf, Field, Fold, ItemTools } from "./field.tsx";
import { useLostFile, useShownFiles } from "./files.ts";
import { withStandardEmoji } from "./names.ts";
import { RichField } from "./rich-field.tsx";
import { AddressField, TextField } from "./texts.tsx";

const POLL_HOURS = [1, 4, 8, 24, 72, 168, 336];

function EmojiField(props: { name: string; emoji: Emoji | undefined; onChange(emoji?: Emoji): void }): VNode {
  const { name, emoji, onChange } = props;
  const { emojis } = useApp().server;
  function read(typed: string): void {
    const text = typed.trim();
    onChange(
      text
        ? (emojis.find((each) => `:${each.name}:` === text) ?? { name: withStandardEmoji(text) })
        : undefined,
    );
  }
  return (
    <RichField
      plain
      name={name}
      label="Emoji"
      placeholder=":"
      value={emoji?.id ? `:${emoji.name}:` : emoji?.name}
      onChange={read}
    />
  );
}

export function ButtonsForm({
  buttons,
  onChange,
}: {
  buttons: LinkButton[];
  onChange(buttons: LinkButton[]): void;
}): VNode {
  return (
    <Fold name="buttons" title="Link buttons" note={buttons.map(({ label }) => label).join(", ")} open>
      {buttons.map((button, index) => {
        const set = (change: Partial<LinkButton>): void =>
          onChange(buttons.with(index, { ...button, ...change }));
        const name = `buttons[${index}]`;
        return (
          <div class="strip">
            <EmojiField name={`${name}.emoji`} emoji={button.emoji} onChange={(emoji) => set({ emoji })} />
            <TextField
              plain
              name={`${name}.label`}
              label={`Label ${index + 1}`}
              value={button.label}
              onChange={(label) => set({ label })}
            />
            <AddressField
              name={`${name}.url`}
              label={`Link ${index + 1}`}
              value={button.url}
              onChange={(url) => set({ url })}
            />
            <div class="item-tools">
              <ItemTools what="button" items={buttons} index={index} onChange={onChange} />
            </div>
          </div>
        );
      })}
    </Fold>
  );
}

export const NO_ANSWER = { poll_media: { text: "" } };

export function PollForm({ poll, onChange }: { poll: Poll; onChange(poll?: Poll): void }): VNode {
  const { question, answers, duration = DEFAULT_POLL_HOURS } = poll;
  const set = (change: Partial<Poll>): void => onChange({ ...poll, ...change });
  const remove = <IconButton icon="trash" label="Remove the poll" onClick={() => onChange()} />;
  return (
    <Fold name="poll" title="Poll" note={question.text} tools={remove} open>
      <TextField
        plain
        name="poll.question.text"
        label="Question"
        value={question.text}
        onChange={(text) => set({ question: { text } })}
      />
      {answers.map(({ poll_media }, index) => {
        const change = (part: Partial<typeof poll_media>): void =>
          set({ answers: answers.with(index, { poll_media: { ...poll_media, ...part } }) });
        const name = `poll.answers[${index}].poll_media`;
        return (
          <div class="strip">
            <EmojiField
              name={`${name}.emoji`}
              emoji={poll_media.emoji}
              onChange={(emoji) => change({ emoji })}
            />
            <TextField
              plain
              name={`${name}.text`}
              label={`Answer ${index + 1}`}
              value={poll_media.text}
              onChange={(text) => change({ text })}
            />
            <div class="item-tools">
              <ItemTools
                what="answer"
                items={answers}
                index={index}
                onChange={(next) => set({ answers: next })}
              />
            </div>
          </div>
        );
      })}
      <Button icon="plus" onClick={() => set({ answers: [...answers, NO_ANSWER] })}>
        Add an answer
      </Button>
      <div class="pair bottom">
        <Field name="poll.duration" label="Open for">
          {(control) => (
            <select
              {...control}
              value={duration}
              onChange={(event) => set({ duration: Number(event.currentTarget.value) })}
            >
              {[...new Set([...POLL_HOURS, duration])].map((hours) => (
                <option value={hours}>{describeDuration(hours * HOUR_MS)}</option>
              ))}
            </select>
          )}
        </Field>
        <Check checked={poll.allow_multiselect} onChange={(allow_multiselect) => set({ allow_multiselect })}>
          Allow several answers
        </Check>
      </div>
    </Fold>
  );
}

export function FilesForm({
  files,
  onChange,
}: {
  files: StoredFile[];
  onChange(files: StoredFile[]): void;
}): VNode {
  const lost = useLostFile(files);
  return (
    <div data-field="files" class="field">
      <ul class="files">
        {useShownFiles(files).map(({ name, size, address, contentType }, index) => (
          <li>
            {address && contentType.startsWith("image/") ? (
              <img src={address} alt="" />
            ) : (
              <Icon name="clip" />
            )}
            <span class="cut">
              {name}
              <small>{sizeText(size)}</small>
            </span>
            <IconButton
              icon="close"
              label={`Remove ${name}`}
              onClick={() => onChange(files.toSpliced(index, 1))}
            />
          </li>
        ))}
      </ul>
      {lost === undefined ? <FaultOf name="files" /> : <Fault error={lost} />}
    </div>
  );
}

/** Its texts and addresses can be changed here, and its shape as JSON. */
export function LayoutForm({
  message,
  onChange,
}: {
  message: Message;
  onChange(message: Message): void;
}): VNode {
  const inLayout = (of: Message): ReturnType<typeof textsOf> =>
    textsOf(of).filter(({ path }) => path.startsWith("components"));
  function set(index: number, value: string): void {
    const copy = structuredClone(message);
    inLayout(copy)[index]?.replace(value);
    onChange(copy);
  }
  const { layout: _, ...without } = message;
  const remove = <IconButton icon="trash" label="Remove the layout" onClick={() => onChange(without)} />;
  return (
    <Fold name="components" title="Layout" note="Its shape is changed under JSON" tools={remove} open>
      {inLayout(message).map(({ path, value, kind }, index) => {
        const common = { name: path, value, onChange: (text: string) => set(index, text) };
        if (isAddress(kind))
          return <AddressField {...common} label={kind === "link" ? "Link" : "Picture or file"} />;
        return kind === "plain" ? (
          <TextField {...common} plain label="Label" />
        ) : (
          <TextField {...common} label="Text" rows={2} />
        );
      })}
    </Fold>
  );
}
