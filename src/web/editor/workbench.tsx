// A form beside its preview. Announcements, single posts and the messages of templates are all written in this.

import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { ServerJson } from "../../api/schemas/server.ts";
import { checkMessage } from "../../message/check.ts";
import { variableWarnings } from "../../message/variables.ts";
import { ApiError } from "../client/http.ts";
import { useApp } from "../shell/context.ts";
import { Button, Note, Segments } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { ShownFault, useFault } from "./faults.ts";
import type { Kept } from "./kept.ts";
import { Preview, type PreviewProps, previewFacts } from "./preview.tsx";

const CHANGED_MEANWHILE = 412;

interface Props {
  title: string;
  action: string;
  kept: Omit<Kept<never>, "value" | "set">;
  /** Whatever the form holds. A refusal is put aside when this changes. */
  value: unknown;
  preview: PreviewProps;
  /** False where the message is not the form's own, and so cannot be mended in it. */
  checks?: boolean;
  warnings: string[];
  /** `anyway` is after a colleague's change has been pointed out. */
  save(anyway: boolean): Promise<void>;
  /** Shown once a colleague's change has been met. */
  theirs?: ComponentChildren;
  /** The part of the form that stays in sight, above the preview. */
  pinned?: ComponentChildren;
  children: ComponentChildren;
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

export function Workbench({
  title,
  action,
  kept,
  value,
  preview,
  checks = true,
  warnings,
  save,
  theirs,
  pinned,
  children,
}: Props): VNode {
  const { show, server } = useApp();
  const form = useRef<HTMLFormElement>(null);
  const [side, setSide] = useState<"form" | "preview">("form");
  const [busy, setBusy] = useState(false);
  const [attempt, setAttempt] = useState<{ number: number; error?: unknown; value?: unknown }>({ number: 0 });
  const checked = checks ? check(server, preview) : { warnings: [] };
  const isOvertaken = attempt.error instanceof ApiError && attempt.error.status === CHANGED_MEANWHILE;
  const refusal = attempt.value === value && !isOvertaken ? attempt.error : undefined;
  const fault = useFault(form, attempt.number > 0 ? (checked.error ?? refusal) : undefined, attempt.number);

  async function submit(): Promise<void> {
    if (busy) return;
    setSide("form");
    if (checked.error) return setAttempt({ ...attempt, number: attempt.number + 1 });
    setBusy(true);
    try {
      await save(isOvertaken);
      kept.forget();
      show();
    } catch (error) {
      setAttempt({ number: attempt.number + 1, error, value });
      setBusy(false);
    }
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
              <Note kind="info" text={kept.isRestored ? "This is what you had not saved yet." : undefined}>
                <Button look="quiet" onClick={kept.discard}>
                  Discard it
                </Button>
              </Note>
              {children}
            </div>
            {pinned && <div class="pinned">{pinned}</div>}
            {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus */}
            <section class="watching" aria-label="Preview" tabIndex={0}>
              <h3>Preview</h3>
              <Preview {...preview} />
              {[...new Set([...warnings, ...checked.warnings])].map((text) => (
                <Note kind="warning" text={text} />
              ))}
              {isOvertaken && theirs}
            </section>
          </div>
        </ShownFault.Provider>
        <footer>
          <Note text={fault && !fault.name ? fault.text : undefined} />
          <Note
            kind="warning"
            text={
              isOvertaken
                ? "Someone else has changed this meanwhile, so yours was not saved. Your text is still here."
                : undefined
            }
          />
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
          <Button look="primary" aria-busy={busy} aria-keyshortcuts="Control+Enter" onClick={submit}>
            {isOvertaken ? "Save mine anyway" : action}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
