import type { Instant } from "../base/instant.ts";
import type { Database } from "../db/client.ts";
import { type GuildState, readSettings } from "../db/guild-settings.ts";
import type { Channel } from "../discord/channels.ts";
import type { Lookups } from "../discord/lookups.ts";
import type { Member } from "../discord/permissions.ts";
import type { Discord } from "../discord/rest.ts";
import { readZone } from "../time/zone.ts";

/** What the maintainer has decided for the whole deployment. */
export interface Policy {
  enabled: boolean;
  defaultZone: string;
  moderatorRoleIds: readonly string[];
  /** Empty allows every server. */
  allowedGuildIds: readonly string[];
  maxActive: number;
  encryptionKey: string | undefined;
}

/** The part of Workers KV that Bellman uses. */
export interface FileStore {
  get(key: string, type: "stream"): Promise<ReadableStream | null>;
  put(key: string, bytes: ArrayBuffer): Promise<void>;
  delete(key: string): Promise<void>;
}

export interface DispatcherHandle {
  expectWrite(): Promise<void>;
  wake(): Promise<void>;
}

/** Everything outside the process, as one request sees it. */
export interface Services {
  now: Instant;
  policy: Policy;
  db: Database;
  discord: Discord;
  lookups: Lookups;
  files: FileStore;
  dispatcher: DispatcherHandle;
}

/**
 * One invocation's share of an hourly job: at most 8 requests to Postgres and 40 to Discord, one at a time.
 * It returns a cursor to be called again with, or undefined when it is done.
 */
export type UpkeepJob = (
  services: Omit<Services, "lookups" | "dispatcher">,
  cursor: string | undefined,
) => Promise<string | undefined>;

export interface Caller extends Member {
  guildId: string;
  permissions: bigint;
  /** Channels that came with the request, which spares looking them up. */
  channels: Readonly<Record<string, Channel>>;
}

/** What a use case works with. */
export interface Context extends Services {
  caller: Caller;
  /** The same for a request that is delivered twice, and for no other. */
  requestKey: string;
  requestDigest?: string;
  /** Read from Postgres at first use, and once only. */
  settings(): Promise<GuildState>;
}

export function createContext(services: Services, caller: Caller, requestKey: string): Context {
  let settings: Promise<GuildState> | undefined;
  return {
    ...services,
    caller,
    requestKey,
    settings() {
      settings ??= readSettings(services.db, caller.guildId);
      return settings;
    },
  };
}

/** The zone for a schedule that names none. */
export async function serverZone(context: Context): Promise<string> {
  return (await context.settings()).zone ?? context.policy.defaultZone;
}

/** The zone that was typed, else the server's. */
export async function chosenZone(context: Context, typed: string | undefined): Promise<string> {
  const home = await serverZone(context);
  return typed ? readZone(typed, home) : home;
}
