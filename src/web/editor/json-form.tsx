import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { Refusal } from "../../base/refusal.ts";
import { findMessages, parseMessageText } from "../../message/find-messages.ts";
import { type Reading, readMessageObject, writeMessageJson } from "../../message/json.ts";
import type { Message } from "../../message/message.ts";
import { summarize } from "../../message/summary.ts";
import { messageOf } from "../client/http.ts";
import { isSame } from "../drafts/merge.ts";
import { Button, Note } from "../ui/controls.tsx";
import { ShownFault } from "./faults.ts";
import { Field } from "./field.tsx";
import { tidied } from "./message.ts";

const LABEL_CHARACTERS = 60;

/** The messages in pasted JSON, a backup of Discohook's, or one of its links. */
export function readPasted(text: string): Reading[] {
  return findMessages(parseMessageText(text)).map(({ json }) => readMessageObject(json));
}

interface Props {
  message: Message;
  /** What was typed, while it cannot be read. */
  unread: string | undefined;
  onChange(message: Message): void;
  onUnread(text: string): void;
}

/** Why it cannot be read, if that is so. */
export function jsonFault(text: string | undefined): Refusal | undefined {
  try {
    if (text === undefined || readPasted(text).length > 0) return undefined;
    return new Refusal("That JSON holds no message.", { field: "json" });
  } catch (error) {
    return new Refusal(messageOf(error), { field: "json" });
  }
}

/** The message follows the JSON whenever that can be read. */
export function JsonForm({ message, unread, onChange, onUnread }: Props): VNode {
  const [typed, setTyped] = useState<{ text: string; readings: Reading[]; chosen: Reading | undefined }>();
  const isAtField = useContext(ShownFault)?.name === "json";
  const json = writeMessageJson(message);
  // The message can also change from outside, as when a colleague's change is merged into it.
  const own =
    typed?.chosen && isSame(writeMessageJson(tidied(typed.chosen.message)), json) ? typed : undefined;
  const {
    text = JSON.stringify(json, null, 2),
    readings = [],
    chosen,
  } = unread === undefined ? (own ?? {}) : { text: unread };

  function choose(source: string, all: Reading[], reading = all[0]): void {
    setTyped({ text: source, readings: all, chosen: reading });
    if (reading) onChange({ ...reading.message, files: message.files });
  }
  function read(source: string): void {
    if (jsonFault(source)) onUnread(source);
    else choose(source, readPasted(source));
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
      <Note text={isAtField ? undefined : jsonFault(unread)?.message} />
      {readings.length > 1 && (
        <fieldset class="buttons">
          <legend>It holds {readings.length} messages. Which one?</legend>
          {readings.map((reading) => (
            <Button aria-pressed={reading === chosen} onClick={() => choose(text, readings, reading)}>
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
