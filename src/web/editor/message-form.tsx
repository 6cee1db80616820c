import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MAX_BUTTONS } from "../../message/buttons.ts";
import { MAX_EMBEDS } from "../../message/check.ts";
import { hexColor } from "../../message/colour.ts";
import type { Message } from "../../message/message.ts";
import { textsOf } from "../../message/texts.ts";
import { useApp } from "../shell/context.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { chooseFiles, useDroppedFiles } from "../ui/drop.ts";
import { EmbedForm } from "./embed-form.tsx";
import { Fold, ItemTools } from "./field.tsx";
import { withChosen } from "./files.ts";
import { JsonForm } from "./json-form.tsx";
import { knownMembers, type Written, withNames } from "./names.ts";
import { ButtonsForm, FilesForm, LayoutForm, NO_ANSWER, PollForm } from "./parts-form.tsx";
import { messageIn } from "./post-work.ts";
import { TextField, Texts } from "./texts.tsx";

interface Props {
  written: Written;
  onChange(written: Written): void;
}

/** Everything that a message can hold. */
export function MessageForm({ written, onChange }: Props): VNode {
  const app = useApp();
  const { message } = written;
  const { content, embeds, buttons, poll, layout, files } = message;
  const posted = messageIn(app, { written });
  const [asJson, setAsJson] = useState(false);
  const replace = (next: Message): void =>
    onChange({ ...written, message: next, members: [...knownMembers] });
  const set = (change: Partial<Message>): void => replace({ ...message, ...change });
  const attach = (chosen: File[]): void => set({ files: withChosen(files, chosen) });
  useDroppedFiles(attach);
  function add(change: Partial<Message>, firstField: string): void {
    set(change);
    requestAnimationFrame(() =>
      document.querySelector<HTMLElement>(`[data-field="${firstField}"] textarea`)?.focus(),
    );
  }

  if (asJson || written.json !== undefined) {
    return (
      <div class="fields">
        <JsonForm
          message={posted}
          unread={written.json}
          onChange={(next) => {
            setAsJson(true);
            onChange(withNames(app.server, next));
          }}
          onUnread={(json) => onChange({ ...written, json })}
        />
        <Button
          icon="left"
          onClick={() => {
            setAsJson(false);
            onChange({ ...written, json: undefined });
          }}
        >
          {written.json === undefined ? "Back to the form" : "Drop this JSON, and go back to the form"}
        </Button>
      </div>
    );
  }
  const { poll: _, ...withoutPoll } = message;
  return (
    <Texts.Provider value={textsOf(posted)}>
      <div
        class="fields"
        onPaste={(event) => {
          const pasted = [...(event.clipboardData?.files ?? [])];
          // A copy from a document comes with a picture of itself.
          if (pasted.length === 0 || event.clipboardData?.getData("text/plain")) return;
          event.preventDefault();
          attach(pasted);
        }}
      >
        <TextField
          name="content"
          label="Message"
          rows={5}
          placeholder="What do you want to say? Type @, # or : to pick a role, a channel or an emoji."
          value={content}
          onChange={(text) => set({ content: text })}
          tools={<IconButton icon="clip" label="Attach files" onClick={() => chooseFiles(attach)} />}
        />
        {files.length > 0 && <FilesForm files={files} onChange={(next) => set({ files: next })} />}
        {layout && <LayoutForm message={message} onChange={replace} />}
        {embeds.map((embed, index) => (
          <Fold
            name={`embeds[${index}]`}
            title={`Embed ${index + 1}`}
            note={embed.title || embed.description}
            open={index === embeds.length - 1}
            stripe={embed.color === undefined ? undefined : hexColor(embed.color)}
            tools={
              <ItemTools
                what="embed"
                items={embeds}
                index={index}
                onChange={(next) => set({ embeds: next })}
              />
            }
          >
            <EmbedForm
              path={`embeds[${index}]`}
              embed={embed}
              files={files}
              onChange={(next) => set({ embeds: embeds.with(index, next) })}
            />
          </Fold>
        ))}
        {poll && (
          <PollForm
            poll={poll}
            onChange={(next) => replace(next ? { ...message, poll: next } : withoutPoll)}
          />
        )}
        {buttons.length > 0 && <ButtonsForm buttons={buttons} onChange={(next) => set({ buttons: next })} />}
        <div class="buttons adders">
          {!layout && embeds.length < MAX_EMBEDS && (
            <Button
              icon="embed"
              aria-label="Add an embed"
              onClick={() => add({ embeds: [...embeds, {}] }, `embeds[${embeds.length}].title`)}
            >
              Embed
            </Button>
          )}
          {buttons.length < MAX_BUTTONS && (
            <Button
              icon="button"
              aria-label="Add a button"
              onClick={() => add({ buttons: [...buttons, { url: "" }] }, `buttons[${buttons.length}].label`)}
            >
              Button
            </Button>
          )}
          {!layout && !poll && (
            <Button
              icon="poll"
              aria-label="Add a poll"
              onClick={() =>
                add(
                  { poll: { question: { text: "" }, answers: [NO_ANSWER, NO_ANSWER] } },
                  "poll.question.text",
                )
              }
            >
              Poll
            </Button>
          )}
          <Button icon="code" onClick={() => setAsJson(true)}>
            JSON
          </Button>
        </div>
      </div>
    </Texts.Provider>
  );
}
