// From a bearer token to a moderator, cheapest check first.

import { moderatorContext } from "../access/access.ts";
import type { Context, Policy, Services } from "../access/context.ts";
import { MAX_REQUESTS_A_MINUTE } from "../access/request-counter.ts";
import { SECOND_MS } from "../base/instant.ts";
import { plural } from "../base/text.ts";
import { readToken, tokenOwner } from "../features/servers/tokens.ts";
import { bearerOf } from "./credentials.ts";
import { HttpRefusal, Status } from "./errors.ts";

export interface Host {
  /** Throws a Refusal while the deployment's settings are wrong. */
  policy(): Policy;
  /** Set when the request has reached its server's object. */
  guild?: { id: string; services: Services };
}

export interface Admitted {
  services: Services;
  guildId: string;
  tokenHash: string;
}

const REVOKED = "That token has been revoked.";

/** Turns away forged tokens and floods, and asks neither Postgres nor Discord. */
export async function admit({ policy, guild }: Host, request: Request): Promise<Admitted> {
  const bearer = bearerOf(request);
  if (!bearer) throw unauthorized("Send a token as `Authorization: Bearer bellman_…`.");
  const token = await readToken(policy(), bearer);
  if (!token) throw unauthorized("That token is not valid.");
  if (!guild) throw unauthorized(REVOKED);

  const { id: guildId, services } = guild;
  const waitMs = services.countRequest(token.hash);
  if (!waitMs) return { services, guildId, tokenHash: token.hash };
  const seconds = Math.ceil(waitMs / SECOND_MS);
  throw new HttpRefusal(
    Status.tooMany,
    `A token can make ${MAX_REQUESTS_A_MINUTE} requests a minute. Try again in ${plural(seconds, "second")}.`,
    { headers: { "retry-after": String(seconds) } },
  );
}

/** The token's user, who must still be a moderator of its server. */
export async function identify({ services, guildId, tokenHash }: Admitted): Promise<Context> {
  const userId = await tokenOwner(services, guildId, tokenHash);
  if (!userId) throw unauthorized(REVOKED);
  return moderatorContext(services, { guildId, userId }, `api:${crypto.randomUUID()}`);
}

function unauthorized(cause: string): HttpRefusal {
  return new HttpRefusal(Status.unauthorized, `${cause} \`/announce-api token\` in Discord makes one.`, {
    headers: { "www-authenticate": "Bearer" },
  });
}
