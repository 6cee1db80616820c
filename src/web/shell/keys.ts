import { useEffect } from "preact/hooks";

/** Single keys, for when no dialog is open and no text is being typed. */
export function useKeys(actions: Record<string, (() => void) | undefined>): void {
  useEffect(() => {
    function press(event: KeyboardEvent): void {
      const { key, target, altKey, ctrlKey, metaKey } = event;
      const isTyping =
        target instanceof Element && target.matches("input:not([type=checkbox]), textarea, select");
      const action = actions[ctrlKey || metaKey ? `Control+${key}` : key];
      if (!action || altKey || isTyping || document.querySelector("dialog[open]")) return;
      event.preventDefault();
      action();
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  });
}
