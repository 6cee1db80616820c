// The Worker's share of an interaction: answering Discord in time, while the server's object does the work.

import type { APIInteractionResponse } from "discord-api-types/v10";
import type { Policy } from "../access/context.ts";
import type { Instant } from "../base/instant.ts";
import { SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { oneLine, truncate } from "../base/text.ts";
import { sleep, within } from "../base/timers.ts";
import { MessageFlag } from "../discord/messages.ts";
import type { Discord } from "../discord/rest.ts";
import { type Handled, outsideServer, show } from "./boundary.ts";
import type { Task } from "./define.ts";
import { type Choice, MAX_CHOICES } from "./options.ts";
import type { Interaction } from "./payload.ts";
import { InteractionType } from "./payload.ts";
import { refusalReply } from "./refusal-reply.ts";
import type { Reply } from "./reply.ts";
import { bodyOf, say } from "./reply.ts";
import type { Router } from "./router.ts";

/** Discord waits three seconds for the first response. The rest is for the way there and back. */
const FIRST_RESPONSE_MS = 2 * SECOND_MS;
const MAX_CHOICE_LENGTH = 100;
const WAS_ASLEEP = say("The database was asleep, and is awake now. Please try that again.");

export const ResponseType = {
  pong: 1,
  message: 4,
  deferredMessage: 5,
  deferredUpdate: 6,
  choices: 8,
  modal: 9,
} as const;

export interface Responding {
  router: Router;
  now: Instant;
  /** Throws a Refusal while the deployment's settings are wrong. */
  setUp(): { policy: Policy; discord: Discord };
  waitUntil(work: Promise<unknown>): void;
  /** Has the server's object call `handleInteraction`. */
  handOver(guildId: string, interaction: Interaction): Promise<Handled>;
}

export async function firstResponse(
  interaction: Interaction,
  responding: Responding,
): Promise<APIInteractionResponse> {
  const { router, now } = responding;
  const isTyping = interaction.type === InteractionType.autocomplete;
  try {
    const { policy, discord } = responding.setUp();
    const { guild_id: guildId, token } = interaction;
    if (!guildId) throw outsideServer();
    const handOver = (): Promise<Handled> => responding.handOver(guildId, interaction);
    if (!isTyping) {
      const task = router.task(interaction);
      const tell = (reply: Reply): Promise<void> => show(task, [reply], true, discord, token);
      return await acknowledge(task, handOver, tell, responding.waitUntil);
    }
    // Autocomplete can be neither deferred nor refused, so it falls back to what needs no database.
    const handled = await within(FIRST_RESPONSE_MS, handOver()).catch((error) =>
      logError("suggestions_lost", error),
    );
    if (handled?.choices) return offer(handled.choices);
    const suggesting = router.suggesting(interaction.data);
    return offer(
      suggesting?.autocomplete.offline?.({ now, policy, locale: interaction.locale }, suggesting.typing) ??
        [],
    );
  } catch (error) {
    return isTyping ? offer([]) : privately(refusalReply(error));
  }
}

async function acknowledge(
  task: Task,
  handOver: () => Promise<Handled>,
  tell: (reply: Reply) => Promise<void>,
  waitUntil: Responding["waitUntil"],
): Promise<APIInteractionResponse> {
  const { opening } = task;
  const waits = opening === "modal" || opening === "public";
  // Yielding first lets a deferral leave before any work starts.
  const handling = waits ? handOver() : sleep(0).then(handOver);
  const early = waits ? await within(FIRST_RESPONSE_MS, handling).catch(() => undefined) : undefined;
  if (early?.refusal) return privately(early.refusal);
  if (early?.modal) {
    const { customId, title, fields } = early.modal;
    return { type: ResponseType.modal, data: { custom_id: customId, title, components: fields } };
  }
  waitUntil(
    handling.then(
      ({ modal, refusal }) => (modal ? tell(WAS_ASLEEP) : refusal && tell(refusal)),
      (error: unknown) => tell(refusalReply(error, task.written)),
    ),
  );
  if (opening === "update") return { type: ResponseType.deferredUpdate };
  return {
    type: ResponseType.deferredMessage,
    data: opening === "public" ? {} : { flags: MessageFlag.ephemeral },
  };
}

function privately(reply: Reply): APIInteractionResponse {
  return { type: ResponseType.message, data: { ...bodyOf(reply), flags: MessageFlag.ephemeral } };
}

function offer(all: Choice[]): APIInteractionResponse {
  const choices = all
    .filter(({ value }) => value !== "" && String(value).length <= MAX_CHOICE_LENGTH)
    .slice(0, MAX_CHOICES)
    .map(({ name, value }) => ({ name: truncate(oneLine(name), MAX_CHOICE_LENGTH), value }));
  return { type: ResponseType.choices, data: { choices } };
}
