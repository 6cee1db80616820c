// What every route that changes an announcement has in common: a dry run, and a question before a post is dropped.

import * as v from "valibot";
import { AGREED } from "../access/ask.ts";
import type { Context } from "../access/context.ts";
import { Refusal } from "../base/refusal.ts";
import type { Announcement } from "../db/announcements/read.ts";
import type { Change } from "../features/announcements/change.ts";
import { MAX_SENDS } from "../features/announcements/create.ts";
import { propose } from "../features/announcements/propose.ts";
import { makeChange } from "../features/announcements/save.ts";
import type { Input } from "./route.ts";
import { described, flag, text, wholeNumber } from "./schemas/common.ts";
import type { ChangedAnnouncement } from "./schemas/scheduled.ts";

export const changeQuery = v.object({
  dry_run: v.optional(described(flag, "Store nothing, and answer with what would result")),
  confirm: v.optional(described(text, "For a session: as a 409 gave it")),
  following: v.optional(
    described(flag, "The posts before a moved one, or before a new start, stay as they are"),
  ),
  send_count: v.optional(
    described(wholeNumber(0, MAX_SENDS), "As it was read. A post goes out with no new revision"),
  ),
});
export type ChangeInput = Pick<Input<v.InferOutput<typeof changeQuery>>, "door" | "query">;

/** A script cannot be asked, so for a token a question is a warning. */
export async function changing(
  context: Context,
  input: ChangeInput,
  asked: Change,
  before?: Announcement,
): Promise<ChangedAnnouncement> {
  const { dry_run, confirm = "", send_count, following } = input.query();
  const isWatched = send_count !== undefined && asked.kind === "edit";
  const hasPosted = isWatched && before && before.sendCount > send_count;
  if (hasPosted && before.kind === "once")
    throw new Refusal(`#${before.id} has been posted meanwhile, so this was not done.`, {
      kind: "overtaken",
    });
  const change = {
    ...asked,
    ...(isWatched && before?.kind === "once" && { unsentOnly: true }),
    ...(following && { following }),
  };
  if (dry_run) {
    const { after, warnings, effects, sends } = await propose(context, change, before);
    return { announcement: after, warnings, effects: effects?.(), sends };
  }
  const agreed = { answers: { [confirm]: AGREED }, isAgreed: input.door === "token" };
  const saved = await makeChange({ ...context, ...agreed }, change, before);
  if (hasPosted) saved.warnings.push("A post went out before this was saved, and stays as it was.");
  return saved;
}
