import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { messageOf } from "./http.ts";

const TYPING_PAUSE_MS = 200;

export interface Loaded<Value> {
  /** The last answer stays while the next is on its way. */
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
      (error: unknown) => isCurrent && setState({ error, loading: false }),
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
  error: string | undefined;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** For a button that changes something: one at a time, and a refusal is kept to be shown. */
export function useTask(): Task {
  const [{ busy, error }, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (busy) return;
    setState({ busy: true });
    await work().then(
      () => setState({ busy: false }),
      (cause: unknown) => setState({ busy: false, error: messageOf(cause) }),
    );
  }
  return { busy, error, run };
}
