import { SECOND_MS } from "../../base/instant.ts";
import type { BodyOf } from "../client/http.ts";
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
  tell({ text, warnings, undo: () => request("POST /scheduled/:id/undo", { at: [id], revision }) });
}

type Action = "pause" | "resume" | "cancel" | "skip" | "move" | "reword" | "restore";

export async function change<Verb extends Action>(
  app: App,
  { id, revision }: Changeable,
  action: Verb,
  text: string,
  body: BodyOf<`POST /scheduled/:id/${Verb}`> = {},
): Promise<void> {
  // After a refusal too, since its cause is likely to be news.
  const after = await request<`POST /scheduled/:id/${Action}`>(`POST /scheduled/:id/${action}`, {
    at: [id],
    body,
    revision,
  }).catch((error: unknown) => {
    app.refresh();
    throw error;
  });
  done(app, text, after);
}

export async function sendNow({ refresh, tell }: App, kind: "scheduled" | "runs", id: number): Promise<void> {
  await request(`POST /${kind}/:id/send`, { at: [id] });
  refresh();
  tell({ text: "It is on its way." });
  setTimeout(refresh, SENDING_MS);
}
