import { Fragment, type VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { CalendarScreen } from "../calendar/screen.tsx";
import type { ServerJson } from "../client/types.ts";
import { adoptOldDrafts } from "../drafts/old.ts";
import { knownMembers } from "../editor/names.ts";
import { writePost } from "../editor/post-editor.tsx";
import { Around, type Surroundings } from "../renderer/surroundings.ts";
import { TemplatesScreen } from "../templates/screen.tsx";
import { Transfer } from "../transfer/transfer.tsx";
import { Confirmation } from "../ui/dialog.tsx";
import { useDroppedFiles } from "../ui/drop.ts";
import { keepFocus } from "../ui/focus.ts";
import { Toasts } from "../ui/toast.tsx";
import { type App, AppContext, type Toast } from "./context.ts";
import { MY_ZONE } from "./format.ts";
import { Gate } from "./gate.tsx";
import { useKeys } from "./keys.ts";
import { useLive } from "./live.ts";
import { usePlace } from "./place.ts";
import { keep, recall } from "./storage.ts";

export function Shell({ first }: { first: ServerJson }): VNode {
  const { lockout, ...live } = useLive(first);
  const { server } = live;
  const [place, go] = usePlace();
  const [inMyZone, setInMyZone] = useState(recall<boolean>("my-zone") ?? false);
  const [toast, setToast] = useState<Toast & { isCovered?: boolean }>();
  const [dialog, setDialog] = useState<{ node?: VNode; key: number }>({ key: 0 });
  const zone = inMyZone ? MY_ZONE : server.timezone;

  /** A fault that came up beneath an open dialog has not been seen, so the next word does not take its place. */
  function tell(next: Toast): void {
    const isCovered = Boolean(next.isFault && document.querySelector("dialog[open]"));
    setToast((last) => ({
      ...next,
      isCovered,
      warnings: [...(next.warnings ?? []), ...(last?.isCovered ? [`Earlier: ${last.text}`] : [])],
    }));
  }

  const app: App = {
    ...live,
    zone,
    tell,
    show: (node) => setDialog(({ key }) => ({ node, key: key + 1 })),
    close: () => setDialog((open) => (open.key === dialog.key ? { key: open.key + 1 } : open)),
  };
  const around = useMemo<Surroundings>(
    // Served from the reader's own machine, the page fetches nothing from outside it.
    () => ({ ...server, members: knownMembers, zone, loadsPictures: location.protocol === "https:" }),
    [server, zone],
  );

  useEffect(() => {
    document.title = `${server.name} · Bellman`;
    keepFocus();
    void adoptOldDrafts(app);
  }, []);
  useKeys({ n: () => writePost(app) });
  useDroppedFiles(([file]) => app.show(<Transfer dropped={file} />), dialog.node === undefined);

  function setZone(mine: boolean): void {
    keep("my-zone", mine);
    setInMyZone(mine);
  }

  return (
    <AppContext.Provider value={app}>
      <Around.Provider value={around}>
        {lockout !== undefined ? (
          <Gate error={lockout} onRetry={live.look} />
        ) : place.view === "templates" ? (
          <TemplatesScreen place={place} go={go} />
        ) : (
          <CalendarScreen place={place} go={go} onZone={setZone} />
        )}
        <Fragment key={dialog.key}>{dialog.node}</Fragment>
        <Confirmation />
        {lockout === undefined && <Toasts toast={toast} onClose={() => setToast(undefined)} />}
      </Around.Provider>
    </AppContext.Provider>
  );
}
