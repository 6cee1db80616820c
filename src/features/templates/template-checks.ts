import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { neededToCarry } from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { oneLine, plural } from "../../base/text.ts";
import type { TemplateUse } from "../../db/templates.ts";
import { checkMessage } from "../../message/check.ts";
import { checkStorable } from "../../message/fault.ts";
import type { Message } from "../../message/message.ts";
import { pingsOf } from "../../message/pings.ts";
import { variableWarnings } from "../../message/variables.ts";

export const MAX_TEMPLATES = 100;
export const MAX_TEMPLATE_MESSAGES = 500;
export const MAX_TEMPLATE_NAME_CHARACTERS = 60;
/** As JSON. A template is read whole, and an open one must fit one value in its server's object. */
export const MAX_TEMPLATE_CHARACTERS = 1_000_000;

/** The form in which a name is stored and looked up. */
export function tidyName(typed: string): string {
  checkStorable("name", typed);
  return oneLine(typed).normalize();
}

export function checkName(typed: string): string {
  const name = tidyName(typed);
  if (name !== "" && name.length <= MAX_TEMPLATE_NAME_CHARACTERS) return name;
  throw new Refusal(`A template needs a name of 1 to ${MAX_TEMPLATE_NAME_CHARACTERS} characters.`, {
    field: "name",
  });
}

/** Checks a template's size, and those of its messages that are `fresh`. Returns their warnings. */
export function checkMessages(
  all: readonly Message[],
  { fresh = all, event = false }: { fresh?: readonly Message[]; event?: boolean } = {},
): string[] {
  if (all.length > MAX_TEMPLATE_MESSAGES || JSON.stringify(all).length > MAX_TEMPLATE_CHARACTERS) {
    throw new Refusal(
      `A template holds at most ${plural(MAX_TEMPLATE_MESSAGES, "message")}, of ${plural(MAX_TEMPLATE_CHARACTERS, "character")} in all. Remove some, or start another.`,
      { field: "messages" },
    );
  }
  const warnings = fresh.flatMap((message) => {
    try {
      return [...checkMessage(message, { event }), ...variableWarnings(message)];
    } catch (error) {
      throw fresh.length > 1 ? prefixed(`Message ${all.indexOf(message) + 1}:`, error) : error;
    }
  });
  return [...new Set(warnings)];
}

/**
 * Whoever changes a template's messages must be able to post them wherever it is used. Returns the uses that
 * pass. Those that have ended need not, since they can leave the template instead.
 */
export async function checkUses(
  context: Context,
  uses: readonly TemplateUse[],
  messages: readonly Message[],
): Promise<TemplateUse[]> {
  const open = uses.filter(({ canStillPost }) => canStillPost);
  if (open[0] && messages.length === 0) {
    throw new Refusal(
      `That would leave #${open[0].id} with nothing to post. Add another message first, or cancel the announcement.`,
      { kind: "conflict", field: "messages" },
    );
  }
  if (uses.length === 0 || messages.length === 0) return [];
  await context.lookups.channels(context.caller.guildId);
  const samples = samplesOf(messages);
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

/** One message for each set of rights that these messages take. */
export function samplesOf(messages: readonly Message[]): Message[] {
  return distinctBy(messages, (message) => {
    const { everyone, roleIds } = pingsOf(message);
    return [neededToCarry(message), everyone, roleIds];
  });
}

/** One of each kind, since those that take the same rights need only one check. */
function distinctBy<T>(items: readonly T[], kindOf: (item: T) => unknown[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(kindOf(item)), item])).values()];
}

export function prefixed(prefix: string, error: unknown): unknown {
  return error instanceof Refusal ? new Refusal(`${prefix} ${error.message}`, error) : error;
}
