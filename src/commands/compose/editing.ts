// Opening the editor's forms, and taking what was typed into them.
import * as v from "valibot";
import { requireModerator } from "../../announcements/access.ts";
import type { Context } from "../../announcements/context.ts";
import { changeDraft, getDraft } from "../../announcements/drafts.ts";
import { asRefusal } from "../../announcements/failure.ts";
import type { Draft } from "../../db/drafts.ts";
import { button, rows } from "../../discord/components.ts";
import { on } from "../../interactions/define.ts";
import type { Input } from "../../interactions/input.ts";
import type { Modal, Reply } from "../../interactions/reply.ts";
import { storable } from "../../message/fault.ts";
import { refusalWithText } from "../views/typed-text.ts";
import { editor } from "./editor.ts";
import { basics } from "./forms/basics.ts";
import { buttons } from "./forms/buttons.ts";
import { embed, embedExtras } from "./forms/embed.ts";
import { files } from "./forms/files.ts";
import { type Form, inputsOf, type Subject } from "./forms/form.ts";
import { forum } from "./forms/forum.ts";
import { json } from "./forms/json.ts";
import { poll } from "./forms/poll.ts";
import { settings } from "./forms/settings.ts";
import { type FormName, formName, mendId, openId, removeEmbedId, showDraftId, submitId } from "./ids.ts";

const FORMS: Record<FormName, Form> = {
  basics,
  embed,
  embedExtras,
  files,
  buttons,
  poll,
  json,
  forum,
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
      const { form, embedIndex = 0 } = draft.mistake ?? {};
      return v.is(formName, form) ? open(form, { context, draft, embedIndex }) : editor(context, draft);
    },
  }),
  on(submitId, {
    guards,
    opening: "update",
    async run(context, [id, name, embedIndex], input) {
      try {
        return await submit(name, { context, draft: await getDraft(context, id), embedIndex }, input);
      } catch (error) {
        // Not even the mistake could be stored, and this reply takes the editor's place.
        const back = button("Back to the draft", showDraftId.with(id));
        return { ...refusalWithText(error, input.written.join("\n\n")), components: rows(back) };
      }
    },
  }),
  on(showDraftId, {
    guards,
    opening: "update",
    run: async (context, [id], { chosen: [index] }) =>
      editor(context, await getDraft(context, id), { embedIndex: index ? Number(index) : undefined }),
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
    fields: inputsOf(await fields(subject), typedBefore(name, subject)),
  };
}

/** A refused form changes nothing, and is kept with the draft to be mended. */
export async function submit(name: FormName, subject: Subject, input: Input): Promise<Reply[]> {
  const { context, draft, embedIndex } = subject;
  const view = { embedIndex: isAboutEmbed(name) ? embedIndex : undefined };
  let changed: { draft: Draft; warnings?: string[] | undefined };
  try {
    const { warnings, ...change } = await FORMS[name].apply(subject, input);
    const mistake = typedBefore(name, subject) ? null : draft.mistake;
    changed = { draft: await changeDraft(context, draft, { ...change, mistake }), warnings };
  } catch (error) {
    const mistake = {
      form: name,
      embedIndex,
      typed: input.typed,
      reason: storable(asRefusal(error).message),
    };
    changed = { draft: await changeDraft(context, draft, { mistake }) };
  }
  return editor(context, changed.draft, { ...view, warnings: changed.warnings });
}

/** What this form held when it was refused, if it was. */
function typedBefore(
  name: FormName,
  { draft: { mistake }, embedIndex }: Subject,
): Input["typed"] | undefined {
  return mistake?.form === name && mistake.embedIndex === embedIndex ? mistake.typed : undefined;
}

function removeEmbed(context: Context, draft: Draft, index: number): Promise<Draft> {
  const { message } = draft;
  let { mistake } = draft;
  // What was typed for an embed goes with it, or moves up with it.
  if (mistake && isAboutEmbed(mistake.form) && mistake.embedIndex >= index) {
    mistake = mistake.embedIndex === index ? null : { ...mistake, embedIndex: mistake.embedIndex - 1 };
  }
  return changeDraft(context, draft, {
    message: { ...message, embeds: message.embeds.toSpliced(index, 1) },
    mistake,
  });
}

function isAboutEmbed(form: string): boolean {
  return form === "embed" || form === "embedExtras";
}
