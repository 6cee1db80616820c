import type { VNode } from "preact";
import { MendEditor } from "../editor/mend.tsx";
import { OwnTextEditor } from "../editor/own-text.tsx";
import { PostEditor } from "../editor/post-editor.tsx";
import { useApp } from "../shell/context.ts";
import { EntryEditor } from "../templates/entry-editor.tsx";
import { PasteQuestion } from "../templates/paste.tsx";
import { Icon } from "../ui/icon.tsx";
import { type Draft, type Kind, useDrafts } from "./store.ts";

const EDITORS: { [Name in Kind]: (first: Draft<Name>) => VNode } = {
  post: (first) => <PostEditor first={first} />,
  text: (first) => <OwnTextEditor first={first} />,
  entry: (first) => <EntryEditor first={first} />,
  list: (first) => <PasteQuestion first={first} />,
  mend: (first) => <MendEditor first={first} />,
};

function editorOf<Name extends Kind>(draft: Draft<Name>): VNode {
  return EDITORS[draft.kind](draft);
}

/** The sidebar's list of drafts. */
export function Unsaved(): VNode | null {
  const { show } = useApp();
  const drafts = useDrafts();
  if (drafts.length === 0) return null;
  return (
    <section aria-labelledby="unsaved">
      <h2 id="unsaved">Unsaved</h2>
      {drafts.map((draft) => (
        <button
          key={draft.id}
          type="button"
          class="held"
          title={draft.label}
          onClick={() => show(editorOf(draft))}
        >
          <Icon name="edit" />
          <span class="cut">{draft.label}</span>
        </button>
      ))}
    </section>
  );
}
