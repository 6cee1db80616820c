// From a bearer token to a moderator, cheapest check first.
import { requireAllowedGuild, requireModerator } from "../access/access.ts";
import { type Context, createContext, type Services } from "../access/context.ts";
import { SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { plural } from "../base/text.ts";
import { findToken } from "../db/api-tokens.ts";
import { LookupCache } from "../discord/lookups.ts";
import { genuineHash } from "../features/servers/tokens.ts";
import { HttpRefusal, Status } from "./errors.ts";
import { MAX_REQUESTS_A_MINUTE } from "./request-counter.ts";

/** What the Worker gives the API with each request. */
export interface Host {
  /** Throws a Refusal while the deployment's settings are wrong. */
  services(cache: LookupCache): Services;
  /** The milliseconds that this token must wait, or 0. */
  countRequest(tokenHash: string): Promise<number>;
}

export interface Admitted {
  services: Services;
  tokenHash: string;
}

const cache = new LookupCache();

/** Turns away forged tokens and floods, and asks neither Postgres nor Discord. */
export async function admit(host: Host, authorization = ""): Promise<Admitted> {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (!token) throw unauthorized("Send a token as `Authorization: Bearer bellman_…`.");
  const services = host.services(cache);
  const tokenHash = await genuineHash(services.policy, token);
  if (!tokenHash) throw unauthorized("That token is not valid.");

  // With the counter down the request goes on, since pausing and deleting must work even then.
  const waitMs = await host.countRequest(tokenHash).catch((error) => logError("request_uncounted", error));
  if (!waitMs) return { services, tokenHash };
  const seconds = Math.ceil(waitMs / SECOND_MS);
  throw new HttpRefusal(
    Status.tooMany,
    `A token can make ${MAX_REQUESTS_A_MINUTE} requests a minute. Try again in ${plural(seconds, "second")}.`,
    { headers: { "retry-after": String(seconds) } },
  );
}

/** The token's user, who must still be a moderator of its server. */
export async function identify({ services, tokenHash }: Admitted): Promise<Context> {
  const { db, lookups } = services;
  const token = await findToken(db, tokenHash);
  if (!token) throw unauthorized("That token has been revoked.");

  const { guildId, userId } = token;
  const [guild, member] = await Promise.all([lookups.guild(guildId), lookups.member(guildId, userId)]);
  if (!guild) throw forbidden("The bot is no longer in this token's server.");
  if (!member) throw forbidden("This token's user is no longer a member of its server.");
  if (member.timedOut) throw forbidden("This token's user is in a timeout.");

  const caller = {
    ...member,
    guildId,
    permissions: await lookups.permissions(guildId, member),
    channels: {},
  };
  const context = createContext(services, caller, `api:${crypto.randomUUID()}`);
  requireAllowedGuild(context);
  await requireModerator(context);
  return context;
}

function unauthorized(cause: string): HttpRefusal {
  return new HttpRefusal(Status.unauthorized, `${cause} \`/announce-api token\` in Discord makes one.`, {
    headers: { "www-authenticate": "Bearer" },
  });
}

function forbidden(message: string): Refusal {
  return new Refusal(message, { kind: "forbidden" });
}
