import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useTask } from "../client/hooks.ts";
import type { ApiError } from "../client/http.ts";
import { asking, hasStatus, Status } from "../client/http.ts";
import { useApp } from "../shell/context.ts";
import { useBack } from "../shell/history.ts";
import { Button, Fault, IconButton, Said } from "./controls.tsx";

interface Props {
  title: ComponentChildren;
  look: "small" | "drawer" | "wide" | "large";
  /** A click outside does not close it, since it holds typed text. */
  sticky?: boolean;
  /** For one that stands over another, which is to stay. */
  onClose?: () => void;
  children: ComponentChildren;
}

/** A click within this time of opening may be left over from what opened it. */
const SETTLING_MS = 500;

export function Dialog({ title, look, sticky, onClose, children }: Props): VNode {
  const app = useApp();
  const close = onClose ?? app.close;
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  const { current: touch } = useRef<{ isSettled: boolean; pressed?: EventTarget | null }>({
    isSettled: false,
  });
  useBack(close);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    setTimeout(() => {
      touch.isSettled = true;
    }, SETTLING_MS);
    // Closing it, rather than only removing it, gives the focus back.
    return () => dialog?.close();
  }, []);

  function screen(event: MouseEvent): void {
    const { detail, target } = event;
    // It was pressed before the dialog was there, or is the second half of a double click. A key gives no `detail`.
    if (!touch.isSettled && (detail > 1 || (detail > 0 && !touch.pressed))) {
      event.preventDefault();
      event.stopPropagation();
    } else {
      touch.isSettled = true;
      if (target === ref.current && touch.pressed === target && !sticky) close();
    }
  }

  return (
    <dialog
      ref={ref}
      class={look}
      aria-labelledby={id}
      onClose={({ currentTarget }) => currentTarget.isConnected && close()}
      onPointerDownCapture={({ target }) => {
        touch.pressed = target;
      }}
      onClickCapture={screen}
    >
      <div class="sheet">
        <header>
          <h2 id={id}>{title}</h2>
          <IconButton icon="close" label="Close" onClick={() => close()} />
        </header>
        {children}
      </div>
    </dialog>
  );
}

export interface Answer {
  label: string;
  danger?: boolean;
  disabled?: boolean;
  /** False leaves the question open. */
  act(): Promise<unknown>;
}

interface QuestionProps {
  title: string;
  /** The last is the one that Enter gives. */
  answers: Answer[];
  /** What is known to be wrong before any answer is given. */
  error?: unknown;
  /** Shows what it is about as that now stands, for when someone has changed it meanwhile. */
  latest?: VNode;
  sticky?: boolean;
  onClose?: () => void;
  children: ComponentChildren;
}

/** It stays open, and says why, if the answer is refused. */
export function Question({ title, answers, error, latest, children, ...dialog }: QuestionProps): VNode {
  const app = useApp();
  const close = dialog.onClose ?? app.close;
  const task = useTask();
  const answer = ({ act }: Answer): Promise<void> =>
    task.run(() => act().then((outcome) => outcome === false || close()));
  const last = answers.at(-1);
  const fault = task.error ?? error;
  return (
    <Dialog title={title} look="small" {...dialog}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          // It may stand over another question.
          event.stopPropagation();
          if (last && !last.disabled) void answer(last);
        }}
      >
        <div class="inside">
          {children}
          <Fault error={fault}>
            {latest && hasStatus(fault, Status.overtaken) && (
              <Button onClick={() => app.show(latest)}>Look at it</Button>
            )}
          </Fault>
        </div>
        <footer>
          <Button look="quiet" onClick={() => close()}>
            Not now
          </Button>
          {answers.map((each) =>
            each === last ? (
              <Button
                type="submit"
                look={each.danger ? "danger" : "primary"}
                aria-busy={task.busy}
                aria-disabled={each.disabled}
                autofocus
              >
                {each.label}
              </Button>
            ) : (
              <Button aria-disabled={each.disabled} onClick={() => each.disabled || answer(each)}>
                {each.label}
              </Button>
            ),
          )}
        </footer>
      </form>
    </Dialog>
  );
}

/** The API's question before a change that would drop a post. It stands over the dialog that asked for the change. */
export function Confirmation(): VNode | null {
  const [waiting, setWaiting] = useState<{ question: ApiError; resolve(agreed?: object): void }[]>([]);
  asking.ask = (question) =>
    new Promise<object | undefined>((resolve) =>
      setWaiting((all) => [...all, { question, resolve }]),
    ).finally(() => setWaiting((all) => all.slice(1)));

  const [asked] = waiting;
  if (!asked) return null;
  const { message, confirm, mayFollow } = asked.question;
  return (
    <Dialog key={message} title="Drop a post?" look="small" onClose={() => asked.resolve()}>
      <div class="inside">
        <p>
          <Said text={message} />
        </p>
      </div>
      <footer>
        <Button look="quiet" autofocus onClick={() => asked.resolve()}>
          Go back
        </Button>
        <Button look="danger" onClick={() => asked.resolve({ confirm })}>
          Change it anyway
        </Button>
        {mayFollow && (
          <Button look="primary" onClick={() => asked.resolve({ following: true })}>
            This and following
          </Button>
        )}
      </footer>
    </Dialog>
  );
}
