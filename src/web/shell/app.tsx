import { Fragment, type VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { CalendarScreen } from "../calendar/screen.tsx";
import { lockouts, request } from "../client/http.ts";
import type { ServerJson } from "../client/types.ts";
import { knownMembers } from "../editor/names.ts";
import { writePost } from "../editor/post-editor.tsx";
import { Around, type Surroundings } from "../renderer/surroundings.ts";
import { TemplatesScreen } from "../templates/screen.tsx";
import { Transfer } from "../transfer/transfer.tsx";
import { Confirmation } from "../ui/dialog.tsx";
import { useDroppedFiles } from "../ui/drop.ts";
import { Toasts } from "../ui/toast.tsx";
import { type App, AppContext, type Toast } from "./context.ts";
import { MY_ZONE } from "./format.ts";
import { Gate } from "./gate.tsx";
import { useKeys } from "./keys.ts";
import { usePlace } from "./place.ts";
import { keep, recall } from "./storage.ts";

/** Someone who comes back from another window may have changed something there. */
const STALE_MS: Record<string, number> = {
  focus: 5 * SECOND_MS,
  visibilitychange: 5 * SECOND_MS,
  click: MINUTE_MS,
};

/** Calls `reload` when someone comes back to a page that is stale. Nothing is asked on a timer: it would keep Neon awake. */
function useReturn(ageMs: () => number, reload: () => void): void {
  useEffect(() => {
    function check({ type }: Event): void {
      if (!document.hidden && ageMs() > (STALE_MS[type] ?? 0)) reload();
    }
    const signs = Object.keys(STALE_MS);
    for (const sign of signs) addEventListener(sign, check);
    return () => {
      for (const sign of signs) removeEventListener(sign, check);
    };
  });
}

export function Shell({ first }: { first: ServerJson }): VNode {
  const [server, setServer] = useState(first);
  const [place, go] = usePlace();
  const [inMyZone, setInMyZone] = useState(recall<boolean>("my-zone") ?? false);
  const [version, setVersion] = useState(0);
  const [lockout, setLockout] = useState<unknown>();
  const [toast, tell] = useState<Toast>();
  const [dialog, setDialog] = useState<{ node: VNode | undefined; key: number }>({ node: undefined, key: 0 });
  const loadedAt = useRef(Date.now());
  const zone = inMyZone ? MY_ZONE : server.timezone;

  const app: App = {
    server,
    zone,
    version,
    tell,
    refresh: () => setVersion((last) => last + 1),
    show: (node) => setDialog(({ key }) => ({ node, key: key + 1 })),
  };
  const around = useMemo<Surroundings>(
    // Served from the reader's own machine, the page fetches nothing from outside it.
    () => ({ ...server, members: knownMembers, zone, loadsPictures: location.protocol === "https:" }),
    [server, zone],
  );

  async function reload(): Promise<void> {
    loadedAt.current = Date.now();
    const fresh = await request("GET /server").catch(() => undefined);
    // Another member's link may have been opened in this browser meanwhile.
    if (fresh && fresh.user.id !== server.user.id) return location.reload();
    if (!fresh) return;
    setServer(fresh);
    setLockout(undefined);
    app.refresh();
  }
  useReturn(() => Date.now() - loadedAt.current, reload);
  useEffect(() => {
    document.title = `${server.name} · Bellman`;
    lockouts.addEventListener("lockout", (event) => event instanceof CustomEvent && setLockout(event.detail));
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
          <Gate error={lockout} onRetry={reload} />
        ) : place.view === "templates" ? (
          <TemplatesScreen place={place} go={go} />
        ) : (
          <CalendarScreen place={place} go={go} onZone={setZone} />
        )}
        <Fragment key={dialog.key}>{dialog.node}</Fragment>
        <Confirmation />
        <Toasts toast={toast} onClose={() => tell(undefined)} />
      </Around.Provider>
    </AppContext.Provider>
  );
}
