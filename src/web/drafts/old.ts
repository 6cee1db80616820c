// Drafts in the form that the release before kept: one for each slot, with no revision but for an announcement's.

import { DEFAULT_OPTIONS } from "../../message/option-values.ts";
import { hasStatus, request, Status } from "../client/http.ts";
import { templateMessage } from "../editor/message.ts";
import { type Written, withNames } from "../editor/names.ts";
import { textLabel, textWork } from "../editor/own-text.tsx";
import { asTyped, blankPost, type PostWork, postLabel, postWork } from "../editor/post-work.ts";
import { type App, ownKey } from "../shell/context.ts";
import { keep, keysUnder, recall } from "../shell/storage.ts";
import { entryLabel, entryWork } from "../templates/entry-editor.tsx";
import { type ListWork, listLabel } from "../templates/paste.tsx";
import { type Draft, newDraft, storeDraft } from "./store.ts";

/** One that cannot be taken over just now is tried again at the next visit. */
export async function adoptOldDrafts(app: App): Promise<void> {
  const start = ownKey(app.server, "draft:");
  for (const key of keysUnder(start)) {
    const [kind = "", id = "", more = ""] = key.slice(start.length).split(":");
    const draft = await adopted(app, key, kind, Number(id), Number(more)).catch(() => undefined);
    // Another tab may have taken it over meanwhile.
    if (draft && recall(key) !== undefined && storeDraft({ ...draft, isTried: true })) keep(key, undefined);
  }
}

async function adopted(
  app: App,
  key: string,
  kind: string,
  id: number,
  more: number,
): Promise<Draft | undefined> {
  if (kind === "post") {
    const { key: writeKey = "", ...left } = { ...blankPost(app), ...recall<PostWork & { key: string }>(key) };
    const base = left.of ? postWork(app, left.of) : blankPost(app);
    const value = {
      ...base,
      ...left,
      options: { ...asTyped(DEFAULT_OPTIONS), ...base.options, ...left.options },
    };
    return {
      ...newDraft("post", base, left.of && String(left.of.id)),
      key: writeKey,
      value,
      label: postLabel(value),
    };
  }
  if (kind === "list") {
    const base: ListWork = { of: id ? { id, name: "its template" } : undefined, name: "", text: "" };
    const value = { ...base, ...recall<ListWork>(key) };
    return { ...newDraft("list", base, id ? String(id) : undefined), value, label: listLabel(value) };
  }
  const written = recall<Written>(key);
  if (!written) return undefined;
  try {
    return await (kind === "text" ? ownText(app, written, id, more) : entry(app, written, id, more));
  } catch (error) {
    if (!hasStatus(error, Status.gone)) throw error;
    // What it was for is gone, but its text can still be posted.
    const value = { ...blankPost(app), written };
    return { ...newDraft("post", blankPost(app)), value, label: postLabel(value) };
  }
}

/** A draft lists the texts that it began from, which tells whether someone has changed them since. */
function beganFrom(written: Written, { stored }: Written): boolean {
  const texts = (pairs: Written["stored"]): string => JSON.stringify(pairs.map(([, text]) => text));
  return texts(written.stored) === texts(stored);
}

async function ownText(app: App, written: Written, id: number, at: number): Promise<Draft> {
  const { exceptions } = await request("GET /scheduled/:id", { at: [id] });
  const from = exceptions.find(({ to }) => Date.parse(to ?? "") === at)?.from ?? new Date(at).toISOString();
  const base = textWork(app, await request("GET /scheduled/:id/post", { at: [id], query: { from } }), from);
  const { content } = written.message;
  const value = { ...base, written: { ...written, message: { ...base.written.message, content } } };
  const news = beganFrom(written, base.written) ? undefined : "changed";
  return { ...newDraft("text", base, `${id}:${from}`), value, news, label: textLabel(app, value) };
}

/** It went by a message's place, where another may stand by now. With none that it began from, it is a new message. */
async function entry(app: App, written: Written, id: number, place: number): Promise<Draft> {
  const template = await request("GET /templates/:id", { at: [id] });
  const places = Number.isNaN(place) ? [] : [place, ...template.messages.keys()];
  const index = places.find(
    (each) =>
      each < template.message_count &&
      beganFrom(written, withNames(app.server, templateMessage(template, each))),
  );
  const entryId = template.message_ids[index ?? -1];
  const base = entryWork(app, template, entryId);
  const value = { ...base, written };
  return {
    ...newDraft("entry", base, entryId ? String(entryId) : undefined),
    value,
    label: entryLabel(value),
  };
}
