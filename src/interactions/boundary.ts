// The one error boundary: whatever a task does, the user gets an answer.
import { InteractionResponseType } from "discord-interactions";
import { requireAllowedGuild } from "../access/access.ts";
import type { Context } from "../access/context.ts";
import { asRefusal } from "../access/failure.ts";
import { SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { oneLine, truncate } from "../base/text.ts";
import { sleep, within } from "../base/timers.ts";
import { failedAs } from "../discord/errors.ts";
import { MessageFlag } from "../discord/messages.ts";
import type { Guard, Task } from "./define.ts";
import { deliver } from "./deliver.ts";
import { type Choice, MAX_CHOICES } from "./options.ts";
import { refusalReply } from "./refusal-reply.ts";
import { type Answer, bodyOf, isModal, say } from "./reply.ts";
import type { Suggesting } from "./router.ts";

/** Discord waits three seconds for the first response. The rest is for the way there and back. */
const FIRST_RESPONSE_MS = 2 * SECOND_MS;
/** `waitUntil` ends after 30 seconds, and the reply needs some of them. */
const TASK_MS = 24 * SECOND_MS;
const MAX_CHOICE_LENGTH = 100;

export interface Responding {
  context: Context;
  token: string;
  waitUntil(work: Promise<unknown>): void;
  /** Has a Durable Object call `complete` for this interaction. */
  handOver(): Promise<void>;
}

interface Outcome {
  answer: Answer;
  failed: boolean;
}

/** The first response. The rest of the work goes on after it has been sent. */
export async function respond(
  task: Task,
  { context, token, waitUntil, handOver }: Responding,
): Promise<object> {
  if (task.opening === "modal") {
    const outcome = perform(task, context);
    const early = (await within(FIRST_RESPONSE_MS, outcome))?.answer;
    if (early && isModal(early)) {
      const { customId, title, fields } = early;
      return {
        type: InteractionResponseType.MODAL,
        data: { custom_id: customId, title, components: fields },
      };
    }
    waitUntil(complete(task, context, token, outcome));
  } else {
    const here = (): Promise<void> => complete(task, context, token);
    // Yielding first lets the acknowledgement leave before any work starts.
    waitUntil(sleep(0).then(() => (task.heavy ? handOver().catch(here) : here())));
  }
  if (task.opening === "update") return { type: InteractionResponseType.DEFERRED_UPDATE_MESSAGE };
  const data = { flags: MessageFlag.ephemeral };
  return { type: InteractionResponseType.DEFERRED_CHANNEL_MESSAGE_WITH_SOURCE, data };
}

/** Everything after the deferral. */
export async function complete(
  task: Task,
  context: Context,
  token: string,
  outcome: Promise<Outcome> = perform(task, context),
): Promise<void> {
  await show(task, await outcome, context, token).catch((error: unknown) => logError("reply_lost", error));
}

/** For when there is not even the means to edit a deferred reply. */
export function refuseAtOnce(error: unknown): object {
  const data = { ...bodyOf(refusalReply(error)), flags: MessageFlag.ephemeral };
  return { type: InteractionResponseType.CHANNEL_MESSAGE_WITH_SOURCE, data };
}

/** Autocomplete can be neither deferred nor refused, so it falls back to what needs no database. */
export async function suggest(
  { guards, autocomplete, typing }: Suggesting,
  context: Context,
): Promise<Choice[]> {
  const guarded = pass(guards, context)
    .then(() => autocomplete.suggest(context, typing))
    .catch((error: unknown) => (asRefusal(error).kind === "unavailable" ? undefined : []));
  const choices = (await within(FIRST_RESPONSE_MS, guarded)) ?? autocomplete.offline?.(context, typing) ?? [];
  return choices
    .filter(({ value }) => value !== "" && String(value).length <= MAX_CHOICE_LENGTH)
    .slice(0, MAX_CHOICES)
    .map(({ name, value }) => ({ name: truncate(oneLine(name), MAX_CHOICE_LENGTH), value }));
}

async function pass(guards: readonly Guard[], context: Context): Promise<void> {
  for (const guard of [requireAllowedGuild, ...guards]) await guard(context);
}

async function perform(task: Task, context: Context): Promise<Outcome> {
  try {
    const work = pass(task.guards, context).then(() => task.run(context));
    const answer = await within(TASK_MS, work);
    if (answer) return { answer, failed: false };
    throw new Refusal(
      "That took too long. Check `/announce list` before you try again: it may have been saved.",
    );
  } catch (error) {
    return { answer: refusalReply(error, task.written), failed: true };
  }
}

async function show(task: Task, { answer, failed }: Outcome, context: Context, token: string): Promise<void> {
  const replies = isModal(answer)
    ? [say("The database was asleep, and is awake now. Please try that again.")]
    : [answer].flat();
  // A failure does not replace the message that was clicked, which may hold someone's work.
  const isUpdate = task.opening === "update";
  try {
    await deliver(context.discord, token, replies, { keepOriginal: isUpdate && failed });
  } catch (error) {
    if (!failedAs(error, "refused")) throw error;
    logError("reply_refused", error);
    const apology = say(
      "That was done, but Discord would not show the reply. `/announce list` shows how things stand.",
    );
    await deliver(context.discord, token, [apology], { keepOriginal: isUpdate });
  }
}
