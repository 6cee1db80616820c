// Opening the editor's forms, and taking what was typed into them.

import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { asRefusal } from "../../access/failure.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Draft } from "../../db/drafts.ts";
import type { Mistake } from "../../db/schema/drafts.ts";
import { proposeDraft } from "../../features/drafts/confirm-draft.ts";
import { changeDraft, getDraft } from "../../features/drafts/drafts.ts";
import { on } from "../../interactions/define.ts";
import type { Input } from "../../interactions/input.ts";
import type { Modal, Reply } from "../../interactions/reply.ts";
import { storable } from "../../message/fault.ts";
import { SeveralMessages } from "../../message/json.ts";
import { inWords } from "../../message/part-names.ts";
import { offerChoice } from "../transfer/choose-message.ts";
import { editor } from "./editor.ts";
import { basics } from "./forms/basics.ts";
import { embed, embedExtras } from "./forms/embed.ts";
import { type Form, inputsOf, type Subject } from "./forms/form.ts";
import { json } from "./forms/json.ts";
import { buttons, files, ping, poll } from "./forms/parts.ts";
import { afterPost, forum, settings } from "./forms/settings.ts";
import {
  type FormName,
  formName,
  meaningId,
  mendId,
  openId,
  removeEmbedId,
  showDraftId,
  submitId,
} from "./ids.ts";

const FORMS: Record<FormName, Form> = {
  basics,
  embed,
  embedExtras,
  files,
  buttons,
  poll,
  json,
  forum,
  ping,
  afterPost,
  settings,
};
const guards = [requireModerator];

export const editingHandlers = [
  on(openId, {
    guards,
    opening: "modal",
    run: async (context, [id, name, embedIndex]) =>
      open(name, { context, draft: await getDraft(context, id), embedIndex }),
  }),
  on(mendId, {
    guards,
    opening: "modal",
    async run(context, [id]) {
      const draft = await getDraft(context, id);
      const { form, embedIndex = 0 } = draft.mistakes.at(-1) ?? {};
      return v.is(formName, form) ? open(form, { context, draft, embedIndex }) : editor(context, draft);
    },
  }),
  on(submitId, {
    guards,
    opening: "update",
    run: async (context, [id, name, embedIndex], input) =>
      submit(name, { context, draft: await getDraft(context, id), embedIndex }, input),
  }),
  on(showDraftId, {
    guards,
    opening: "update",
    run: async (context, [id], { chosen: [index] }) =>
      editor(context, await getDraft(context, id), { embedIndex: Number(index) }),
  }),
  on(meaningId, {
    guards,
    opening: "update",
    async run(context, [id, index]) {
      const draft = await getDraft(context, id);
      const checked = await proposeDraft(context, draft).catch(asRefusal);
      const meaning = checked instanceof Refusal ? checked.meanings[index] : undefined;
      if (!meaning) return editor(context, draft);
      const part = meaning.typed === draft.timing.zone ? "zone" : "when";
      const timing = { ...draft.timing, [part]: meaning.text, typedAt: context.now };
      return editor(context, await changeDraft(context, draft, { timing }));
    },
  }),
  on(removeEmbedId, {
    guards,
    opening: "update",
    async run(context, [id, index, count]) {
      const draft = await getDraft(context, id);
      return editor(
        context,
        draft.message.embeds.length === count ? await removeEmbed(context, draft, index) : draft,
      );
    },
  }),
];

async function open(name: FormName, subject: Subject): Promise<Modal> {
  const { title, fields } = FORMS[name];
  return {
    customId: submitId.with(subject.draft.id, name, subject.embedIndex),
    title,
    fields: inputsOf(await fields(subject), mistakeIn(name, subject)?.typed),
  };
}

/** A refused form changes nothing, and is kept with the draft to be mended. */
export async function submit(
  name: FormName,
  subject: Subject,
  input: Input,
  earlier: string[] = [],
): Promise<Reply[]> {
  const { context, draft, embedIndex } = subject;
  const mistakes = draft.mistakes.filter((mistake) => mistake !== mistakeIn(name, subject));
  let changed: Draft;
  const warnings = [...earlier];
  try {
    const { warnings: notes, ...change } = await FORMS[name].apply(subject, input);
    changed = await changeDraft(context, draft, { ...change, mistakes });
    warnings.push(...(notes ?? []));
  } catch (error) {
    if (error instanceof SeveralMessages)
      return [await offerChoice(context, error, { kind: "draft", draftId: draft.id })];
    const mistake = {
      form: name,
      embedIndex,
      typed: input.typed,
      reason: storable(inWords(asRefusal(error))),
    };
    changed = await changeDraft(context, draft, { mistakes: [...mistakes, mistake] });
  }
  return editor(context, changed, { embedIndex: isAboutEmbed(name) ? embedIndex : undefined, warnings });
}

function mistakeIn(name: FormName, { draft, embedIndex }: Subject): Mistake | undefined {
  return draft.mistakes.find((mistake) => mistake.form === name && mistake.embedIndex === embedIndex);
}

function removeEmbed(context: Context, draft: Draft, index: number): Promise<Draft> {
  // What was typed for an embed goes with it, or moves up with it.
  const mistakes = draft.mistakes.flatMap((mistake) => {
    if (!isAboutEmbed(mistake.form) || mistake.embedIndex < index) return mistake;
    return mistake.embedIndex === index ? [] : { ...mistake, embedIndex: mistake.embedIndex - 1 };
  });
  const embeds = draft.message.embeds.toSpliced(index, 1);
  return changeDraft(context, draft, { message: { ...draft.message, embeds }, mistakes });
}

function isAboutEmbed(form: string): boolean {
  return form === "embed" || form === "embedExtras";
}
