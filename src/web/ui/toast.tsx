import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { SECOND_MS } from "../../base/instant.ts";
import { hasStatus, messageOf } from "../client/http.ts";
import { type Toast, useApp } from "../shell/context.ts";
import { useKeys } from "../shell/keys.ts";
import { IconButton, Said } from "./controls.tsx";
import { Icon } from "./icon.tsx";

const SHOWN_MS = 12 * SECOND_MS;

/** What has just been done. One with a warning stays until it is closed. */
export function Toasts({ toast, onClose }: { toast: Toast | undefined; onClose(): void }): VNode {
  const { tell, refresh } = useApp();
  useEffect(() => {
    if (!toast || toast.isFault || toast.warnings?.length) return;
    const timer = setTimeout(onClose, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  async function undo(): Promise<void> {
    onClose();
    await toast?.undo?.().then(
      ({ warnings }) => tell({ text: "Undone.", warnings }),
      // With no answer, Undo stays at hand for another try.
      (error: unknown) =>
        tell({ text: messageOf(error), isFault: true, ...(hasStatus(error, 0) && { undo: toast.undo }) }),
    );
    refresh();
  }
  useKeys({ "Control+z": toast?.undo && undo });

  return (
    <div class="toasts" role="status">
      {toast && (
        <div class="toast">
          <Icon name={toast.isFault ? "alert" : "check"} />
          <div>
            <Said text={toast.text} />
            {toast.warnings?.map((warning) => (
              <p>
                <Said text={warning} />
              </p>
            ))}
          </div>
          {toast.undo && (
            <button type="button" class="btn quiet" onClick={undo}>
              Undo
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={onClose} />
        </div>
      )}
    </div>
  );
}
