// Typed text outlives a closed dialog, a closed tab and an expired session.

import { useLayoutEffect, useState } from "preact/hooks";
import type { TemplateJson } from "../../api/schemas/templates.ts";
import type { ServerJson } from "../client/types.ts";
import { ownKey, useApp } from "../shell/context.ts";
import { keep, keysUnder, recall } from "../shell/storage.ts";
import type { Draft } from "./draft.ts";

const DRAFTS = "draft:";

/** The name under which the draft of an announcement, or of a new one, is kept. */
export function postSlot({ of, source }: Draft): string {
  return `post:${of?.id ?? source ?? "new"}`;
}

/** A message's draft goes by its id, so that it follows the message wherever that moves. */
export function entrySlot({ id, message_ids }: TemplateJson, index: number | undefined): string {
  return `entry:${id}:${index === undefined ? index : `id${message_ids[index]}`}`;
}

/** A browser can still hold drafts that go by a message's place. Each is given to the message that is there now. */
export function adoptEntryDrafts(server: ServerJson, template: TemplateJson): TemplateJson {
  for (const key of keysUnder(ownKey(server, `${DRAFTS}entry:${template.id}:`))) {
    const index = Number(key.split(":").at(-1));
    if (!template.message_ids[index]) continue;
    keep(ownKey(server, DRAFTS + entrySlot(template, index)), recall(key));
    keep(key, undefined);
  }
  return template;
}

export function keptPosts(server: ServerJson): Draft[] {
  return keysUnder(ownKey(server, `${DRAFTS}post:`)).flatMap((key) => recall<Draft>(key) ?? []);
}

export function forgetDrafts(server: ServerJson): void {
  for (const key of keysUnder(ownKey(server, DRAFTS))) keep(key, undefined);
}

export interface Kept<Value> {
  value: Value;
  set(change: (last: Value) => Value): void;
  /** It began from what had been left unsaved. */
  isRestored: boolean;
  /** Back to `first`. */
  discard(): void;
  /** Once it has been saved. */
  forget(): void;
}

/** State that the browser keeps from the first change on. `revive` fits what was kept to this opening. */
export function useKept<Value>(
  slot: string,
  first: Value,
  revive = (kept: Value): Value => kept,
): Kept<Value> {
  const key = ownKey(useApp().server, DRAFTS + slot);
  const [{ value, isRestored }, setState] = useState(() => {
    const kept = recall<Value>(key);
    return { value: kept === undefined ? first : revive(kept), isRestored: kept !== undefined };
  });
  const [isChanged, setChanged] = useState(false);
  useLayoutEffect(() => {
    if (isChanged) keep(key, value);
  }, [value]);
  return {
    value,
    isRestored,
    set(change) {
      setChanged(true);
      setState((last) => ({ ...last, value: change(last.value) }));
    },
    discard() {
      keep(key, undefined);
      setChanged(false);
      setState({ value: first, isRestored: false });
    },
    forget: () => keep(key, undefined),
  };
}
