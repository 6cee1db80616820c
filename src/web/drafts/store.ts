// Typed text outlives a closed dialog, a closed tab and an ended session. Each piece of work has a draft of its own.
// They are in localStorage, whose writes cannot be lost to a reload, and their files are in IndexedDB.

import { del, keys } from "idb-keyval";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Instant } from "../../base/instant.ts";
import { serverId } from "../client/http.ts";
import type { MendWork } from "../editor/mend.tsx";
import type { TextWork } from "../editor/own-text.tsx";
import type { PostWork } from "../editor/post-work.ts";
import { keep, keysUnder, recall } from "../shell/storage.ts";
import type { EntryWork } from "../templates/entry-editor.tsx";
import type { ListWork } from "../templates/paste.tsx";

/** What each kind of editor holds, as plain JSON. Its `of` is what it changes, as that was read, revision and all. */
export interface Works {
  post: PostWork;
  text: TextWork;
  entry: EntryWork;
  list: ListWork;
  mend: MendWork;
}
export type Kind = keyof Works;

export interface Draft<Name extends Kind = Kind> {
  id: string;
  kind: Name;
  /** What it changes, by which it is found when that is opened again. Something new has none. */
  about: string | undefined;
  /** Its Idempotency-Key. */
  key: string;
  /** Under Unsaved. */
  label: string;
  at: Instant;
  /** What it began from. */
  base: Works[Name];
  value: Works[Name];
  /** It has been sent, so its key must be kept even if nothing was typed. */
  isTried?: boolean;
  /** Someone has changed or deleted what it is about, or an earlier try of it has arrived. `base` is then that version. */
  news?: "changed" | "deleted" | "arrived" | undefined;
}

const changes = new EventTarget();
addEventListener("storage", () => changes.dispatchEvent(new Event("change")));

let userId: string | undefined;

/** The member is remembered, for a page that cannot find out who they are since their session has ended. */
export function keepDraftsFor(id: string): void {
  userId = id;
  keep(`${serverId()}:member`, id);
}

function owner(): string {
  return `${serverId()}:${userId ?? recall<string>(`${serverId()}:member`)}:`;
}

export function newDraft<Name extends Kind>(kind: Name, base: Works[Name], about?: string): Draft<Name> {
  const [id, key] = [crypto.randomUUID(), crypto.randomUUID()];
  return { id, key, kind, about, label: "", at: Date.now(), base, value: base };
}

/** The draft that waits for this subject, or else a new one. */
export function draftAbout<Name extends Kind>(kind: Name, about: string, base: Works[Name]): Draft<Name> {
  const isIt = (draft: Draft): boolean => draft.kind === kind && draft.about === about;
  const [waiting] = allDrafts().filter(isIt);
  return (waiting && findDraft<Name>(waiting.id)) ?? newDraft(kind, base, about);
}

export function findDraft<Name extends Kind>(id: string): Draft<Name> | undefined {
  return recall(`${owner()}unsaved:${id}`);
}

/** The latest first. */
export function allDrafts(): Draft[] {
  const all = keysUnder(`${owner()}unsaved:`).flatMap((key) => recall<Draft>(key) ?? []);
  return all.sort((a, b) => b.at - a.at || a.id.localeCompare(b.id));
}

/** False if it will not outlive this tab. */
export function storeDraft<Name extends Kind>(draft: Draft<Name>): boolean {
  const isKept = keep(`${owner()}unsaved:${draft.id}`, draft);
  changes.dispatchEvent(new Event("change"));
  return isKept;
}

export function removeDraft(id: string): void {
  forget([`${owner()}unsaved:${id}`]);
}

/** With those in the form of an earlier release. */
export function forgetDrafts(): void {
  forget([...keysUnder(`${owner()}unsaved:`), ...keysUnder(`${owner()}draft:`)]);
}

function forget(stored: string[]): void {
  for (const key of stored) keep(key, undefined);
  changes.dispatchEvent(new Event("change"));
  // A browser with no IndexedDB has kept no files.
  dropUnusedFiles().catch(() => {});
}

async function dropUnusedFiles(): Promise<void> {
  const files = await keys<string>();
  const used = JSON.stringify(keysUnder("").map((key) => key.includes(":unsaved:") && recall(key)));
  await Promise.all(files.filter((key) => !used.includes(key)).map((key) => del(key)));
}

/** In this tab or in another. */
export function useDraftChanges(onChange: () => void): void {
  useLayoutEffect(() => {
    changes.addEventListener("change", onChange);
    return () => changes.removeEventListener("change", onChange);
  });
}

export function useDrafts(): Draft[] {
  const [all, setAll] = useState(allDrafts);
  useDraftChanges(() => setAll(allDrafts()));
  return all;
}
