import { SECOND_MS } from "../../base/instant.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import type { App } from "../shell/context.ts";

/** A post that is sent by hand is out by then, as a rule. */
const SENDING_MS = 2 * SECOND_MS;

export type Changeable = Pick<AnnouncementJson, "id" | "revision">;

/** Says what was done, and offers to take it back. */
export function done({ refresh, tell }: App, text: string, after: AnnouncementJson): void {
  const { id, revision, warnings } = after;
  refresh();
  tell({ text, warnings, undo: () => request("POST", `/scheduled/${id}/undo`, { revision }) });
}

export async function change(
  app: App,
  { id, revision }: Changeable,
  action: string,
  text: string,
  body: object = {},
): Promise<void> {
  // After a refusal too, since its cause is likely to be news.
  const after = await request<AnnouncementJson>("POST", `/scheduled/${id}/${action}`, {
    body,
    revision,
  }).catch((error: unknown) => {
    app.refresh();
    throw error;
  });
  done(app, text, after);
}

/** `path` is an announcement's, or a past post's. */
export async function sendNow({ refresh, tell }: App, path: string): Promise<void> {
  await request("POST", `${path}/send`);
  refresh();
  tell({ text: "It is on its way." });
  setTimeout(refresh, SENDING_MS);
}
