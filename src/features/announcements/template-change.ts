// A change to a template is one to each announcement that posts from it.

import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listed, plural } from "../../base/text.ts";
import type { Template, TemplateMessage, TemplateUse } from "../../db/templates.ts";
import { templateUses } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { checkMessages, checkName, prefixed, samplesIn } from "../templates/template-checks.ts";
import type { Proposal } from "./change.ts";

/** What is left out stays as it is. */
export interface TemplateChange {
  name?: string | undefined;
  shuffle?: boolean | undefined;
  open?: boolean | undefined;
  /** Its announcements go on posting from it. */
  deleted?: boolean | undefined;
  /** All of them, in order. A new one has the id 0. A rotation goes by the ids, so it goes on from where it was. */
  messages?: readonly TemplateMessage[] | undefined;
  /** For one of several new templates that are saved together, an id below zero by which to link to it. */
  id?: number;
}

/** As `propose`. With no `before` it is a new template. */
export async function proposeTemplate(
  context: Context,
  change: TemplateChange,
  before?: Template,
): Promise<Proposal<Template>> {
  const { db, caller, now } = context;
  const blank = {
    id: change.id ?? -1,
    guildId: caller.guildId,
    authorId: caller.userId,
    name: "",
    shuffle: false,
    open: false,
    revision: 0,
    createdAt: now,
    messages: [],
  };
  const old = before ?? blank;
  const { shuffle = old.shuffle, open = old.open, messages = old.messages } = change;
  const name = checkName(change.name ?? old.name);
  const after = {
    ...old,
    name,
    shuffle,
    open,
    messages: [...messages],
    updatedAt: now,
    deletedAt: change.deleted ? now : null,
  };

  const uses = before ? await templateUses(db, before) : [];
  const posting = uses.filter(({ canStillPost }) => canStillPost);
  const stored = new Map<number, Message>(old.messages.map(({ id, message }) => [id, message]));
  const fresh = messages.filter(({ id, message }) => stored.get(id) !== message);
  const warnings = checkMessages(
    messages.map(({ message }) => message),
    { fresh: fresh.map(({ message }) => message), event: posting.some(({ kind }) => kind === "reminder") },
  );
  const checked = await checkUses(context, uses, after);
  if (posting[0] && open && !old.open) {
    warnings.push(
      `#${posting[0].id} posts from this template, so members can draw a message before it is posted.`,
    );
  }

  const what = before ? deedOf(before, after, change.messages && fresh) : "was saved";
  const kept = new Set(messages.flatMap(({ message }) => message.files.map(({ key }) => key)));
  return {
    after,
    warnings,
    write: {
      kind: "template",
      template: after,
      before,
      checked,
      checkedTemplate: before,
      changesPosts: change.messages !== undefined || shuffle !== old.shuffle,
      log: { text: `Template ${code(before?.name ?? name)} ${what} by <@${caller.userId}>.` },
    },
    releases: [...stored.values()].flatMap(({ files }) => files).filter(({ key }) => !kept.has(key)),
  };
}

/**
 * Whoever changes a template must be able to post its messages wherever it is used. Returns the uses that
 * pass. Those that have ended need not, since they can leave the template instead.
 */
async function checkUses(
  context: Context,
  uses: readonly TemplateUse[],
  template: Template,
): Promise<TemplateUse[]> {
  const { messages } = template;
  const open = uses.filter(({ canStillPost }) => canStillPost);
  if (open[0] && messages.length === 0) {
    throw new Refusal(
      `That would leave #${open[0].id} with nothing to post. Add another message first, or cancel the announcement.`,
      { kind: "conflict", field: "messages" },
    );
  }
  if (uses.length === 0 || messages.length === 0) return [];
  await context.lookups.channels(context.caller.guildId);
  const samples = samplesIn(template);
  // Those that take the same rights need only one check. The open ones go first, while look-ups are left.
  const kinds = Map.groupBy(
    [...open, ...uses.filter(({ canStillPost }) => !canStillPost)],
    ({ channelId, webhookId, options, canStillPost }) =>
      JSON.stringify([channelId, webhookId, options, canStillPost]),
  );
  const passed: TemplateUse[] = [];
  for (const [use, ...alike] of kinds.values()) {
    if (!use) continue;
    try {
      await checkPost(context, use, samples);
      passed.push(use, ...alike);
    } catch (error) {
      if (use.canStillPost || !(error instanceof Refusal))
        throw prefixed(`#${use.id} posts from this template.`, error);
    }
  }
  return passed;
}

/** Completes "Template `name` … by @someone." */
function deedOf(before: Template, after: Template, fresh: readonly TemplateMessage[] | undefined): string {
  const { name, shuffle, open, messages } = after;
  if (after.deletedAt !== null) return "was deleted";
  const parts = [
    name !== before.name && `renamed to ${code(name)}`,
    shuffle !== before.shuffle && `set to post in ${shuffle ? "shuffled order" : "order"}`,
    open !== before.open && `${open ? "opened" : "closed"} to \`/random\``,
  ].filter((part) => part !== false);
  const edit = fresh && editOf(before.messages, messages, fresh);
  if (fresh && !edit) parts.push(`given a new list of ${plural(messages.length, "message")}`);
  return [parts.length > 0 && `was ${listed(parts)}`, edit].filter(Boolean).join(" and ") || "was saved";
}

/** Undefined unless it is just some added at the end, one changed or one removed. */
function editOf(
  was: readonly TemplateMessage[],
  is: readonly TemplateMessage[],
  fresh: readonly TemplateMessage[],
): string | undefined {
  const differsAt = was.findIndex(({ id }, index) => is[index]?.id !== id);
  const [first] = fresh;
  if (differsAt < 0 && first && fresh.length === is.length - was.length)
    return `had ${plural(fresh.length, "message")} added`;
  if (differsAt < 0 && first && fresh.length === 1) return `had message ${is.indexOf(first) + 1} changed`;
  const isRemoval =
    !first &&
    was
      .toSpliced(differsAt, 1)
      .map(({ id }) => id)
      .join() === is.map(({ id }) => id).join();
  return differsAt >= 0 && isRemoval ? `had message ${differsAt + 1} removed` : undefined;
}
