import type { Instant } from "../base/instant.ts";
import type { Database } from "../db/client.ts";
import { type GuildState, readSettings } from "../db/guild-settings.ts";
import type { Roster } from "../db/roster.ts";
import { readRoster } from "../db/roster.ts";
import type { LastIds } from "../db/timeline.ts";
import type { Webhook } from "../db/webhooks.ts";
import type { Channel } from "../discord/channels.ts";
import type { Lookups } from "../discord/lookups.ts";
import type { Member } from "../discord/permissions.ts";
import type { Discord } from "../discord/rest.ts";
import type { StoredFile } from "../message/message.ts";
import type { ReadContext } from "../time/read/read.ts";
import { readZone } from "../time/read/zone.ts";

/** What the maintainer has decided for the whole deployment. */
export interface Policy {
  enabled: boolean;
  defaultZone: string;
  moderatorRoleIds: readonly string[];
  /** Empty allows every server. */
  allowedGuildIds: readonly string[];
  maxActive: number;
  encryptionKey: string | undefined;
  /** A secret that every deployment has, from which the key that signs the calendar's sessions is derived. */
  sessionSecret: string;
  /** How much one server's files may come to. */
  maxFileBytes: number;
}

/** The part of Workers KV that Bellman uses. */
export interface FileStore {
  get(key: string, type: "stream"): Promise<ReadableStream | null>;
  put(key: string, bytes: ArrayBuffer): Promise<void>;
  delete(key: string): Promise<void>;
}

export interface DispatcherHandle {
  /** It answers with the last ids that it has seen given out. */
  expectWrite(): Promise<LastIds>;
  wake(): Promise<void>;
  /** The stamp differs after any write in the server, and after any of its posts has fallen due or settled. */
  look(): Promise<{ stamp: string; problems: string[] }>;
}

/** What `/random` has drawn in the server. */
export interface DrawLog {
  /** Starts a member's wait and returns 0, or returns the milliseconds that are left of one. */
  takeTurn(userId: string, now: Instant, waitMs: number): number;
  seen(templateId: number): number[];
  setSeen(templateId: number, seen: readonly number[]): void;
}

/** Everything outside the process, as one request sees it. */
export interface Services {
  now: Instant;
  /** Where the request reached the Worker. */
  origin: string;
  policy: Policy;
  db: Database;
  discord: Discord;
  lookups: Lookups;
  files: FileStore;
  dispatcher: DispatcherHandle;
  draws: DrawLog;
  /** Reads through the copy that the server's object keeps until the next change, so that Neon can sleep. */
  remember<T>(key: string, read: (db: Database) => Promise<T>): Promise<T>;
  /** Counts a request of this token's or session's, and returns the milliseconds that it must wait, or 0. */
  countRequest(who: string, limit?: number): number;
}

/**
 * One invocation's share of an hourly job: at most 8 requests to Postgres and 40 to Discord, one at a time.
 * It returns a cursor to be called again with, or undefined when it is done.
 */
export type UpkeepJob = (
  services: Pick<Services, "now" | "policy" | "db" | "discord" | "files"> & {
    /** Tells the open calendars of these servers. */
    changed(guildIds: string[]): void;
  },
  cursor: string | undefined,
) => Promise<string | undefined>;

export interface Caller extends Member {
  guildId: string;
  permissions: bigint;
  /** The language of their Discord app, or the one that their request names. */
  locale?: string | undefined;
  /** The largest file that Discord says they may attach, in bytes. */
  attachmentLimit?: number | undefined;
  /** Channels that came with the request, which spares looking them up. */
  channels: Readonly<Record<string, Channel>>;
}

/** What a use case works with. */
export interface Context extends Services {
  caller: Caller;
  /** The same for a request that is delivered twice, and for no other. */
  requestKey: string;
  /** Set where a client chose the key: a hash of the request, which `save` stores in a receipt. */
  requestDigest?: string;
  /** What the caller has answered to `ask`, by the question's key. */
  answers: Readonly<Record<string, string>>;
  /** Set where nobody is there to ask, or a preview or a question has said already what a change drops. */
  isAgreed?: boolean;
  /** Webhooks that have been read already, for a change to many. */
  webhooks?: readonly Webhook[];
  /** Files that came with the request, by key. They are stored only once every check has passed. */
  uploads: Map<string, { file: StoredFile; read(): Promise<Blob> }>;
  /** Read from Postgres at first use, and once only. */
  settings(): Promise<GuildState>;
  /** What any member's request may need, which as a rule does not wake Postgres. */
  roster(): Promise<Roster>;
}

export function recallRoster({ remember }: Services, guildId: string): Promise<Roster> {
  return remember("roster", (db) => readRoster(db, guildId));
}

export function recallSettings({ remember }: Services, guildId: string): Promise<GuildState> {
  return remember("settings", (db) => readSettings(db, guildId));
}

export function createContext(services: Services, caller: Caller, requestKey: string): Context {
  let settings: Promise<GuildState> | undefined;
  let roster: Promise<Roster> | undefined;
  return {
    ...services,
    caller,
    requestKey,
    answers: {},
    uploads: new Map(),
    settings() {
      settings ??= readSettings(services.db, caller.guildId);
      return settings;
    },
    roster() {
      roster ??= recallRoster(services, caller.guildId);
      return roster;
    },
  };
}

/** The zone for a schedule that names none. */
export async function serverZone(context: Context): Promise<string> {
  return (await context.settings()).zone ?? context.policy.defaultZone;
}

/** The same, for what any member may ask, which must not wake Postgres. */
export async function rememberedZone(context: Context): Promise<string> {
  return (await context.roster()).zone ?? context.policy.defaultZone;
}

/** What reading a time in this zone takes. It does not wake Postgres. */
export async function readContext(context: Context, zone: string): Promise<ReadContext> {
  return { zone, now: context.now, home: (await context.roster()).zone, locales: await localesOf(context) };
}

/** The languages that the caller's words are read in, besides English. */
export async function localesOf({ caller, roster }: Context): Promise<ReadContext["locales"]> {
  return [caller.locale, (await roster()).language];
}

/** The zone that was typed, else the server's. */
export async function chosenZone(context: Context, typed: string | undefined): Promise<string> {
  const home = await serverZone(context);
  return typed ? readZone(typed, home) : home;
}
