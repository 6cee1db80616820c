// What every route that changes an announcement has in common: a dry run, and a question before a post is dropped.

import * as v from "valibot";
import { AGREED } from "../access/ask.ts";
import type { Context } from "../access/context.ts";
import type { Announcement } from "../db/announcements/read.ts";
import type { Change } from "../features/announcements/change.ts";
import { propose } from "../features/announcements/propose.ts";
import { makeChange } from "../features/announcements/save.ts";
import type { Input } from "./route.ts";
import { described, flag, text } from "./schemas/common.ts";
import type { ChangedAnnouncement } from "./schemas/scheduled.ts";

export const changeQuery = v.object({
  dry_run: v.optional(described(flag, "Store nothing, and answer with what would result")),
  confirm: v.optional(described(text, "For a session: as a 409 gave it")),
});
export type ChangeInput = Pick<Input<v.InferOutput<typeof changeQuery>>, "door" | "query">;

/** A script cannot be asked, so for a token a question is a warning. */
export async function changing(
  context: Context,
  input: ChangeInput,
  change: Change,
  before?: Announcement,
): Promise<ChangedAnnouncement> {
  const { dry_run, confirm = "" } = input.query();
  if (!dry_run)
    return makeChange(
      { ...context, answers: { [confirm]: AGREED }, isAgreed: input.door === "token" },
      change,
      before,
    );
  const { after, warnings, effects } = await propose(context, change, before);
  return { announcement: after, warnings, effects: effects?.() };
}
