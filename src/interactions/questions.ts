// A command that needs a choice stops, and is run again with the answer when one of its buttons is pressed.

import * as v from "valibot";
import { Unanswered } from "../access/ask.ts";
import type { Context } from "../access/context.ts";
import { isObject } from "../base/json.ts";
import { Refusal } from "../base/refusal.ts";
import { truncate } from "../base/text.ts";
import { button, rows } from "../discord/components.ts";
import { customId, wholeNumber } from "../discord/custom-id.ts";
import type { Task } from "./define.ts";
import { answerQuestion, keepQuestion } from "./kept-questions.ts";
import { sayingIfOff } from "./off-note.ts";
import { type Interaction, InteractionType, interactionSchema } from "./payload.ts";
import { refusalReply } from "./refusal-reply.ts";
import type { Answer } from "./reply.ts";
import { say } from "./reply.ts";
import { Router } from "./router.ts";
import { tickPage, withTicks } from "./ticks.ts";

const answerId = customId("answer", v.string(), wholeNumber);

const stringRecord = v.record(v.string(), v.string());
/** What a button adds: answers by the key of their question, or texts in place of those that were typed. */
const replaySchema = v.object({
  answers: stringRecord,
  texts: stringRecord,
  ticks: v.optional(v.array(v.string())),
});
const subjectSchema = v.object({ interaction: interactionSchema, replays: v.array(replaySchema) });
type Replay = v.InferOutput<typeof replaySchema>;

/** Turns a question, or a refusal that knows what could have been meant, into buttons. */
export class AskingRouter extends Router {
  override task(interaction: Interaction): Task {
    const { type, data } = interaction;
    const isAnswer = type === InteractionType.component && data.custom_id.startsWith(`${answerId.name}:`);
    const [id, index] = (isAnswer && answerId.read(data.custom_id)) || [];
    if (id === undefined || index === undefined) {
      const task = super.task(interaction);
      return {
        ...task,
        run: (context) => askingIfNeeded(task, context, interaction, { answers: {}, texts: {} }),
      };
    }
    const chosen = type === InteractionType.component ? data.values : [];
    return {
      // The guards are those of the command, which only the stored question knows.
      guards: [],
      opening: "update",
      run: (context) =>
        answerQuestion(context, id, subjectSchema, async ({ interaction: asked, replays }) => {
          const { ticks, ...replay } = replays[index] ?? { answers: {}, texts: {} };
          if (ticks) replay.answers = withTicks(replay.answers, ticks, chosen);
          const task = super.task(retyped(asked, replay.texts));
          // With the command's own key, two clicks at once store one announcement.
          const again = { ...context, requestKey: `interaction:${asked.id}` };
          for (const guard of task.guards) await guard(again);
          return sayingIfOff(
            { ...task, run: (inner) => askingIfNeeded(task, inner, retyped(asked, replay.texts), replay) },
            again,
          );
        }),
    };
  }
}

async function askingIfNeeded(
  task: Task,
  context: Context,
  interaction: Interaction,
  { answers }: Replay,
): Promise<Answer> {
  try {
    return await task.run({ ...context, answers });
  } catch (error) {
    const { ticks } = error instanceof Unanswered ? error.question : {};
    const page = ticks?.length ? tickPage(ticks, answers) : undefined;
    const offers = offersFor(error, interaction, page?.answers ?? answers);
    for (const [label, turned] of page?.turns ?? []) offers.push([label, { answers: turned, texts: {} }]);
    if (offers.length === 0 && !page) throw error;
    const id = await keepQuestion(context, {
      interaction: storable(interaction),
      replays: [
        ...offers.map(([, replay]) => replay),
        ...(page ? [{ answers: page.answers, texts: {}, ticks: page.values }] : []),
      ],
    });
    const reply =
      error instanceof Unanswered ? say(...error.question.lines) : refusalReply(error, task.written);
    const buttons = offers.map(([label], index) =>
      button(label, answerId.with(id, index), {
        style: index === 0 && error instanceof Unanswered ? "primary" : "secondary",
      }),
    );
    if (!page) return { ...reply, components: rows(...buttons) };
    const embeds = [{ description: truncate(page.lines.join("\n"), 4096) }];
    return {
      ...reply,
      embeds,
      components: [...page.select(answerId.with(id, offers.length)), ...rows(...buttons)],
    };
  }
}

function offersFor(
  error: unknown,
  interaction: Interaction,
  answers: Replay["answers"],
): [label: string, Replay][] {
  if (error instanceof Unanswered) {
    const { key, choices } = error.question;
    return Object.entries(choices).flatMap(([choice, label]): [string, Replay][] =>
      label ? [[label, { answers: { ...answers, [key]: choice }, texts: {} }]] : [],
    );
  }
  const typed = JSON.stringify(storable(interaction));
  return (error instanceof Refusal ? error.meanings : [])
    .map(({ label, typed, text }): [string, Replay] => [label, { answers, texts: { [typed]: text } }])
    .filter(([, { texts }]) => JSON.stringify(storable(retyped(interaction, texts))) !== typed);
}

/** The names of the inputs that hold a post's words, which are never a time however much they look like it. */
const PROSE = ["message", "name", "description", "location"];

function retyped(interaction: Interaction, texts: Replay["texts"]): Interaction {
  const replacements = new Map(Object.entries(texts).map(([typed, text]) => [typed.trim(), text]));
  const json = JSON.stringify(storable(interaction), (_key, item: unknown) => {
    if (
      !isObject(item) ||
      typeof item.value !== "string" ||
      PROSE.includes(String(item.name ?? item.custom_id))
    )
      return item;
    return { ...item, value: replacements.get(item.value.trim()) ?? item.value };
  });
  return v.parse(interactionSchema, JSON.parse(json));
}

/** Without its token, and without anyone's rights, which are asked for afresh with the answer. */
function storable({ id, type, data }: Interaction): object {
  return { id, type, token: "spent", data: { ...data, resolved: { ...data.resolved, channels: {} } } };
}
