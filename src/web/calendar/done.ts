import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import type { Toast } from "../shell/context.ts";

/** Says what was done, and offers to take it back. The answer to a retry may hold a colleague's later change. */
export function doneToast(text: string, { id, revision, warnings, repeated }: AnnouncementJson): Toast {
  if (repeated) return { text: `An earlier try had got through. ${text}` };
  return { text, warnings, undo: () => request("POST /scheduled/:id/undo", { at: [id], revision }) };
}
