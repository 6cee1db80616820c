import { neededToCarry } from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { oneLine, plural } from "../../base/text.ts";
import type { Template } from "../../db/templates.ts";
import { checkMessage } from "../../message/check.ts";
import { checkStorable } from "../../message/fault.ts";
import { pingsOf } from "../../message/mentions.ts";
import type { Message } from "../../message/message.ts";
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

const samples = new WeakMap<Template, Message[]>();

/** One message for each set of rights that its messages take. An import asks this for each of its rows. */
export function samplesIn(template: Template): Message[] {
  const kindOf = (message: Message): string => {
    const { everyone, roleIds } = pingsOf(message);
    return JSON.stringify([neededToCarry(message), everyone, roleIds, message.embeds.length > 0]);
  };
  const found = samples.get(template) ?? [
    ...new Map(template.messages.map(({ message }) => [kindOf(message), message])).values(),
  ];
  samples.set(template, found);
  return found;
}

export function prefixed(prefix: string, error: unknown): unknown {
  return error instanceof Refusal ? new Refusal(`${prefix} ${error.message}`, error) : error;
}
