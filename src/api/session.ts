// Signing in to the calendar, and out of it. Neither needs a moderator: each later request checks that.

import { closeSession, openSession } from "../features/credentials/sessions.ts";
import { lookAhead } from "../features/directory/pickers.ts";
import { admitPass, type Host, noPass } from "./access.ts";
import { credentialOf, sessionCookie } from "./credentials.ts";
import { Status } from "./errors.ts";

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

export async function signOut(host: Host, request: Request): Promise<Response> {
  const { services, guildId, pass } = admitPass(
    host,
    request,
    await credentialOf(request, host.policy),
    "session",
  );
  await closeSession(services, pass);
  return withCookie(sessionCookie(request, guildId));
}

function withCookie(cookie: string): Response {
  return new Response(null, { status: Status.noContent, headers: { "set-cookie": cookie } });
}
