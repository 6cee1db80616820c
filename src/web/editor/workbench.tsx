// A form beside its preview. Announcements, single posts and the messages of templates are all written in this.

import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { ServerJson } from "../../api/schemas/server.ts";
import { checkMessage } from "../../message/check.ts";
import { variableWarnings } from "../../message/variables.ts";
import { useTask } from "../client/hooks.ts";
import { isSame } from "../drafts/merge.ts";
import type { Kind } from "../drafts/store.ts";
import { type OpenDraft, Overtaken } from "../drafts/use-draft.ts";
import { useApp } from "../shell/context.ts";
import { Button, Note, Segments } from "../ui/controls.tsx";
import { Dialog, Question } from "../ui/dialog.tsx";
import { ShownFault, useFault } from "./faults.ts";
import { Preview, type PreviewProps, previewFacts } from "./preview.tsx";
import { TrialQuestion } from "./trial.tsx";

const NEWS = {
  changed:
    "Someone else has changed this meanwhile, so yours was not saved. The form now has their changes with yours on top, and the preview shows both.",
  arrived: "An earlier try of this had got through. Saving now changes what that made.",
  deleted: "Someone has deleted this meanwhile, so yours was not saved. It can be saved as a new one.",
};

interface Props<Name extends Kind> {
  title: string;
  action: string;
  open: OpenDraft<Name>;
  preview: PreviewProps;
  /** False where the message is not the form's own, and so cannot be mended in it. */
  checks?: boolean;
  /** What the form itself knows to be wrong. */
  error?: unknown;
  warnings: string[];
  /** Shown once a colleague's change has been met. */
  theirs: ComponentChildren;
  /** Takes the place of what is said of such a change. */
  notice?: VNode | false | undefined;
  /** The part of the form that stays in sight, above the preview. */
  pinned?: ComponentChildren;
  children: ComponentChildren;
}

/** What there is to say of a draft as such. */
export function DraftNotes<Name extends Kind>({ open }: { open: OpenDraft<Name> }): VNode {
  const { isRestored, isKept, draft, discard, detach } = open;
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <Note kind="info" text={isRestored || draft.news ? "This is what you have not saved yet." : undefined}>
        {detach && draft.news && draft.about && draft.kind === "post" && (
          <Button look="quiet" onClick={detach}>
            Make it a new one
          </Button>
        )}
        <Button look="quiet" onClick={() => setAsking(true)}>
          Discard it
        </Button>
      </Note>
      {isAsking && (
        <Question
          title="Discard this draft?"
          answers={[{ label: "Discard", danger: true, act: async () => discard() }]}
          onClose={() => setAsking(false)}
        >
          <p>What you have typed and attached cannot be brought back.</p>
        </Question>
      )}
      <Note
        kind="warning"
        text={
          isKept
            ? undefined
            : "This browser's storage is full or switched off, so save this before you close the tab."
        }
      />
    </>
  );
}

/** The API would find the same faults, with the same code. Finding them here lets them clear as one types. */
function check(server: ServerJson, preview: PreviewProps): { error?: unknown; warnings: string[] } {
  const { message, of, at } = preview;
  const next = at === undefined ? undefined : previewFacts(server, preview);
  try {
    return {
      warnings: [...checkMessage(message, { event: Boolean(of?.event) }), ...variableWarnings(message, next)],
    };
  } catch (error) {
    return { error, warnings: [] };
  }
}

export function Workbench<Name extends Kind>(props: Props<Name>): VNode {
  const { title, action, open, preview, checks = true, warnings, theirs, notice, pinned, children } = props;
  const { value, news } = open.draft;
  const { server } = useApp();
  const form = useRef<HTMLFormElement>(null);
  const task = useTask();
  const [side, setSide] = useState<"form" | "preview">("form");
  const [isTesting, setTesting] = useState(false);
  const [attempt, setAttempt] = useState<{ number: number; value?: unknown }>({ number: 0 });
  const checked = checks ? check(server, preview) : { warnings: [] };
  const known = props.error ?? checked.error;
  // A refusal is put aside once the form has changed.
  const refusal = isSame(attempt.value, value) && !(task.error instanceof Overtaken) ? task.error : undefined;
  const fault = useFault(form, attempt.number > 0 ? (known ?? refusal) : undefined, attempt.number);

  async function submit(): Promise<void> {
    setSide("form");
    if (!known) await task.run(open.save);
    setAttempt(({ number }) => ({ number: number + 1, value }));
  }

  return (
    <Dialog title={title} look="large" sticky>
      <form
        ref={form}
        class={`workbench on-${side}`}
        noValidate
        onSubmit={(event) => event.preventDefault()}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && submit()}
      >
        <ShownFault.Provider value={fault}>
          <div class="panes">
            <div class="writing fields">
              <DraftNotes open={open} />
              {children}
            </div>
            {pinned && <div class="pinned">{pinned}</div>}
            {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus */}
            <section class="watching" aria-label="Preview" tabIndex={0}>
              {news === "changed" && (
                <>
                  <h3>Their version</h3>
                  {theirs}
                </>
              )}
              <h3>{news === "changed" ? "With your changes" : "Preview"}</h3>
              <Preview {...preview} />
              {[...new Set([...warnings, ...checked.warnings])].map((text) => (
                <Note kind="warning" text={text} />
              ))}
            </section>
          </div>
        </ShownFault.Provider>
        <footer>
          <Note text={fault && !fault.name ? fault.text : undefined} />
          {notice || <Note kind="warning" text={news && NEWS[news]} />}
          <span class="phone-only">
            <Segments
              label="Show"
              value={side}
              choices={[
                ["form", "Write"],
                ["preview", "Preview"],
              ]}
              onChange={setSide}
            />
          </span>
          <Button
            icon="flask"
            aria-label="Send me a test"
            onClick={() => (known ? submit() : setTesting(true))}
          >
            <span class="wide-only">Send me a test</span>
          </Button>
          <Button look="primary" aria-busy={task.busy} aria-keyshortcuts="Control+Enter" onClick={submit}>
            {news === "changed" && !notice ? "Save mine anyway" : action}
          </Button>
        </footer>
      </form>
      {isTesting && <TrialQuestion preview={preview} onClose={() => setTesting(false)} />}
    </Dialog>
  );
}
