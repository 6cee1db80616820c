// A change takes the version of the template that its editor saw, and is refused if that has changed since.

import type { Context, UpkeepJob } from "../../access/context.ts";
import { HOUR_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listed, plural } from "../../base/text.ts";
import type { Page } from "../../db/announcements/read.ts";
import {
  type ChangedTemplate,
  changeTemplate,
  insertTemplate,
  type MessageChanges,
  type NewTemplate,
  purgeTemplates,
  type TemplateChange,
} from "../../db/template-writes.ts";
import type { TemplateUse } from "../../db/templates.ts";
import {
  findTemplate,
  findTemplateNamed,
  listTemplateSummaries,
  type Template,
  type TemplateMessage,
  type TemplateSummary,
  templateUses,
} from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { releaseFiles } from "../servers/files.ts";
import { waking } from "../servers/wake.ts";
import { arrange } from "./arrange.ts";
import { checkMessages, checkName, checkUses, MAX_TEMPLATES, tidyName } from "./template-checks.ts";

export interface SavedTemplate extends ChangedTemplate {
  warnings: string[];
}

/** What is left out stays as it is. */
export type TemplateEdit = { [Key in keyof NewTemplate]?: NewTemplate[Key] | undefined } & {
  /** For each of `messages`, the index that it had before, or null for a new one. See `arrange`. */
  origins?: readonly (number | null | undefined)[] | undefined;
};

/** By id or by name. A deleted one is not found, so nothing new can be scheduled from it. */
export async function getTemplate({ db, caller }: Context, which: number | string): Promise<Template> {
  const isId = typeof which === "number";
  const template = isId
    ? await findTemplate(db, caller.guildId, which)
    : await findTemplateNamed(db, caller.guildId, tidyName(which));
  if (template?.deletedAt === null) return template;
  throw new Refusal(
    `${isId ? "That template" : `Template ${code(which)}`} was not found in this server. \`/announce-template list\` shows the names.`,
    { kind: "not-found", field: "template" },
  );
}

export function listTemplates(
  { db, caller }: Context,
  { text = "", ...page }: { limit: number; offset?: number; text?: string },
): Promise<Page<TemplateSummary>> {
  return listTemplateSummaries(db, caller.guildId, { ...page, text: tidyName(text) });
}

/** The announcements that post from it. */
export async function usesOf({ db }: Context, template: Template): Promise<TemplateUse[]> {
  return (await templateUses(db, template)).filter(({ canStillPost }) => canStillPost);
}

export async function createTemplate(context: Context, draft: NewTemplate): Promise<SavedTemplate> {
  const { row, warnings } = checkTemplate(draft);
  const { db, caller, now } = context;
  const logText = `Template ${code(row.name)} was saved by <@${caller.userId}>.`;
  const insertion = { guildId: caller.guildId, authorId: caller.userId, limit: MAX_TEMPLATES, logText, now };
  const { isNew, template } = await waking(context, () => insertTemplate(db, insertion, row));
  if (!template) throw tooManyTemplates();
  if (!isNew) throw nameTaken(template.name);
  return { template, warnings, inFlight: false };
}

/** Every check that needs nothing stored. */
export function checkTemplate(draft: NewTemplate): { row: NewTemplate; warnings: string[] } {
  return { row: { ...draft, name: checkName(draft.name) }, warnings: checkMessages(draft.messages) };
}

/** Each rotation goes on from where it was, however `messages` are arranged. */
export async function updateTemplate(
  context: Context,
  before: Template,
  { name: typed, shuffle = before.shuffle, open = before.open, messages, origins }: TemplateEdit,
): Promise<SavedTemplate> {
  const name = typed === undefined ? before.name : checkName(typed);
  const columns = { name, shuffle, open };
  const parts = differences(before, columns);
  if (messages) parts.push(`given a new list of ${plural(messages.length, "message")}`);
  // A new order changes what is posted next, so it takes the same rights.
  const reordered = shuffle === before.shuffle ? undefined : {};
  const changes = messages ? arrange(before.messages, messages, origins) : reordered;
  return revise(context, before, `was ${listed(parts) || "saved"}`, columns, changes);
}

/** Each completes "Template `name` was …". */
function differences(
  before: Template,
  { name, shuffle, open }: Pick<Template, "name" | "shuffle" | "open">,
): string[] {
  return [
    name !== before.name && `renamed to ${code(name)}`,
    shuffle !== before.shuffle && `set to post in ${shuffle ? "shuffled order" : "order"}`,
    open !== before.open && `${open ? "opened" : "closed"} to \`/random\``,
  ].filter((part) => part !== false);
}

export function addMessages(
  context: Context,
  before: Template,
  added: readonly Message[],
): Promise<SavedTemplate> {
  return revise(context, before, `had ${plural(added.length, "message")} added`, {}, { added });
}

/** Messages are numbered from 1. */
export function messageAt({ name, messages }: Template, number: number): TemplateMessage {
  const entry = messages[number - 1];
  if (entry) return entry;
  throw new Refusal(
    `Template ${code(name)} has ${plural(messages.length, "message")}, so there is no message ${number}.`,
    { kind: "not-found", field: "number" },
  );
}

export async function changeMessage(
  context: Context,
  before: Template,
  number: number,
  message: Message,
  { name: typed, open = before.open }: Pick<TemplateEdit, "name" | "open"> = {},
): Promise<SavedTemplate> {
  const changed = [{ id: messageAt(before, number).id, message }];
  const name = typed === undefined ? before.name : checkName(typed);
  const also = listed(differences(before, { name, shuffle: before.shuffle, open }));
  const what = `${also && `was ${also} and `}had message ${number} changed`;
  return revise(context, before, what, { name, open }, { changed });
}

export async function removeMessage(
  context: Context,
  before: Template,
  number: number,
): Promise<SavedTemplate> {
  const removedIds = [messageAt(before, number).id];
  return revise(context, before, `had message ${number} removed`, {}, { removedIds });
}

/** Its announcements go on posting from it. */
export async function deleteTemplate(context: Context, before: Template): Promise<void> {
  await revise(context, before, "was deleted", { deleted: true });
}

/** The wait is for a request that found the template just before it was deleted. */
export const dropDeletedTemplates: UpkeepJob = async ({ db, now }) => {
  await purgeTemplates(db, now - HOUR_MS / 2);
  return undefined;
};

/** `what` completes "Template `name` … by @someone." */
async function revise(
  context: Context,
  before: Template,
  what: string,
  columns: Pick<TemplateChange, "name" | "shuffle" | "open" | "deleted">,
  changes?: MessageChanges,
): Promise<SavedTemplate> {
  const { db, caller, now } = context;
  const { messages, warnings = [] } = changes ? await checkChanges(context, before, changes) : {};
  const [spoiled] = columns.open && !before.open ? await usesOf(context, before) : [];
  if (spoiled) {
    warnings.push(
      `#${spoiled.id} posts from this template, so members can draw a message before it is posted.`,
    );
  }
  const logText = `Template ${code(before.name)} ${what} by <@${caller.userId}>.`;
  const changed = await waking(context, () =>
    changeTemplate(db, before, { ...columns, messages, logText, now }),
  );
  if (!changed) {
    const namesake = columns.name && (await findTemplateNamed(db, caller.guildId, columns.name));
    throw namesake && namesake.id !== before.id ? nameTaken(namesake.name) : templateChangedMeanwhile(before);
  }
  const kept = new Set(filesOf(changed.template).map(({ key }) => key));
  await releaseFiles(
    context,
    filesOf(before).filter(({ key }) => !kept.has(key)),
  );
  return { ...changed, warnings };
}

function filesOf({ messages }: Template): Message["files"] {
  return messages.flatMap(({ message }) => message.files);
}

async function checkChanges(
  context: Context,
  before: Template,
  changes: MessageChanges,
): Promise<{ messages: TemplateChange["messages"]; warnings: string[] }> {
  const { added = [], changed = [], removedIds = [] } = changes;
  const replacements = new Map(changed.map(({ id, message }) => [id, message]));
  const kept = before.messages.filter(({ id }) => !removedIds.includes(id));
  const all = [...kept.map(({ id, message }) => replacements.get(id) ?? message), ...added];

  const uses = await templateUses(context.db, before);
  const event = uses.some(({ kind, canStillPost }) => canStillPost && kind === "reminder");
  const warnings = checkMessages(all, { fresh: [...replacements.values(), ...added], event });
  return { messages: { ...changes, checked: await checkUses(context, uses, all) }, warnings };
}

export function templateChangedMeanwhile({ name }: Template): Refusal {
  return new Refusal(
    `Someone else has just changed or used template ${code(name)}, so nothing was done. Look at it and try again.`,
    { kind: "conflict" },
  );
}

function nameTaken(name: string): Refusal {
  return new Refusal(`There is already a template named ${code(name)}. Choose another name.`, {
    kind: "conflict",
    field: "name",
  });
}

function tooManyTemplates(): Refusal {
  return new Refusal(`A server can have ${MAX_TEMPLATES} templates. Delete some to make room.`, {
    kind: "conflict",
  });
}
