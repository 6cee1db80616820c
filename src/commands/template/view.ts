import { code, listedUpTo, plural } from "../../base/text.ts";
import type { Template, TemplateUse } from "../../db/templates.ts";
import type { SavedTemplate } from "../../features/templates/templates.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { IN_FLIGHT, warningLines } from "../views/announcement.ts";

const IDS_SHOWN = 10;

/** `outcome` completes "Template `name` …". */
export function savedReply({ template, warnings, inFlight }: SavedTemplate, outcome: string): Reply {
  return say(
    `✅ Template ${code(template.name)} ${outcome}`,
    ...warningLines(warnings),
    inFlight && IN_FLIGHT,
  );
}

/** "1 message", "3 messages, shuffled". */
export function describeMessages(count: number, { shuffle }: Pick<Template, "shuffle">): string {
  if (count === 0) return "no messages";
  return count === 1 ? "1 message" : `${plural(count, "message")}, ${shuffle ? "shuffled" : "in order"}`;
}

export function describeUses(uses: readonly TemplateUse[]): string {
  return listedUpTo(IDS_SHOWN, uses, ({ id }) => `#${id}`);
}
