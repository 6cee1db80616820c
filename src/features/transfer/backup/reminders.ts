// A backup's reminders follow the events that the server has now. What the file says of an event is not used.
import type { Context } from "../../../access/context.ts";
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { nextRun } from "../../../time/schedule/next-run.ts";
import type { EventRule, Schedule } from "../../../time/schedule/schedule.ts";
import { openEvents } from "../../events/find.ts";
import type { Contents, Entry, Finding } from "../contents.ts";

export async function withEvents(context: Context, contents: Contents): Promise<Contents> {
  if (!contents.rows.some(reminderIn)) return contents;
  const events = await openEvents(context);
  const passed = [...contents.passed];
  const rows = contents.rows.flatMap((row): (Entry | Finding)[] => {
    const saved = reminderIn(row);
    if (!saved || "text" in row) return [row];
    const { label } = row;
    const named = events.filter(({ name }) => name === saved.rule.name);
    const event =
      events.find(({ id }) => id === saved.rule.eventId) ?? (named.length === 1 ? named[0] : undefined);
    if (!event) {
      const text = `It is a reminder for ${code(saved.rule.name)}, and this server has no single event of that name. Create the event, and import the file again.`;
      return [{ label, text }];
    }
    const { id: eventId, name, series } = event;
    const schedule = { ...saved, rule: { ...saved.rule, eventId, name, series } };
    // Its next post was reckoned from the event as it was then.
    const notBefore =
      JSON.stringify(series) === JSON.stringify(saved.rule.series) ? row.notBefore : undefined;
    if (row.paused || nextRun(schedule, context.now) !== undefined) return [{ ...row, schedule, notBefore }];
    passed.push({ label, text: "It is too late for this reminder." });
    return [];
  });
  return { ...contents, rows, passed };
}

function reminderIn(row: Entry | Finding): (Schedule & { rule: EventRule }) | undefined {
  if ("text" in row || row.schedule instanceof Refusal) return undefined;
  const { rule } = row.schedule;
  return rule.kind === "event" ? { ...row.schedule, rule } : undefined;
}
