// A token is a random part and its signature, so a forgery is told without Postgres. Only its hash is stored.

import type { Context, Policy } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { isSigned, sha256, sign, toHex } from "../../base/secrets.ts";
import { oneLine } from "../../base/text.ts";
import { deleteToken, insertToken } from "../../db/api-tokens.ts";
import { checkStorable } from "../../message/fault.ts";

const MAX_TOKENS = 10;
const RANDOM_BYTES = 16;
const TOKEN = /^bellman_([\da-f]{32})([\da-f]{64})$/;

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
  const random = toHex(crypto.getRandomValues(new Uint8Array(RANDOM_BYTES)));
  const token = `bellman_${random}${await sign(requireEncryptionKey(policy), random)}`;
  const row = { guildId, userId, name: oneLine(name) || null, hash: await sha256(token), createdAt: now };
  const id = await insertToken(db, row, MAX_TOKENS);
  if (id !== undefined) return { id, token };
  throw new Refusal(
    `You have ${MAX_TOKENS} tokens in this server, which is the limit. Make room with \`/announce-api revoke\`.`,
    { kind: "conflict" },
  );
}

export async function revokeToken({ db, caller }: Context, id: number): Promise<void> {
  if (await deleteToken(db, caller, id)) return;
  throw new Refusal(`You have no token ${id} in this server. \`/announce-api list\` shows yours.`, {
    kind: "not-found",
  });
}

/** The hash to look a token up by, or undefined if this deployment never issued it. */
export async function genuineHash(policy: Policy, token: string): Promise<string | undefined> {
  const [, random, signature] = TOKEN.exec(token) ?? [];
  if (!random || !signature) return undefined;
  return (await isSigned(requireEncryptionKey(policy), random, signature)) ? sha256(token) : undefined;
}
