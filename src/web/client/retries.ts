// A write keeps its key until it is known to be done, so that the same write is a retry, after a reload too.
import { HOUR_MS, type Instant } from "../../base/instant.ts";
import { keep, recall } from "../shell/storage.ts";

const KEPT_MS = HOUR_MS;
export const RETRIES = "retries";

type Open = { write: string; key: string; at: Instant };

function open(): Open[] {
  return (recall<Open[]>(RETRIES) ?? []).filter(({ at }) => Date.now() - at < KEPT_MS);
}

/** `what` is all that makes a write what it is. */
export function keyFor(what: unknown): string {
  const write = JSON.stringify(what);
  const known = open().find((each) => each.write === write);
  const key = known?.key ?? crypto.randomUUID();
  if (!known) keep(RETRIES, [...open(), { write, key, at: Date.now() }]);
  return key;
}

export function answered(key: string): void {
  const left = open().filter((each) => each.key !== key);
  keep(RETRIES, left.length > 0 ? left : undefined);
}
