// A token is its server, a random part and their signature, so a forgery is told without Postgres. Only its hash is stored.

import { moderatorOr } from "../../access/access.ts";
import type { Context, Policy, Services, UpkeepJob } from "../../access/context.ts";
import { recallRoster } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { isSigned, sha256, sign, toHex } from "../../base/secrets.ts";
import { oneLine } from "../../base/text.ts";
import type { ApiToken, Owner } from "../../db/api-tokens.ts";
import { deleteToken, insertToken, listTokens, markTokens } from "../../db/api-tokens.ts";
import { can } from "../../discord/permissions.ts";
import { checkStorable } from "../../message/fault.ts";

const MAX_TOKENS = 10;
const RANDOM_BYTES = 16;
/** The first tokens did not name their server. */
const TOKEN = /^bellman_((?:(\d{1,20})_)?[\da-f]{32})([\da-f]{64})$/;

export interface Token {
  hash: string;
  guildId: string | undefined;
}

export function requireEncryptionKey({ encryptionKey }: Policy): string {
  if (encryptionKey) return encryptionKey;
  throw new Refusal("The HTTP API is off, because the bot's maintainer has not set `ENCRYPTION_KEY`.", {
    kind: "unavailable",
  });
}

export async function issueToken(
  { db, caller: { guildId, userId }, policy, now }: Context,
  name = "",
): Promise<{ id: number; token: string }> {
  checkStorable("name", name);
  const signed = `${guildId}_${toHex(crypto.getRandomValues(new Uint8Array(RANDOM_BYTES)))}`;
  const token = `bellman_${signed}${await sign(requireEncryptionKey(policy), signed)}`;
  const row = {
    guildId,
    userId,
    name: oneLine(name) || null,
    hash: await sha256(token),
    keyId: await keyIdOf(policy),
    createdAt: now,
  };
  const id = await insertToken(db, row, MAX_TOKENS);
  if (id !== undefined) return { id, token };
  throw new Refusal(
    `You have ${MAX_TOKENS} tokens in this server, which is the limit. Make room with \`/announce-api revoke\`.`,
    { kind: "conflict" },
  );
}

/** Someone who is no longer a moderator can still list and revoke their own tokens. */
export const requireTokenAccess = moderatorOr(({ tokens }) => tokens.map(({ userId }) => userId));

/** The caller's own or, with Manage Server, everyone's. */
function inReach({ caller: { guildId, userId, permissions } }: Context): Owner {
  return { guildId, userId: can(permissions, "Manage Server") ? undefined : userId };
}

/** Those that another key signed no longer work, and are left out. They work again if that key comes back. */
export async function tokensInReach(context: Context): Promise<ApiToken[]> {
  return listTokens(context.db, inReach(context), await keyIdOf(context.policy));
}

export const markOldTokens: UpkeepJob = async ({ db, policy }) => {
  if (policy.encryptionKey) await markTokens(db, await keyIdOf(policy));
  return undefined;
};

async function keyIdOf({ encryptionKey }: Policy): Promise<string> {
  return encryptionKey ? (await sign(encryptionKey, "key id")).slice(0, 16) : "";
}

export async function revokeToken(context: Context, id: number): Promise<void> {
  if (await deleteToken(context.db, inReach(context), id)) return;
  throw new Refusal(`You have no token ${id} in this server. \`/announce-api list\` shows the numbers.`, {
    kind: "not-found",
  });
}

/** Undefined if this deployment never issued it. */
export async function readToken(policy: Policy, token: string): Promise<Token | undefined> {
  const [, signed, guildId, signature] = TOKEN.exec(token) ?? [];
  if (!signed || !signature || !(await isSigned(requireEncryptionKey(policy), signed, signature)))
    return undefined;
  return { hash: await sha256(token), guildId };
}

/** Undefined once it has been revoked. */
export async function tokenOwner(
  services: Services,
  guildId: string,
  hash: string,
): Promise<string | undefined> {
  return (await recallRoster(services, guildId)).tokens.find((token) => token.hash === hash)?.userId;
}
