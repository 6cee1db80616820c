// The pickers that need more room than a list under the caret. Each stands over the editor.

import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { HOUR_MS } from "../../base/instant.ts";
import { timestamp } from "../../base/text.ts";
import { EMOJI_GROUPS } from "../../message/emoji.ts";
import { emojiTag } from "../../message/names.ts";
import { Emoji } from "../renderer/media.tsx";
import type { ShownEmoji } from "../renderer/shapes.ts";
import { Around } from "../renderer/surroundings.ts";
import { Time } from "../renderer/time.tsx";
import { useApp } from "../shell/context.ts";
import { instantOf, readWall, wallOf, wallText, zoneName } from "../shell/format.ts";
import { Button, DateInput } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { typedName } from "./names.ts";

const MAX_FOUND = 200;
const STYLES = ["F", "f", "D", "t", "R"] as const;

export interface PickerProps {
  /** With no text, nothing was picked. */
  onPick(text?: string): void;
}

type Choice = { name: string; text: string; emoji: ShownEmoji };

export function EmojiPicker({ onPick }: PickerProps): VNode {
  const { server } = useApp();
  const { loadsPictures } = useContext(Around);
  const groups = new Map<string, Choice[]>(
    Object.entries(EMOJI_GROUPS).map(([group, all]) => [
      group,
      Object.entries(all).map(([name, text]) => ({ name, text, emoji: { name: text } })),
    ]),
  );
  const own = server.emojis.map((emoji) => ({
    name: emoji.name,
    text: typedName(server, emojiTag(emoji)),
    emoji,
  }));
  if (own.length > 0) groups.set("This server", own);
  const [group, setGroup] = useState("People");
  const [typed, setTyped] = useState("");

  const words = typed.toLowerCase().match(/[^\s:_]+/g);
  const matching = words
    ? [...groups.values()]
        .flat()
        .filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)))
    : (groups.get(group) ?? []);
  const wanted = matching.filter(({ name }) => typed.includes("tone") || !name.includes("_tone"));
  // An emoji with several names is shown once, and the one of that very name first.
  const shown = [...Map.groupBy(wanted, ({ text }) => text).values()]
    .flatMap(([first]) => first ?? [])
    .sort((a, b) => Number(b.name === words?.join("_")) - Number(a.name === words?.join("_")));
  return (
    <Dialog title="Add an emoji" look="small" onClose={onPick}>
      <div class="inside emoji">
        <input
          type="search"
          aria-label="Find an emoji"
          placeholder="Find an emoji"
          autofocus={!matchMedia("(pointer: coarse)").matches}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || !words) return;
            event.preventDefault();
            onPick(shown[0]?.text);
          }}
        />
        <div class="buttons">
          {[...groups.keys()].map((name) => (
            <button
              type="button"
              class="btn plain pill"
              aria-pressed={!words && name === group}
              onClick={() => {
                setGroup(name);
                setTyped("");
              }}
            >
              {name}
            </button>
          ))}
        </div>
        <div class="faces markdown">
          {shown.slice(0, words ? MAX_FOUND : undefined).map(({ name, text, emoji }) => (
            <button
              key={text}
              type="button"
              aria-label={`:${name}:`}
              title={`:${name}:`}
              onClick={() => onPick(text)}
            >
              {loadsPictures || !emoji.id ? <Emoji emoji={emoji} /> : <small class="cut">{name}</small>}
            </button>
          ))}
        </div>
        {shown.length === 0 && <small>No emoji has that name.</small>}
      </div>
    </Dialog>
  );
}

/** One of Discord's timestamps, which each reader sees in their own zone. */
export function TimePicker({ onPick }: PickerProps): VNode {
  const { zone } = useApp();
  const [text, setText] = useState(`${wallText(wallOf(Date.now() + HOUR_MS, zone)).slice(0, -2)}00`);
  const at = text ? instantOf(readWall(text), zone) : undefined;
  return (
    <Dialog title="Add a time" look="small" onClose={onPick}>
      <div class="inside">
        {/* biome-ignore lint/a11y/noLabelWithoutControl: DateInput is one */}
        <label class="field">
          <span class="label">
            Day and time <small>{zoneName(zone)}</small>
          </span>
          <DateInput type="datetime-local" autofocus value={text} onChange={setText} />
        </label>
        <fieldset class="buttons">
          <legend>Each reader sees it in their own zone and language, as</legend>
          {at !== undefined &&
            STYLES.map((style) => (
              <Button onClick={() => onPick(timestamp(at, style))}>
                <Time at={at} style={style} />
              </Button>
            ))}
        </fieldset>
      </div>
    </Dialog>
  );
}
