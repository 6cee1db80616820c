// A stamp for each server, which changes whenever its plan or its posts may have. An open calendar watches it, and
// so need not ask Postgres.

/** The Dispatcher's memory is stored whole at each turn, so only the servers that changed last have their own. */
const MAX_OWN = 100;

export interface Stamps {
  stamps: [guildId: string, stamp: string][];
  /** For all other servers. It changes when one joins them. */
  sharedStamp: string;
}

export function newStamp(): string {
  return crypto.randomUUID().slice(0, 8);
}

export function stampOf({ stamps, sharedStamp }: Stamps, guildId: string): string {
  return stamps.find(([id]) => id === guildId)?.[1] ?? sharedStamp;
}

export function restamp(state: Stamps, guildIds: readonly string[]): void {
  for (const guildId of new Set(guildIds))
    state.stamps = [...state.stamps.filter(([id]) => id !== guildId), [guildId, newStamp()]];
  if (state.stamps.splice(0, state.stamps.length - MAX_OWN).length > 0) state.sharedStamp = newStamp();
}
