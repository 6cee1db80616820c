import { generateKeyPairSync, randomBytes } from "node:crypto";
import type { GuildPremiumTier, Locale } from "discord-api-types/v10";
import type { Instant } from "../../../src/base/instant.ts";
import type { ScheduledEvent } from "./events/protocol.ts";
import type {
  AllowedMentions,
  ApiMessage,
  Attachment,
  Channel,
  Command,
  Emoji,
  Maybe,
  Member,
  Role,
  User,
  Webhook,
} from "./protocol.ts";

export type Guild = {
  id: string;
  name: string;
  owner_id: string;
  roles: Role[];
  members: Record<string, Member>;
  // A state that an earlier Bellman saved has none of these.
  emojis?: Emoji[];
  preferred_locale?: `${Locale}`;
  premium_tier?: GuildPremiumTier;
};

/** The ids of what `addGuild` made. */
export type Seed = {
  id: string;
  members: Record<"admin" | "moderator" | "member", string>;
  roles: Record<"everyone" | "admins" | "moderators" | "mentionable" | "unmentionable" | "bot", string>;
  channels: Record<
    | "general"
    | "announcements"
    | "modLog"
    | "adminOnly"
    | "botMuted"
    | "forum"
    | "thread"
    | "archivedThread"
    | "voice"
    | "stage",
    string
  >;
  tags: Record<"news" | "help" | "moderated", string>;
};

/** As it was sent, with every file, for tests to see. `wireMessage` gives what the API makes of it. */
export type Message = ApiMessage & {
  guild_id: string;
  at: Instant;
  nonce: Maybe<string | number>;
  allowed_mentions: Maybe<AllowedMentions>;
  /** Who was really notified, given `allowed_mentions` and the sender's rights. */
  pinged: { everyone: boolean; roles: string[]; users: string[] };
  /** What a forwarded message shows: its source as it was then. */
  forwarded?: Message;
  /** The id of the message that a pin notice is about. */
  about?: string;
};

/** All that outlives a restart, as plain JSON. */
export type State = {
  bot: User;
  botToken: string;
  /** Whether anybody may add the bot to a server. */
  botIsPublic: boolean;
  publicKey: string;
  privateKeyPem: string;
  interactionsUrl: string | null;
  idsIssued: number;
  /** By guild id, or "global". */
  commands: Record<string, Command[]>;
  guilds: Record<string, Guild>;
  seeds: Seed[];
  channels: Record<string, Channel>;
  /** By channel id, oldest first. */
  messages: Record<string, Message[]>;
  nonces: Record<string, { messageId: string; at: Instant }>;
  webhooks: Record<string, Webhook>;
  events: Record<string, ScheduledEvent>;
  uploads: Record<string, { attachment: Attachment; digest: string; expiresAt: Instant }>;
  /** Base64 by digest, so that a file posted a thousand times is held once. */
  blobs: Record<string, string>;
};

const DISCORD_EPOCH = Date.UTC(2015, 0, 1);
const COUNTER_BITS = 22n;
const ED25519_KEY_BYTES = 32;

/** The counter fills the low bits, which keeps ids unique and rising while the clock stands still. */
export function snowflake(at: Instant, counter: number): string {
  const low = BigInt.asUintN(Number(COUNTER_BITS), BigInt(counter));
  return String((BigInt(Math.floor(at) - DISCORD_EPOCH) << COUNTER_BITS) | low);
}

export function newToken(): string {
  return randomBytes(51).toString("base64url");
}

export function newUser(id: string, username: string): User {
  return { id, username, discriminator: "0", global_name: null, avatar: null };
}

export function emptyState(now: Instant): State {
  const keys = generateKeyPairSync("ed25519");
  const id = snowflake(now, 0);
  return {
    bot: { ...newUser(id, "Bellman"), bot: true },
    botToken: `${Buffer.from(id).toString("base64url")}.standin.${newToken().slice(0, 38)}`,
    botIsPublic: true,
    publicKey: keys.publicKey
      .export({ type: "spki", format: "der" })
      .subarray(-ED25519_KEY_BYTES)
      .toString("hex"),
    privateKeyPem: keys.privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    interactionsUrl: null,
    idsIssued: 0,
    commands: {},
    guilds: {},
    seeds: [],
    channels: {},
    messages: {},
    nonces: {},
    webhooks: {},
    events: {},
    uploads: {},
    blobs: {},
  };
}
