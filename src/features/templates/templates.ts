import type { Context, UpkeepJob } from "../../access/context.ts";
import { DAY_MS, HOUR_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, plural } from "../../base/text.ts";
import type { Listing } from "../../db/announcements/read.ts";
import { purgeTemplates } from "../../db/template-writes.ts";
import type { TemplateUse } from "../../db/templates.ts";
import {
  findTemplate,
  findTemplateNamed,
  listTemplateSummaries,
  type Template,
  type TemplateMessage,
  templateUses,
} from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { RESUMABLE_DAYS } from "../posts/standing.ts";
import { tidyName } from "./template-checks.ts";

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
  { text = "", ...page }: Listing & { text?: string },
): ReturnType<typeof listTemplateSummaries> {
  return listTemplateSummaries(db, caller.guildId, { ...page, text: tidyName(text) });
}

/** The announcements that post from it. */
export async function usesOf({ db }: Context, template: Template): Promise<TemplateUse[]> {
  return (await templateUses(db, template)).filter(({ canStillPost }) => canStillPost);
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

/** The wait is for a request that found the template just before it was deleted. */
export const dropDeletedTemplates: UpkeepJob = async ({ db, now }) => {
  await purgeTemplates(db, now - HOUR_MS / 2, now - RESUMABLE_DAYS * DAY_MS);
  return undefined;
};

export function templateChangedMeanwhile({ name }: Template): Refusal {
  return new Refusal(
    `Someone else has just changed or used template ${code(name)}, so nothing was done. Look at it and try again.`,
    { kind: "conflict" },
  );
}

export function messageWithId({ name, messages }: Template, id: number): TemplateMessage {
  const entry = messages.find((each) => each.id === id);
  if (entry) return entry;
  throw new Refusal(`That message is no longer in template ${code(name)}.`, { kind: "not-found" });
}

/** Its messages, with this one changed, or with null removed. */
export function withChanged(template: Template, id: number, message: Message | null): TemplateMessage[] {
  const index = template.messages.indexOf(messageWithId(template, id));
  return message ? template.messages.with(index, { id, message }) : template.messages.toSpliced(index, 1);
}

/** Its messages, and then these. */
export function withAdded(before: Template | undefined, added: readonly Message[]): TemplateMessage[] {
  return [...(before?.messages ?? []), ...added.map((message) => ({ id: 0, message }))];
}
