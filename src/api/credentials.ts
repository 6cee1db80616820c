// What a request's headers say of who sent it, with no word from Postgres or Discord.
import { parse, serialize } from "hono/utils/cookie";
import type { Policy } from "../access/context.ts";
import { SECOND_MS } from "../base/instant.ts";
import { LIFETIME_MS, type Pass, readPass } from "../features/credentials/sessions.ts";
import { readToken, type Token } from "../features/credentials/tokens.ts";

/** The calendar names its server in this. No other site's page can send it, and each server has its own cookie. */
export const SERVER_HEADER = "Bellman-Server";

/** What is not genuine is undefined. */
export type Credential =
  | { kind: "token"; isGiven: boolean; token: Token | undefined }
  | { kind: "link" | "session"; pass: Pass | undefined };

export async function credentialOf(request: Request, policy: () => Policy): Promise<Credential> {
  const { headers } = request;
  const [, scheme, secret] = /^(Bearer|Link) +(\S+)$/i.exec(headers.get("authorization") ?? "") ?? [];
  const guildId = headers.get(SERVER_HEADER);
  if (secret && scheme?.toLowerCase() === "link")
    return { kind: "link", pass: await readPass(policy(), "link", secret) };
  if (secret || guildId === null) {
    return {
      kind: "token",
      isGiven: Boolean(secret),
      token: secret ? await readToken(policy(), secret) : undefined,
    };
  }
  const cookie = parse(headers.get("cookie") ?? "")[cookieName(request, guildId)];
  const pass = cookie ? await readPass(policy(), "session", cookie) : undefined;
  return { kind: "session", pass: pass?.guildId === guildId ? pass : undefined };
}

/** The server whose object is to answer. Undefined for a request with nothing genuine to show. */
export async function guildOf(
  request: Request,
  policy: () => Policy,
  guildOfToken: (hash: string) => Promise<string | undefined>,
): Promise<string | undefined> {
  const credential = await credentialOf(request, policy);
  if (credential.kind !== "token") return credential.pass?.guildId;
  const { token } = credential;
  return token && (token.guildId ?? guildOfToken(token.hash));
}

/** A Set-Cookie header. With no `text` it takes the cookie away. */
export function sessionCookie(request: Request, guildId: string, text = ""): string {
  return serialize(cookieName(request, guildId), text, {
    path: "/",
    httpOnly: true,
    sameSite: "Strict",
    secure: isSecure(request),
    maxAge: text ? LIFETIME_MS.session / SECOND_MS : 0,
  });
}

/** The prefix keeps an account's other Workers, which are on the same site, from setting it. It needs HTTPS. */
function cookieName(request: Request, guildId: string): string {
  return `${isSecure(request) ? "__Host-" : ""}bellman-${guildId}`;
}

function isSecure({ url }: Request): boolean {
  return url.startsWith("https:");
}
