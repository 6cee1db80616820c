import { ApiError, hasStatus, lockOut, request, Status, send } from "../client/http.ts";
import { RETRIES } from "../client/retries.ts";
import type { ServerJson } from "../client/types.ts";
import { forgetDrafts } from "../drafts/store.ts";
import { keep } from "./storage.ts";

/** Trades the link's code for a session, if the address has one, and then asks where we are. */
export async function enter(): Promise<ServerJson> {
  const code = location.hash.slice(1);
  const [, guildId, userId] = /^(\d+)-(\d+)-[\w-]+$/.exec(code) ?? [];
  if (!guildId) return request("GET /server");

  const query = new URLSearchParams(location.search);
  query.set("server", guildId);
  history.replaceState(null, "", `?${query}`);
  try {
    await send("POST", "/session", { headers: { authorization: `Link ${code}` } });
  } catch (error) {
    // A reload can try again, since the link may not have been used up.
    if (error instanceof ApiError && error.status !== Status.signedOut)
      history.replaceState(null, "", `#${code}`);
    // Clicking a link twice is no fault, in the browser that its member is signed in to.
    const server = await request("GET /server").catch(() => undefined);
    if (server?.user.id !== userId) throw error;
    history.replaceState(null, "", `?${query}`);
  }
  return request("GET /server");
}

/** A session that has ended, or that Bellman no longer knows, is signed out of all the same. */
export async function signOut(): Promise<void> {
  await send("DELETE", "/session").catch((error: unknown) => {
    if (!hasStatus(error, Status.signedOut)) throw error;
  });
  forgetDrafts();
  keep(RETRIES, undefined);
  const message = "You have signed out. To come back, use `/announce calendar` in Discord.";
  lockOut(new ApiError(Status.signedOut, { message }));
}
