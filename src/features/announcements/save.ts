// Storing proposals, and the two shortcuts for a change that is proposed and saved at once.

import { AGREED, ask } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Stored, Write } from "../../db/save.ts";
import { saveWrites } from "../../db/save.ts";
import type { Template } from "../../db/templates.ts";
import { findTemplateNamed } from "../../db/templates.ts";
import type { LastIds } from "../../db/timeline.ts";
import { releaseFiles } from "../files/files.ts";
import { scheduling, waking } from "../files/wake.ts";
import { MAX_TEMPLATES } from "../templates/template-checks.ts";
import { templateChangedMeanwhile } from "../templates/templates.ts";
import type { Change, Proposal } from "./change.ts";
import { limitReached } from "./check-result.ts";
import { changedMeanwhile, getAnnouncement, getToCancel } from "./find.ts";
import { propose } from "./propose.ts";
import type { TemplateChange } from "./template-change.ts";
import { proposeTemplate } from "./template-change.ts";

/** Two people can lose the same race more than once. */
export const MAX_TRIES = 4;

/** The answer to a question that keeps the posts before a new start. */
export const FOLLOWING = "following";

export interface Saved {
  announcement: Announcement;
  warnings: string[];
  /** A run was already on its way to Discord, and may have been posted as it was. */
  inFlight: boolean;
}

export interface SavedTemplate extends Omit<Saved, "announcement"> {
  template: Template;
}

/** One batch, with each change's undo and log line. Undefined, with nothing stored, if anything has changed since it was proposed. */
export async function save(
  context: Context,
  proposals: readonly Proposal<unknown>[],
): Promise<Stored | undefined> {
  const { db, caller, now, policy, requestKey, requestDigest } = context;
  for (const { question, warnings } of context.isAgreed ? [] : proposals) {
    if (question)
      ask(context, {
        key: question.key,
        lines: [
          `❓ ${question.text} Nothing has changed yet.`,
          question.mayFollow &&
            "- **This and following:** the posts before the new start keep their times. A new text or channel is for them too.",
          question.mayFollow && "- **Change it anyway:** those posts are dropped.",
          ...warnings.filter((each) => each !== question.text).map((each) => `⚠️ ${each}`),
        ],
        choices: {
          [FOLLOWING]: Boolean(question.mayFollow) && "This and following",
          [AGREED]: "Change it anyway",
        },
      });
  }
  const writes = proposals.map(({ write }) => write);
  const onlyStops = writes.every(
    (write) =>
      write.kind === "delete" ||
      write.kind === "template" ||
      write.kind === "log" ||
      (write.kind === "switch" && !write.enabled) ||
      (write.kind === "update" && write.set.undo?.isStop),
  );
  const keyed = requestDigest ? { requestKey, requestDigest } : undefined;
  const saving = { ...caller, now, keyed, maxOpen: policy.maxActive, maxTemplates: MAX_TEMPLATES };
  const written = await (onlyStops ? waking : scheduling)(context, (lastIds?: LastIds) =>
    saveWrites(db, { ...saving, lastIds }, writes),
  );
  if (written)
    await releaseFiles(
      context,
      proposals.flatMap(({ releases }) => releases),
    );
  return written;
}

/** For what has been done in Discord alone: its line in the log, and its receipt. */
export async function saveLogLine(context: Context, text: string): Promise<void> {
  await saveAsOne(context, [], { kind: "log", log: { text } });
}

/** `along` has the one line that the log gets for them all. Whatever they would ask has been agreed to. */
export function saveAsOne(
  context: Context,
  proposals: readonly Proposal[],
  along: Write,
): Promise<Stored | undefined> {
  return save({ ...context, isAgreed: true }, [
    ...proposals.map((each) => ({ ...each, write: { ...each.write, log: undefined } })),
    { after: undefined, warnings: [], releases: [], write: along },
  ]);
}

/** `seen` is the version that the caller saw. `along` is saved with it. */
export async function makeChange(
  context: Context,
  change: Change,
  seen?: Announcement,
  along?: Proposal<unknown>,
): Promise<Saved> {
  let before = seen;
  for (let tries = 1; ; tries++) {
    // After a lost race this names the cause, if there is a better one than that something has changed.
    let proposal = await propose(context, change, before);
    if (change.kind === "edit" && context.answers[proposal.question?.key ?? ""] === FOLLOWING)
      proposal = await propose(context, { ...change, following: true }, before);
    // A stop means the same whatever a colleague has done meanwhile. A send does, if all they did was to send too.
    const isRetried =
      ["pause", "cancel", "delete"].includes(change.kind) ||
      (change.kind === "send" && before?.revision === seen?.revision);
    if (tries > (isRetried ? MAX_TRIES : 1)) break;
    const written = await save(context, along ? [along, proposal] : [proposal]);
    if (written)
      return {
        announcement: written.announcements[0] ?? proposal.after,
        warnings: proposal.warnings,
        inFlight: written.inFlight,
      };
    before = seen && (await (change.kind === "cancel" ? getToCancel : getAnnouncement)(context, seen.id));
  }
  const linked = "linkedTo" in change ? change.linkedTo : undefined;
  if (linked && before?.revision === seen?.revision) throw templateChangedMeanwhile(linked);
  throw seen ? changedMeanwhile(seen) : limitReached(context);
}

export async function changeTemplate(
  context: Context,
  change: TemplateChange,
  before?: Template,
): Promise<SavedTemplate> {
  const proposal = await proposeTemplate(context, change, before);
  const { template, inFlight = false } = (await save(context, [proposal])) ?? {};
  if (template) return { template, warnings: proposal.warnings, inFlight };
  const { name, id } = proposal.after;
  const namesake = await findTemplateNamed(context.db, context.caller.guildId, name);
  if (namesake && namesake.id !== id) {
    throw new Refusal(`There is already a template named ${code(namesake.name)}. Choose another name.`, {
      kind: "conflict",
      field: "name",
    });
  }
  if (before) throw templateChangedMeanwhile(before);
  throw new Refusal(`A server can have ${MAX_TEMPLATES} templates. Delete some to make room.`, {
    kind: "conflict",
  });
}
