// From a token or a session to a moderator, cheapest check first.

import { moderatorContext } from "../access/access.ts";
import type { Context, Policy, Services } from "../access/context.ts";
import { MAX_REQUESTS_A_MINUTE } from "../access/request-counter.ts";
import { SECOND_MS } from "../base/instant.ts";
import { plural } from "../base/text.ts";
import type { Pass, PassKind } from "../features/credentials/sessions.ts";
import { closeSession, isOpen, openSession } from "../features/credentials/sessions.ts";
import { tokenOwner } from "../features/credentials/tokens.ts";
import { lookAhead } from "../features/directory/pickers.ts";
import type { Credential } from "./credentials.ts";
import { credentialOf, sessionCookie } from "./credentials.ts";
import { HttpRefusal, Status } from "./errors.ts";

export interface Host {
  /** Throws a Refusal while the deployment's settings are wrong. */
  policy(): Policy;
  /** Set when the request has reached its server's object. */
  guild?: { id: string; services: Services };
}

/** A token is a script's, and a session the calendar's. */
export type Door = "token" | "session";

export type Admitted = { services: Services; guildId: string } & (
  | { door: "token"; tokenHash: string }
  | { door: "session"; pass: Pass }
);

/** The editor asks what its words mean while they are typed. */
const MAX_SESSION_REQUESTS_A_MINUTE = 600;
const REVOKED = "That token has been revoked.";
const ENDED = "Your session has ended.";

/** Turns away forgeries and floods, and asks neither Postgres nor Discord. */
export async function admit(host: Host, request: Request): Promise<Admitted> {
  const credential = await credentialOf(request, host.policy);
  if (credential.kind !== "token")
    return { door: "session", ...admitPass(host, request, credential, "session") };
  const { isGiven, token } = credential;
  if (!isGiven) throw noToken("Send a token as `Authorization: Bearer bellman_…`.");
  if (!token) throw noToken("That token is not valid.");
  if (!host.guild) throw noToken(REVOKED);
  const { id: guildId, services } = host.guild;
  count(services, token.hash, "token", MAX_REQUESTS_A_MINUTE);
  return { door: "token", services, guildId, tokenHash: token.hash };
}

function admitPass(
  { guild }: Host,
  request: Request,
  credential: Credential,
  kind: PassKind,
): { services: Services; guildId: string; pass: Pass } {
  const pass = credential.kind === kind ? credential.pass : undefined;
  if (!pass || !guild) throw noPass(kind === "link" ? "That link is not whole." : "You are not signed in.");
  const { id: guildId, services } = guild;
  if (pass.expiresAt <= services.now) throw noPass(kind === "link" ? "That link has expired." : ENDED);
  const isRead = request.method === "GET" || request.method === "HEAD";
  if (!isRead && request.headers.get("origin") !== services.origin)
    throw new HttpRefusal(Status.forbidden, "A session can change things only from the calendar's own page.");
  count(services, pass.hash, "session", MAX_SESSION_REQUESTS_A_MINUTE);
  return { services, guildId, pass };
}

/** Its member, who must still be a moderator of its server. */
export async function identify(admitted: Admitted, letsSleep?: boolean): Promise<Context> {
  const { services, guildId } = admitted;
  if (admitted.door === "session" && !(await isOpen(services, admitted.pass))) throw noPass(ENDED);
  const userId =
    admitted.door === "session"
      ? admitted.pass.userId
      : await tokenOwner(services, guildId, admitted.tokenHash);
  if (!userId) throw noToken(REVOKED);
  return moderatorContext(services, { guildId, userId }, `api:${crypto.randomUUID()}`, letsSleep);
}

function count(services: Services, hash: string, door: Door, limit: number): void {
  const seconds = Math.ceil(services.countRequest(hash, limit) / SECOND_MS);
  if (seconds === 0) return;
  throw new HttpRefusal(
    Status.tooMany,
    `A ${door} can make ${limit} requests a minute. Try again in ${plural(seconds, "second")}.`,
    { headers: { "retry-after": String(seconds) } },
  );
}

function noToken(cause: string): HttpRefusal {
  return new HttpRefusal(Status.unauthorized, `${cause} \`/announce-api token\` in Discord makes one.`, {
    headers: { "www-authenticate": "Bearer" },
  });
}

function noPass(cause: string): HttpRefusal {
  return new HttpRefusal(
    Status.unauthorized,
    `${cause} Use \`/announce calendar\` in Discord for a new link.`,
  );
}

export async function signIn(host: Host, request: Request): Promise<Response> {
  const { services, guildId, pass } = admitPass(
    host,
    request,
    await credentialOf(request, host.policy),
    "link",
  );
  const [session] = await Promise.all([openSession(services, pass), lookAhead(services, pass)]);
  if (!session) throw noPass("That link has been used already.");
  return withCookie(sessionCookie(request, guildId, session));
}

/** The cookie of a session that has ended is taken away all the same. */
export async function signOut(host: Host, request: Request): Promise<Response> {
  const credential = await credentialOf(request, host.policy);
  const pass = credential.kind === "session" ? credential.pass : undefined;
  if (!pass || !host.guild) throw noPass("You are not signed in.");
  if (pass.expiresAt > host.guild.services.now)
    await closeSession(admitPass(host, request, credential, "session").services, pass);
  return withCookie(sessionCookie(request, pass.guildId));
}

function withCookie(cookie: string): Response {
  return new Response(null, { status: Status.noContent, headers: { "set-cookie": cookie } });
}
