// A text box with pickers for mentions, channels, emoji and variables.

import type { ComponentChildren, VNode } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useLoad, useSettled } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import { Emoji } from "../renderer/media.tsx";
import { Around } from "../renderer/surroundings.ts";
import { useApp } from "../shell/context.ts";
import { IconButton } from "../ui/controls.tsx";
import type { IconName } from "../ui/icon.tsx";
import { Field, type FieldProps } from "./field.tsx";
import { noteMembers, typedName } from "./names.ts";
import { EmojiPicker, TimePicker } from "./pickers.tsx";
import { type Sign, type Suggestion, suggest, type Word, wordAt } from "./suggestions.ts";

const PICKERS: [Sign, IconName, string][] = [
  ["@", "at", "Mention a role or member"],
  ["#", "hash", "Link a channel"],
  ["{", "braces", "Add a variable"],
];
const MARKS: Record<string, string> = { b: "**", i: "*", u: "__" };
/** Shorter, and it is more likely a smiley. */
const SHORTEST_EMOJI_NAME = 2;

export interface RichProps extends FieldProps {
  value: string | null | undefined;
  onChange(value: string): void;
  /** Discord formats nothing here, so only emoji and variables are offered. */
  plain?: boolean;
  /** With none it is one line. */
  rows?: number;
  placeholder?: string;
  /** Gives it a toolbar, which ends with these. It also takes the focus. */
  tools?: ComponentChildren;
}

export function RichField({ value, onChange, plain, rows, placeholder, tools, ...field }: RichProps): VNode {
  const app = useApp();
  const { loadsPictures } = useContext(Around);
  const box = useRef<HTMLTextAreaElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const [word, setWord] = useState<Word>();
  const [active, setActive] = useState(0);
  const [picker, setPicker] = useState<{ Shown?: typeof TimePicker; picked?: string | undefined }>({});
  // Not before the picker has closed: nothing can be typed beneath an open dialog.
  useLayoutEffect(() => {
    if (picker.picked) type(picker.picked);
  }, [picker]);
  const query = useSettled(word?.sign === "@" ? word.typed : "");
  const members = useLoad(
    () => (query ? request("GET /members", { query: { search: query } }) : undefined),
    [query],
  );
  const items = word ? suggest(app, word, members.value?.data ?? []) : [];
  useLayoutEffect(() => list.current?.children[active]?.scrollIntoView({ block: "nearest" }), [active, word]);

  function look(): void {
    const found = wordAt(
      box.current?.value ?? "",
      box.current?.selectionEnd ?? 0,
      plain ? [":", "{"] : ["@", "#", ":", "{"],
    );
    const isSmiley =
      found?.sign === ":" && found.typed.length < SHORTEST_EMOJI_NAME && word?.start !== found.start;
    setWord(isSmiley ? undefined : found);
    setActive(0);
  }
  function type(text: string, start = box.current?.selectionStart ?? 0): void {
    box.current?.focus();
    box.current?.setSelectionRange(start, box.current.selectionEnd);
    // Alone among the ways to insert text, this one keeps the browser's undo.
    document.execCommand("insertText", false, text);
  }
  function take({ text, member }: Suggestion): void {
    if (member) noteMembers([member]);
    type(`${member ? typedName(app.server, text) : text}${word?.sign === "{" ? "" : " "}`, word?.start);
    setWord(undefined);
  }
  function wrap(mark: string): void {
    const { value: text = "", selectionStart: start = 0, selectionEnd: end = 0 } = box.current ?? {};
    type(mark + text.slice(start, end) + mark);
    box.current?.setSelectionRange(start + mark.length, end + mark.length);
  }
  function pick(sign: Sign): void {
    const before = box.current?.value.slice(0, box.current.selectionStart) ?? "";
    type(/\S$/.test(before) && sign !== "{" ? ` ${sign}` : sign);
  }
  function press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, isComposing } = event;
    const [item, mark] = [items[active], MARKS[key]];
    if (isComposing) return;
    if (ctrlKey || metaKey) {
      if (!mark || plain) return;
      wrap(mark);
    } else if (item && (key === "Enter" || key === "Tab")) take(item);
    else if (item && key === "ArrowDown") setActive((active + 1) % items.length);
    else if (item && key === "ArrowUp") setActive((active + items.length - 1) % items.length);
    else if (item && key === "Escape") setWord(undefined);
    else if (rows || key !== "Enter") return void (key.startsWith("Arrow") && setWord(undefined));
    event.preventDefault();
  }

  return (
    <Field {...field}>
      {(control) => (
        <div class={tools ? "rich boxed" : "rich"}>
          <textarea
            {...control}
            ref={box}
            rows={rows ?? 1}
            style={{ "--rows": rows ?? 1 }}
            value={value ?? ""}
            placeholder={placeholder}
            autofocus={Boolean(tools)}
            aria-autocomplete="list"
            aria-controls={items.length > 0 ? `${control.id}-list` : undefined}
            aria-activedescendant={items.length > 0 ? `${control.id}-${active}` : undefined}
            onInput={(event) => {
              onChange(event.currentTarget.value);
              look();
            }}
            onKeyDown={press}
            onPointerDown={() => setWord(undefined)}
            onBlur={() => setWord(undefined)}
          />
          {tools && (
            <div class="ribbon">
              <IconButton icon="bold" label="Bold" onClick={() => wrap("**")} />
              <IconButton icon="italic" label="Italic" onClick={() => wrap("*")} />
              {PICKERS.map(([sign, icon, label]) => (
                <IconButton icon={icon} label={label} onClick={() => pick(sign)} />
              ))}
              <IconButton
                icon="smile"
                label="Add an emoji"
                onClick={() => setPicker({ Shown: EmojiPicker })}
              />
              <IconButton icon="clock" label="Add a time" onClick={() => setPicker({ Shown: TimePicker })} />
              {tools}
            </div>
          )}
          {picker.Shown && <picker.Shown onPick={(picked) => setPicker({ picked })} />}
          {items.length > 0 && (
            <div
              class="picker markdown"
              id={`${control.id}-list`}
              ref={list}
              role="listbox"
              aria-label="Suggestions"
              tabIndex={-1}
            >
              {items.map((item, index) => (
                <div
                  id={`${control.id}-${index}`}
                  role="option"
                  tabIndex={-1}
                  aria-selected={index === active}
                  onMouseDown={(event) => {
                    event.preventDefault();
                    take(item);
                  }}
                >
                  {(loadsPictures || !item.emoji?.id) && <Emoji emoji={item.emoji} />}
                  <span class="cut">{item.label}</span>
                  <small class="cut">{item.detail}</small>
                </div>
              ))}
            </div>
          )}
        </div>
      )}
    </Field>
  );
}
