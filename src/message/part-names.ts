// A refusal names a part by its path, as JSON has it. Someone who filled in a form has seen no JSON.

import type { Refusal } from "../base/refusal.ts";
import { sentence } from "../base/text.ts";

const PART = /^(content|embeds|buttons|components|poll|files|title|tags|fields|colour|delete_after)\b/;

const NAMES: Record<string, string> = {
  content: "message",
  color: "colour",
  accent_color: "colour",
  url: "address",
  icon_url: "icon",
  delete_after: "time until it is deleted",
};

/** `embeds[0].fields[2].value` is "the value of field 3 of embed 1". */
export function partName(path: string): string {
  const steps = path.split(".").filter((step) => step !== "poll_media");
  const names = steps.map((step) => {
    const [, item, index] = /^(\w+)s\[(\d+)\]$/.exec(step) ?? [];
    return item ? `${item} ${Number(index) + 1}` : `the ${NAMES[step] ?? step}`;
  });
  return names.reverse().join(" of ");
}

/** A refusal's message, with the part of a message that it is about named in words. */
export function inWords({ message, field }: Refusal): string {
  if (!field || !PART.test(field)) return message;
  return message.replace(`\`${field}\``, sentence(partName(field)));
}
