import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useApp } from "../shell/context.ts";
import { messageOf } from "./http.ts";

const TYPING_PAUSE_MS = 200;

export interface Loaded<Value> {
  /** The last answer stays while the next is on its way, and if that fails. */
  value?: Value | undefined;
  error?: unknown;
  loading: boolean;
}

/** Loads whenever an input changes, and drops an answer that has been overtaken. */
export function useLoad<Value>(load: () => Promise<Value> | undefined, inputs: unknown[]): Loaded<Value> {
  const [state, setState] = useState<Loaded<Value>>({ loading: true });
  // Asked while rendering, so that the request is under way while the rest is drawn.
  const answer = useMemo(load, inputs);
  useLayoutEffect(() => {
    let isCurrent = true;
    setState((last) => (answer ? { ...last, loading: true } : { loading: false }));
    answer?.then(
      (value) => isCurrent && setState({ value, loading: false }),
      (error: unknown) => isCurrent && setState(({ value }) => ({ value, error, loading: false })),
    );
    return () => {
      isCurrent = false;
    };
  }, [answer]);
  return state;
}

/** The text, once its typist has paused. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

export interface Task {
  busy: boolean;
  error: unknown;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** For a button that changes something: one at a time. A refusal is kept to be shown, or told if the button has gone. */
export function useTask(): Task {
  const { tell } = useApp();
  const [{ busy, error }, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false });
  const isBusy = useRef(false);
  const isShown = useRef(true);
  useLayoutEffect(
    () => () => {
      isShown.current = false;
    },
    [],
  );
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isBusy.current) return;
    isBusy.current = true;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (cause) {
      setState({ busy: false, error: cause });
      if (!isShown.current) tell({ text: messageOf(cause), isFault: true });
    }
    isBusy.current = false;
  }
  return { busy, error, run };
}
