import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { findMessages, parseMessageText } from "../../message/find-messages.ts";
import { type Reading, readMessageObject, writeMessageJson } from "../../message/json.ts";
import type { Message } from "../../message/message.ts";
import { summarize } from "../../message/summary.ts";
import { messageOf } from "../client/http.ts";
import { Button, Note } from "../ui/controls.tsx";
import { Field } from "./field.tsx";

const LABEL_CHARACTERS = 60;

/** The messages in pasted JSON, a backup of Discohook's, or one of its links. */
export function readPasted(text: string): Reading[] {
  return findMessages(parseMessageText(text)).map(({ json }) => readMessageObject(json));
}

/** The message follows the JSON whenever that can be read. */
export function JsonForm({
  message,
  onChange,
}: {
  message: Message;
  onChange(message: Message): void;
}): VNode {
  const [text, setText] = useState(JSON.stringify(writeMessageJson(message), null, 2));
  const [{ readings = [], chosen, error }, setState] = useState<{
    readings?: Reading[];
    chosen?: Reading | undefined;
    error?: string;
  }>({});

  function choose(all: Reading[], reading = all[0]): void {
    setState({ readings: all, chosen: reading });
    if (reading) onChange({ ...reading.message, files: message.files });
  }
  function read(typed: string): void {
    setText(typed);
    try {
      choose(readPasted(typed));
    } catch (cause) {
      setState({ error: messageOf(cause) });
    }
  }

  return (
    <>
      <Field
        name="json"
        label="Message JSON"
        hint="Paste from Discohook, Embed Generator or Discord. A Discohook link will do."
      >
        {(control) => (
          <textarea
            {...control}
            class="code"
            rows={12}
            spellcheck={false}
            value={text}
            onInput={(event) => read(event.currentTarget.value)}
          />
        )}
      </Field>
      <Note text={error} />
      {readings.length > 1 && (
        <fieldset class="buttons">
          <legend>It holds {readings.length} messages. Which one?</legend>
          {readings.map((reading) => (
            <Button aria-pressed={reading === chosen} onClick={() => choose(readings, reading)}>
              {summarize(reading.message, LABEL_CHARACTERS)}
            </Button>
          ))}
        </fieldset>
      )}
      {chosen?.warnings.map((warning) => (
        <Note kind="warning" text={warning} />
      ))}
    </>
  );
}
