// A draft while its editor is open: keeping it, saving it, and meeting what has happened meanwhile.

import { useRef, useState } from "preact/hooks";
import { ApiError, hasStatus, Status } from "../client/http.ts";
import { type Toast, useApp } from "../shell/context.ts";
import { isSame, merge } from "./merge.ts";
import {
  type Draft,
  findDraft,
  type Kind,
  removeDraft,
  storeDraft,
  useDraftChanges,
  type Works,
} from "./store.ts";

/** Each try but the first follows a change that touched nothing in the draft. */
const MAX_TRIES = 4;

export type Done = NonNullable<ApiError["done"]>;

export interface Way<Name extends Kind> {
  label(value: Works[Name]): string;
  about(value: Works[Name]): string | undefined;
  /** Sends it with its key and the revision in its `of`, and gives what is to be said of that. */
  write(draft: Draft<Name>): Promise<Toast>;
  /** What it is about as that now stands, or what `done` made. Undefined if that is gone. */
  reread(value: Works[Name], done: Done | undefined): Promise<Reread<Name> | undefined>;
  /** The same work as something new, for when what it was about is gone. */
  anew?(value: Works[Name]): Works[Name];
  /** Puts right a merge of parts that go together. */
  mended?(merged: Works[Name], draft: Draft<Name>): Works[Name];
}

export interface Reread<Name extends Kind> {
  value: Works[Name];
  revision: number;
  /** It must be looked at even where this draft made it. */
  isNews?: boolean | undefined;
}

export interface OpenDraft<Name extends Kind> {
  draft: Draft<Name>;
  set(change: Partial<Works[Name]>): void;
  /** It had been left unsaved. */
  isRestored: boolean;
  /** False where the browser's storage is full or switched off. */
  isKept: boolean;
  discard(): void;
  /** Parts it from what it is about, so that it is saved as something new. */
  detach: (() => void) | undefined;
  /** Closes its editor, unless there is something to look at first. */
  save(): Promise<void>;
}

/** All that a person can see of it. */
function contentOf(value: object): unknown {
  return JSON.parse(
    JSON.stringify(value, (key, part) => (["of", "members", "stored"].includes(key) ? undefined : part)),
  );
}

export function useDraft<Name extends Kind>(first: Draft<Name>, way: Way<Name>): OpenDraft<Name> {
  const app = useApp();
  const [state, setState] = useState({ draft: first, isKept: true });
  const [isRestored] = useState(() => findDraft(first.id) !== undefined);
  const { current: own } = useRef({ draft: first, isStored: isRestored });

  useDraftChanges(() => {
    const stored = findDraft<Name>(first.id);
    if (stored && !isSame(stored, own.draft)) {
      own.draft = stored;
      setState((last) => ({ ...last, draft: stored }));
    }
    // It has been saved or discarded elsewhere. To go on here would be to write over that.
    if (!stored && own.isStored) app.close();
    own.isStored = stored !== undefined;
  });

  function update(change: Partial<Draft<Name>>): Draft<Name> {
    // After its editor has closed, it can have been opened again and typed in.
    const draft = {
      ...((own.isStored && findDraft<Name>(first.id)) || own.draft),
      ...change,
      at: Date.now(),
    };
    own.draft = Object.assign(draft, { label: way.label(draft.value), about: way.about(draft.value) });
    const isUntouched = !draft.isTried && isSame(contentOf(draft.value), contentOf(draft.base));
    own.isStored = !isUntouched;
    if (isUntouched) removeDraft(draft.id);
    setState({ draft, isKept: isUntouched || storeDraft(draft) });
    return draft;
  }

  /** Brings the draft up to date after a refusal. True if nothing of that needs to be looked at. */
  async function catchUp(error: ApiError): Promise<boolean> {
    const { done } = error;
    const latest = await way.reread(own.draft.value, done).catch((cause: unknown) => {
      if (!hasStatus(cause, Status.gone)) throw cause;
    });
    const draft = update(done ? { key: crypto.randomUUID() } : {});
    const { base, value } = draft;
    if (!latest && way.anew && draft.about) {
      update({ base: way.anew(base), value: way.anew(value), news: "deleted" });
      return false;
    }
    if (!latest || (!done && isSame(latest.value, base))) throw error;
    const theirs = latest.value;
    // An earlier try of this draft got through, and what has been typed since is a change to that.
    if (done?.revision === latest.revision && !latest.isNews) {
      // One that was opened again may have been put to another use since, and lines of a list are only ever added.
      const isClear = !isRestored && draft.kind !== "list";
      update({ base: theirs, value: { ...value, of: theirs.of }, ...(!isClear && { news: "arrived" }) });
      return isClear;
    }
    const merged = { ...merge(base, value, theirs), of: theirs.of };
    const isNews = !isSame(contentOf(theirs), contentOf(base));
    update({
      base: theirs,
      value: way.mended?.(merged, draft) ?? merged,
      ...(isNews && { news: "changed" }),
    });
    return !isNews;
  }

  async function save(): Promise<void> {
    for (let tries = 1; ; tries++) {
      const sent = update({ isTried: true });
      try {
        const toast = await way.write(sent);
        const isTypedIn = !isSame((findDraft<Name>(first.id) ?? sent).value, sent.value);
        if (!isTypedIn) discard();
        app.refresh();
        const later = isTypedIn ? ["What you have typed since is still unsaved."] : [];
        return app.tell({ ...toast, warnings: [...(toast.warnings ?? []), ...later] });
      } catch (error) {
        const mayBeStale = hasStatus(error, Status.gone, Status.conflict, Status.overtaken) && !error.confirm;
        if (!(error instanceof ApiError) || !(mayBeStale || error.done) || tries === MAX_TRIES) throw error;
        if (!(await catchUp(error))) throw new Overtaken();
      }
    }
  }

  function discard(): void {
    own.isStored = false;
    removeDraft(first.id);
    app.close();
  }

  const set = (change: Partial<Works[Name]>): void =>
    void update({ value: { ...own.draft.value, ...change } });
  const { anew } = way;
  const detach =
    anew &&
    ((): void => void update({ base: anew(own.draft.base), value: anew(own.draft.value), news: undefined }));
  return { ...state, isRestored, set, discard, detach, save };
}

/** An open editor shows the draft's `news` in place of this. */
export class Overtaken extends Error {
  constructor() {
    super("Someone else has changed that meanwhile, so yours was not saved. It is under Unsaved.");
  }
}
