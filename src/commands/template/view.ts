import type { Context } from "../../access/context.ts";
import { code, listedUpTo, plural } from "../../base/text.ts";
import type { Template, TemplateUse } from "../../db/templates.ts";
import { listVisible, OPEN } from "../../features/announcements/find.ts";
import type { SavedTemplate } from "../../features/announcements/save.ts";
import { describeLeft } from "../../features/posts/pool.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { IN_FLIGHT, warningLines } from "../views/announcement.ts";

const IDS_SHOWN = 10;

/** `outcome` completes "Template `name` …". */
export function savedReply(
  { template, warnings, inFlight }: SavedTemplate,
  outcome: string,
  lines: readonly string[] = [],
): Reply {
  return say(
    `✅ Template ${code(template.name)} ${outcome}`,
    ...lines,
    ...warningLines(warnings),
    inFlight && IN_FLIGHT,
  );
}

/** For after a message was added or removed. */
export async function countReply(context: Context, saved: SavedTemplate): Promise<Reply> {
  const { template } = saved;
  const outcome = `now has ${describeMessages(template.messages.length, template)}.`;
  return savedReply(saved, outcome, await poolLines(context, template));
}

/** How far the template will take each announcement that posts its messages only once. */
export async function poolLines(context: Context, { id }: Template): Promise<string[]> {
  const { items } = await listVisible(context, { templateId: id, statuses: OPEN }, { limit: IDS_SHOWN });
  return items.flatMap((announcement) => {
    const left = describeLeft(announcement, context.now);
    return left ? `**Left for #${announcement.id}:** ${left}` : [];
  });
}

/** "1 message", "3 messages, shuffled". */
export function describeMessages(count: number, { shuffle }: Pick<Template, "shuffle">): string {
  if (count === 0) return "no messages";
  return count === 1 ? "1 message" : `${plural(count, "message")}, ${shuffle ? "shuffled" : "in order"}`;
}

export function describeUses(uses: readonly TemplateUse[]): string {
  return listedUpTo(IDS_SHOWN, uses, ({ id }) => `#${id}`);
}
