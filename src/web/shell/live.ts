// Keeps the page current. It asks only for the server, which wakes no database, and loads the rest again when that differs.

import { useEffect, useRef, useState } from "preact/hooks";
import { MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { lockouts, request } from "../client/http.ts";
import type { ServerJson } from "../client/types.ts";
import type { App } from "./context.ts";

const LOOK_EVERY_MS = 20 * SECOND_MS;
/** A post that is sent by hand is out by then, as a rule. */
const AFTER_A_CHANGE_MS = 2 * SECOND_MS;
/** Nothing tells Bellman of an event that was changed in Discord itself. */
const DISCORD_AGE_MS = { timer: 5 * MINUTE_MS, return: 5 * SECOND_MS };

type Live = Pick<App, "server" | "version" | "discordVersion" | "refresh" | "look"> & {
  /** Why this member is no longer let in. */
  lockout: unknown;
};

export function useLive(first: ServerJson): Live {
  const [state, setState] = useState({ server: first, version: 0, discordVersion: 0, discordAt: Date.now() });
  const [lockout, setLockout] = useState<unknown>();
  const asked = useRef(0);
  const afterChange = useRef<ReturnType<typeof setTimeout>>(undefined);

  async function look(cause: keyof typeof DISCORD_AGE_MS): Promise<void> {
    if (document.hidden) return;
    const number = ++asked.current;
    const server = await request("GET /server").catch(() => undefined);
    if (number !== asked.current) return;
    // What failed to load meanwhile is loaded once Bellman answers again, whatever the stamp then is.
    if (!server) return setState((last) => ({ ...last, server: { ...last.server, stamp: "" } }));
    // Another member's link may have been opened in this browser meanwhile.
    if (server.user.id !== first.user.id) return location.reload();
    setLockout(undefined);
    setState((last) => {
      if (JSON.stringify(server) !== JSON.stringify(last.server))
        return { ...last, server, version: last.version + 1 };
      if (Date.now() - last.discordAt < DISCORD_AGE_MS[cause]) return last;
      return { ...last, discordVersion: last.discordVersion + 1, discordAt: Date.now() };
    });
  }

  useEffect(() => {
    lockouts.addEventListener("lockout", (event) => {
      asked.current++;
      if (event instanceof CustomEvent) setLockout(event.detail);
    });
    for (const sign of ["focus", "visibilitychange", "online"]) addEventListener(sign, () => look("return"));
  }, []);
  useEffect(() => {
    if (lockout !== undefined) return;
    const timer = setInterval(() => look("timer"), LOOK_EVERY_MS);
    return () => clearInterval(timer);
  }, [lockout]);

  return {
    ...state,
    lockout,
    look: () => look("return"),
    refresh() {
      setState((last) => ({ ...last, version: last.version + 1 }));
      clearTimeout(afterChange.current);
      afterChange.current = setTimeout(() => look("timer"), AFTER_A_CHANGE_MS);
    },
  };
}
