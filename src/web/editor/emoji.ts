// The standard emoji are a third the size of all the rest, so they are fetched once the first screen is up.
import { useLoad } from "../client/hooks.ts";

type Table = typeof import("../../message/emoji.ts");

/** Undefined until they have come. */
export let emoji: Table | undefined;
let loading: Promise<unknown> | undefined;

/** Without them, a name such as `:fire:` gets a warning. */
export function loadEmoji(): Promise<unknown> {
  loading ??= import("../../message/emoji.ts").then(
    (table) => {
      emoji = table;
    },
    () => {},
  );
  return loading;
}

/** Draws its caller again once they have come. */
export function useEmoji(): void {
  useLoad(() => (emoji ? undefined : loadEmoji()), []);
}
