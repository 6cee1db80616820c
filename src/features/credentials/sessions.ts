// The way into the calendar. A link's code and a session's cookie are both passes: a server, a member, an
// expiry and a random part, signed. So a forged or expired one is told without Postgres, which holds only
// the hashes of those that still count.
import type { Context, Policy, Services, UpkeepJob } from "../../access/context.ts";
import { HOUR_MS, type Instant, MINUTE_MS } from "../../base/instant.ts";
import { isSigned, sha256, sign, toHex } from "../../base/secrets.ts";
import {
  deleteExpiredSessions,
  deleteSession,
  hasSession,
  insertSession,
  replaceSession,
} from "../../db/sessions.ts";

export const LIFETIME_MS = { link: 10 * MINUTE_MS, session: 12 * HOUR_MS };

const RANDOM_BYTES = 16;
const PASS = /^((\d{1,20})-(\d{1,20})-(\d{1,15})-[\da-f]{32})-([\da-f]{64})$/;

/** It is signed too, so a link's code is no cookie. */
export type PassKind = keyof typeof LIFETIME_MS;

export interface Pass {
  hash: string;
  guildId: string;
  userId: string;
  expiresAt: Instant;
}

/** The code is in the fragment, which reaches no log and no link preview. */
export async function calendarLink(context: Context): Promise<string> {
  const { pass, text } = await issue(context, "link", context.caller);
  await insertSession(context.db, pass);
  return `${context.origin}/calendar/#${text}`;
}

/** Undefined if this deployment never issued it. It may have expired. */
export async function readPass(policy: Policy, kind: PassKind, text: string): Promise<Pass | undefined> {
  const [, signed, guildId = "", userId = "", expiresAt, signature = ""] = PASS.exec(text) ?? [];
  if (!signed || !(await isSigned(await keyFor(policy, kind), signed, signature))) return undefined;
  return { hash: await sha256(text), guildId, userId, expiresAt: Number(expiresAt) };
}

/** Trades a link for a session's cookie. Undefined if it has been used. */
export async function openSession(services: Services, link: Pass): Promise<string | undefined> {
  const session = await issue(services, "session", link);
  return (await replaceSession(services.db, link, session.pass)) ? session.text : undefined;
}

export function isOpen({ remember }: Services, session: Pass): Promise<boolean> {
  return remember(`session:${session.hash}`, (db) => hasSession(db, session));
}

export function closeSession({ db }: Services, session: Pass): Promise<void> {
  return deleteSession(db, session);
}

export const dropExpiredSessions: UpkeepJob = async ({ db, now }) => {
  await deleteExpiredSessions(db, now);
  return undefined;
};

async function issue(
  { policy, now }: Services,
  kind: PassKind,
  { guildId, userId }: Pick<Pass, "guildId" | "userId">,
): Promise<{ pass: Pass; text: string }> {
  const expiresAt = now + LIFETIME_MS[kind];
  const random = toHex(crypto.getRandomValues(new Uint8Array(RANDOM_BYTES)));
  const signed = [guildId, userId, expiresAt, random].join("-");
  const text = `${signed}-${await sign(await keyFor(policy, kind), signed)}`;
  return { pass: { hash: await sha256(text), guildId, userId, expiresAt }, text };
}

function keyFor({ sessionSecret }: Policy, kind: PassKind): Promise<string> {
  return sha256(`calendar ${kind} ${sessionSecret}`);
}
