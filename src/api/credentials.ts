// What a request's headers say of who sent it, with no word from Postgres or Discord.
import type { Policy } from "../access/context.ts";
import { readToken, type Token } from "../features/servers/tokens.ts";

export function bearerOf({ headers }: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
}

/** The server whose object is to answer. Undefined for a request with nothing genuine to show. */
export async function guildOf(
  request: Request,
  policy: () => Policy,
  guildOfToken: (hash: string) => Promise<string | undefined>,
): Promise<string | undefined> {
  const bearer = bearerOf(request);
  const token: Token | undefined = bearer ? await readToken(policy(), bearer) : undefined;
  return token && (token.guildId ?? guildOfToken(token.hash));
}
