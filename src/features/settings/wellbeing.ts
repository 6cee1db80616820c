// Whether Bellman is doing its work for a server.

import manifest from "../../../package.json" with { type: "json" };
import type { Context } from "../../access/context.ts";
import { MINUTE_MS } from "../../base/instant.ts";
import { type Punctuality, readPunctuality } from "../../db/runs/punctuality.ts";

export const VERSION = manifest.version;
const LATE_AFTER_MS = MINUTE_MS;

/** It does not wake Postgres. The stamp is null while the Dispatcher does not answer. */
export function lookAtDispatcher({
  dispatcher,
}: Context): Promise<{ stamp: string | null; problems: string[] }> {
  return dispatcher.look().catch(() => ({ stamp: null, problems: ["The scheduler does not answer."] }));
}

export function punctuality({ db, caller, now }: Context): Promise<Punctuality> {
  return readPunctuality(db, caller.guildId, now - LATE_AFTER_MS);
}
