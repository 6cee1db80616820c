import type { BodyOf } from "../client/http.ts";
import { hasStatus, request, Status } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { editPost } from "../editor/post-editor.tsx";
import type { App } from "../shell/context.ts";
import { doneToast } from "./done.ts";

export type Changeable = Pick<AnnouncementJson, "id" | "revision">;

type Action = "pause" | "resume" | "cancel" | "skip" | "move" | "restore" | "undo";

/** The page is refreshed after a refusal too, since its cause is likely to be news. */
export async function change<Verb extends Action>(
  app: App,
  { id, revision }: Changeable,
  action: Verb,
  text: string,
  body: BodyOf<`POST /scheduled/:id/${Verb}`> = {},
): Promise<void> {
  const call = { at: [id], body, revision };
  const after = await request<`POST /scheduled/:id/${Action}`>(`POST /scheduled/:id/${action}`, call).finally(
    app.refresh,
  );
  app.tell(action === "undo" ? { text, warnings: after.warnings } : doneToast(text, after));
}

/** Where it needs a new time or channel first, that opens its editor. */
async function orEdit(app: App, { id }: Changeable, resumes: boolean, work: Promise<void>): Promise<void> {
  await work.catch(async (error: unknown) => {
    if (!hasStatus(error, Status.invalid) || !["scheduled_at", "channel_id"].includes(error.field ?? ""))
      throw error;
    editPost(app, await request("GET /scheduled/:id", { at: [id] }), { resumes, why: error.message });
  });
}

export function resume(app: App, of: Changeable): Promise<void> {
  return orEdit(app, of, true, change(app, of, "resume", "Resumed."));
}

export async function sending({ refresh, tell }: App, work: Promise<AnnouncementJson>): Promise<void> {
  const { repeated } = await work.finally(refresh);
  tell({ text: repeated ? "An earlier try had got through, so it is not sent twice." : "It is on its way." });
}

export function sendAgain(app: App, of: Changeable, runId: number): Promise<void> {
  return orEdit(
    app,
    of,
    false,
    sending(app, request("POST /runs/:id/send", { at: [runId], revision: of.revision })),
  );
}
