import type { Action, Outcome, View } from "../web/wire.ts";
import { part } from "./dom.ts";

/** A file, and the name of the input that it is for. */
export type Upload = [string, File];

const members = part("members", HTMLFormElement);
const offline = part("offline", HTMLElement);

function address(): string {
  return `/as/${new FormData(members).get("member")}`;
}

/** Gives the chosen member's view, now and whenever it changes. */
export function watch(show: (view: View) => void): void {
  let source: EventSource | undefined;
  function connect(): void {
    source?.close();
    // A browser allows six connections to a host, and forgotten tabs would hold them all.
    if (document.hidden) return;
    source = new EventSource(address());
    source.onmessage = ({ data }) => {
      offline.hidden = true;
      show(JSON.parse(data));
    };
    source.onerror = () => {
      offline.hidden = false;
    };
  }
  members.onchange = connect;
  document.onvisibilitychange = connect;
  connect();
}

export async function send(action: Action, uploads: Upload[] = []): Promise<Outcome> {
  const body = new FormData();
  body.append("action", JSON.stringify(action));
  for (const [name, file] of uploads) body.append(name, file);
  try {
    return await (await fetch(address(), { method: "POST", body })).json();
  } catch {
    return { error: "The sandbox does not answer. Is it still running?" };
  }
}
