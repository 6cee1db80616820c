// The two ends of a draft.

import { requireModerator } from "../../access/access.ts";
import { AGREED } from "../../access/ask.ts";
import { OPEN } from "../../features/announcements/find.ts";
import { confirmDraft } from "../../features/drafts/confirm-draft.ts";
import { dropDraft, getDraft } from "../../features/drafts/drafts.ts";
import { on } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { assumedZoneNote } from "../announce/scheduling.ts";
import { CHANGED, confirmation, IN_FLIGHT, warningLines } from "../views/announcement.ts";
import { confirmId, discardId } from "./ids.ts";

export const confirm = on(confirmId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [id, key = ""]) {
    const draft = await getDraft(context, id);
    const answers = { ...context.answers, [key]: AGREED };
    const { announcement, warnings, namesZone, inFlight } = await confirmDraft(
      { ...context, answers },
      draft,
    );
    const hasEnded = draft.original !== null && !OPEN.includes(announcement.status);
    return confirmation(context, draft.original ? CHANGED : "is scheduled for", announcement, [
      ...warningLines(warnings),
      draft.mistakes.length > 0 && "⚠️ The changes that the editor had marked ❌ are left out.",
      hasEnded && "It has ended, so give it a new time if it should post again.",
      inFlight && IN_FLIGHT,
      await assumedZoneNote(context, announcement.schedule.zone, Boolean(draft.timing.zone || namesZone)),
    ]);
  },
});

export const discard = on(discardId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [id]) {
    const draft = await getDraft(context, id);
    await dropDraft(context, draft);
    const { original } = draft;
    return say(original ? `Your changes to **#${original.id}** are discarded.` : "The draft is discarded.");
  },
});
