import { offText } from "../access/access.ts";
import type { Context } from "../access/context.ts";
import type { Task } from "./define.ts";
import { type Answer, isModal } from "./reply.ts";

/** Runs a task. While nothing is being posted, a private reply says so, lest a tick be taken for a promise. */
export async function sayingIfOff(task: Task, context: Context): Promise<Answer> {
  if (task.statesSwitch || task.opening === "public") return task.run(context);
  // Asked first, since the task's first statement drops the copy that answers this.
  const roster = context.roster().catch(() => undefined);
  const answer = await task.run(context);
  if (isModal(answer)) return answer;
  const text = offText(context, Boolean((await roster)?.isOff));
  return text ? [answer, { embeds: [{ description: `⏸️ ${text}` }] }].flat() : answer;
}
