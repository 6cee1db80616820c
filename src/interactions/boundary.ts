// The one error boundary: whatever a task does, the user gets an answer.

import { requireAllowedGuild } from "../access/access.ts";
import type { Context, Services } from "../access/context.ts";
import { createContext } from "../access/context.ts";
import { asRefusal } from "../access/failure.ts";
import { SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { within } from "../base/timers.ts";
import { failedAs } from "../discord/errors.ts";
import type { Discord } from "../discord/rest.ts";
import type { Guard, Task } from "./define.ts";
import { deliver, withdrawDeferral } from "./deliver.ts";
import { sayingIfOff } from "./off-note.ts";
import type { Choice } from "./options.ts";
import type { Interaction } from "./payload.ts";
import { InteractionType } from "./payload.ts";
import { refusalReply } from "./refusal-reply.ts";
import type { Modal, Reply } from "./reply.ts";
import { type Answer, isModal, say } from "./reply.ts";
import type { Router, Suggesting } from "./router.ts";

/** The Worker that waits for the work is stopped 30 seconds after its response, and the reply needs some of them. */
const TASK_MS = 24 * SECOND_MS;

/** What the Worker needs for a first response that cannot be a deferral. With none of these, the reply is seen to. */
export interface Handled {
  modal?: Modal;
  /** Of a public task. Only the Worker knows whether it has had to defer in public. */
  refusal?: Reply;
  /** Undefined when they could not be found just now. */
  choices?: Choice[] | undefined;
}

type Outcome = { answer: Answer; failed: false } | { answer: Reply; failed: true };

/** All the work of a verified interaction. It calls `handled` once the Worker need not wait any longer. */
export async function handleInteraction(
  interaction: Interaction,
  router: Router,
  services: Services,
  handled: (result: Handled) => void,
): Promise<void> {
  const context = contextOf(interaction, services);
  if (interaction.type === InteractionType.autocomplete) {
    return handled({ choices: await suggest(router.suggesting(interaction.data), context) });
  }
  const task = router.task(interaction);
  const { answer, failed } = await perform(task, context);
  if (isModal(answer)) return handled({ modal: answer });
  if (failed && task.opening === "public") return handled({ refusal: answer });
  // The Worker is holding back its deferral, in case this was a form or a refusal.
  if (task.opening === "modal" || task.opening === "public") handled({});
  await show(task, [answer].flat(), failed, context.discord, interaction.token);
  handled({});
}

function contextOf(
  { id, guild_id: guildId, member, data, locale, attachment_size_limit }: Interaction,
  services: Services,
): Context {
  if (!guildId || !member) throw outsideServer();
  const { user, roles: roleIds, permissions } = member;
  // A member in a timeout cannot use commands at all.
  const caller = {
    guildId,
    userId: user.id,
    roleIds,
    locale,
    attachmentLimit: attachment_size_limit,
    timedOut: false,
    permissions,
    channels: data.resolved.channels,
  };
  return createContext(services, caller, `interaction:${id}`);
}

export function outsideServer(): Refusal {
  return new Refusal("Bellman works only inside a server.");
}

async function suggest(suggesting: Suggesting | undefined, context: Context): Promise<Choice[] | undefined> {
  if (!suggesting) return [];
  try {
    await pass(suggesting.guards, context);
    return await suggesting.autocomplete.suggest(context, suggesting.typing);
  } catch (error) {
    return asRefusal(error).kind === "unavailable" ? undefined : [];
  }
}

async function pass(guards: readonly Guard[], context: Context): Promise<void> {
  for (const guard of [requireAllowedGuild, ...guards]) await guard(context);
}

async function perform(task: Task, context: Context): Promise<Outcome> {
  try {
    const work = pass(task.guards, context).then(() =>
      task.guards.length > 0 ? sayingIfOff(task, context) : task.run(context),
    );
    const answer = await within(TASK_MS, work);
    if (answer) return { answer, failed: false };
    throw new Refusal(
      "That took too long. Check `/announce list` before you try again: it may have been saved.",
    );
  } catch (error) {
    return { answer: refusalReply(error, task.written), failed: true };
  }
}

/** Never throws, since there is then nobody left to tell. */
export async function show(
  { opening }: Task,
  replies: Reply[],
  failed: boolean,
  discord: Discord,
  token: string,
): Promise<void> {
  // A failure does not replace the message that was clicked, which may hold someone's work.
  const isUpdate = opening === "update";
  const isPublic = opening === "public" && !failed;
  const withdraws = opening === "public" && failed;
  await (withdraws ? withdrawDeferral(discord, token) : Promise.resolve())
    .then(() =>
      deliver(discord, token, replies, { keepOriginal: (isUpdate && failed) || withdraws, isPublic }),
    )
    .catch((error: unknown) => {
      if (!failedAs(error, "refused")) throw error;
      logError("reply_refused", error);
      const apology = say(
        isPublic
          ? "Discord would not show that message."
          : "That was done, but Discord would not show the reply. `/announce list` shows how things stand.",
      );
      return deliver(discord, token, [apology], { keepOriginal: isUpdate });
    })
    .catch((error: unknown) => logError("reply_lost", error));
}
