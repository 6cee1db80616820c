import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useTask } from "../client/hooks.ts";
import { asking } from "../client/http.ts";
import { useApp } from "../shell/context.ts";
import { Button, IconButton, Note, Said } from "./controls.tsx";

interface Props {
  title: ComponentChildren;
  look: "small" | "drawer" | "wide" | "large";
  /** A click outside does not close it, since it holds typed text. */
  sticky?: boolean;
  /** For one that stands over another, which is to stay. */
  onClose?: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, look, sticky, onClose, children }: Props): VNode {
  const app = useApp();
  const show = onClose ?? app.show;
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Closing it, rather than only removing it, gives the focus back.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      class={look}
      aria-labelledby={id}
      onClose={({ currentTarget }) => currentTarget.isConnected && show()}
      onPointerDown={({ target }) => target === ref.current && !sticky && show()}
    >
      <div class="sheet">
        <header>
          <h2 id={id}>{title}</h2>
          <IconButton icon="close" label="Close" onClick={() => show()} />
        </header>
        {children}
      </div>
    </dialog>
  );
}

export interface Answer {
  label: string;
  danger?: boolean;
  act(): Promise<unknown>;
}

interface QuestionProps {
  title: string;
  /** The last is the one that Enter gives. */
  answers: Answer[];
  children: ComponentChildren;
}

/** It stays open, and says why, if the answer is refused. */
export function Question({ title, answers, children }: QuestionProps): VNode {
  const { show } = useApp();
  const task = useTask();
  const answer = ({ act }: Answer): Promise<void> => task.run(() => act().then(() => show()));
  const last = answers.at(-1);
  return (
    <Dialog title={title} look="small">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (last) void answer(last);
        }}
      >
        <div class="inside">
          {children}
          <Note text={task.error} />
        </div>
        <footer>
          <Button look="quiet" onClick={() => show()}>
            Not now
          </Button>
          {answers.map((each) =>
            each === last ? (
              <Button type="submit" look={each.danger ? "danger" : "primary"} aria-busy={task.busy} autofocus>
                {each.label}
              </Button>
            ) : (
              <Button onClick={() => answer(each)}>{each.label}</Button>
            ),
          )}
        </footer>
      </form>
    </Dialog>
  );
}

/** The API's question before a change that would drop a post. It stands over the dialog that asked for the change. */
export function Confirmation(): VNode | null {
  const [asked, setAsked] = useState<{ text: string; resolve(isAgreed: boolean): void }>();
  asking.ask = (text) =>
    new Promise<boolean>((resolve) => setAsked({ text, resolve })).finally(() => setAsked(undefined));

  if (!asked) return null;
  return (
    <Dialog title="Drop a post?" look="small" onClose={() => asked.resolve(false)}>
      <div class="inside">
        <p>
          <Said text={asked.text} />
        </p>
      </div>
      <footer>
        <Button look="quiet" autofocus onClick={() => asked.resolve(false)}>
          Go back
        </Button>
        <Button look="danger" onClick={() => asked.resolve(true)}>
          Change it anyway
        </Button>
      </footer>
    </Dialog>
  );
}
