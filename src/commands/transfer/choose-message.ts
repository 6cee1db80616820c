// A file of several messages: the moderator picks one, or makes a rotation of them.

import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { orRefusal, Refusal } from "../../base/refusal.ts";
import { oneLine, plural } from "../../base/text.ts";
import { button, rows, stringSelect } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import type { SavedTemplate } from "../../features/announcements/save.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { changeDraft, getDraft } from "../../features/drafts/drafts.ts";
import { MAX_TEMPLATES } from "../../features/templates/template-checks.ts";
import { getTemplate, listTemplates, withAdded, withChanged } from "../../features/templates/templates.ts";
import { discardHeld, hold, loadHeld, toHeld } from "../../features/transfer/staging.ts";
import { on } from "../../interactions/define.ts";
import { MAX_CHOICES } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { isEmptyMessage } from "../../message/check.ts";
import { findMessages } from "../../message/find-messages.ts";
import { type Reading, readMessageObject, SeveralMessages } from "../../message/json.ts";
import { summarize } from "../../message/summary.ts";
import { editor } from "../compose/editor.ts";
import { intoDraft } from "../compose/forms/json.ts";
import { blameJson } from "../json-input.ts";
import { describeMessages, savedReply } from "../template/view.ts";

/** What the chosen messages are for: a new template, more of one, one of its messages, or a draft. */
const targetSchema = v.variant("kind", [
  v.object({ kind: v.literal("save"), name: v.string() }),
  v.object({ kind: v.literal("add"), templateId: v.number() }),
  v.object({ kind: v.literal("replace"), templateId: v.number(), messageId: v.number() }),
  v.object({ kind: v.literal("draft"), draftId: v.string() }),
]);
type Target = v.InferOutput<typeof targetSchema>;

interface Candidate {
  name: string | undefined;
  reading: Reading | Refusal;
}

const guards = [requireModerator];
const pickId = customId("message-pick", v.string());
const allId = customId("message-all", v.string());
const noneId = customId("message-none", v.string());
const pageId = customId("message-page", v.string(), wholeNumber);

/** For `catch`: asks which, if the JSON held several messages. Any other error goes on. */
export async function offerChoice(context: Context, error: unknown, target: Target): Promise<Reply> {
  if (!(error instanceof SeveralMessages)) throw error;
  const key = await hold(context, await toHeld(context, target, new Blob([JSON.stringify(error.json)])));
  return menu(key, target, candidatesIn(error.json), 0);
}

export const choiceHandlers = [
  on(pageId, {
    guards,
    opening: "update",
    async run(context, [key, page]) {
      const { target, candidates } = await reopen(context, key);
      return menu(key, target, candidates, page);
    },
  }),
  on(pickId, {
    guards,
    opening: "update",
    run: (context, [key], { chosen }) => take(context, key, (_, index) => chosen.includes(String(index))),
  }),
  on(noneId, {
    guards,
    opening: "update",
    async run(context, [key]) {
      const { target } = await reopen(context, key);
      await discardHeld(context, key);
      return target.kind === "draft"
        ? editor(context, await getDraft(context, target.draftId))
        : say("Nothing was saved.");
    },
  }),
  on(allId, { guards, opening: "update", run: (context, [key]) => take(context, key, () => true) }),
];

/** Editors save a message that was begun and left empty, which is no candidate. */
function candidatesIn(json: unknown): Candidate[] {
  return findMessages(json).flatMap(({ name, json: each }): Candidate[] => {
    const reading = orRefusal(() => readMessageObject(each));
    return reading instanceof Refusal || !isEmptyMessage(reading.message) ? [{ name, reading }] : [];
  });
}

async function reopen(context: Context, key: string): Promise<{ target: Target; candidates: Candidate[] }> {
  const { facts, bytes } = await loadHeld(context, key, (given) => v.is(targetSchema, given));
  return { target: facts, candidates: candidatesIn(JSON.parse(new TextDecoder().decode(bytes))) };
}

function menu(key: string, { kind }: Target, candidates: readonly Candidate[], page: number): Reply {
  const options = candidates
    .map(({ name, reading }, index) => {
      const words = reading instanceof Refusal ? "(cannot be read)" : summarize(reading.message, 100);
      return {
        label: `${index + 1}. ${name ? `${name.slice(0, 30)}: ` : ""}${words}`.toWellFormed(),
        value: String(index),
      };
    })
    .slice(page * MAX_CHOICES, (page + 1) * MAX_CHOICES);
  if (options.length === 0) throw new Refusal("Every message in that JSON is empty.");
  const takesSeveral = kind === "save" || kind === "add";
  const select = stringSelect(pickId.with(key), options, {
    chosen: [],
    max: takesSeveral ? options.length : 1,
  });
  const buttons = [
    kind !== "replace" && button("Make a rotation of all", allId.with(key), { style: "primary" }),
    page > 0 && button("Earlier", pageId.with(key, page - 1)),
    (page + 1) * MAX_CHOICES < candidates.length && button("More", pageId.with(key, page + 1)),
    button("None of them", noneId.with(key)),
  ].filter((each) => each !== false);
  return {
    ...say(
      `That holds ${plural(candidates.length, "message")}. Pick ${takesSeveral ? "one, or several to post in turn" : "one"}.`,
    ),
    components: [...rows({ ...select, placeholder: "Pick a message" }), ...rows(...buttons)],
  };
}

async function take(
  context: Context,
  key: string,
  isChosen: (candidate: Candidate, index: number) => boolean,
): Promise<Reply | Reply[]> {
  const { target, candidates } = await reopen(context, key);
  const chosen = candidates.filter(isChosen);
  const readings = chosen.map((candidate) => {
    if (!(candidate.reading instanceof Refusal)) return candidate.reading;
    throw new Refusal(`Message ${candidates.indexOf(candidate) + 1}: ${candidate.reading.message}`);
  });
  const reply = await use(context, target, readings, chosen[0]?.name).catch(blameJson);
  await discardHeld(context, key);
  return reply;
}

async function use(
  context: Context,
  target: Target,
  readings: readonly Reading[],
  name = "",
): Promise<Reply | Reply[]> {
  const [first, second] = readings;
  if (!first) throw new Refusal("Pick a message.");
  if (target.kind === "draft" && !second) {
    const draft = await getDraft(context, target.draftId);
    return editor(
      context,
      await changeDraft(context, draft, { message: intoDraft(draft, first.message) }),
      first,
    );
  }
  const messages = readings.map(({ message }) => message);
  let saved: SavedTemplate;
  if ("templateId" in target) {
    const before = await getTemplate(context, target.templateId);
    const old = before.messages.find(({ id }) => target.kind === "replace" && id === target.messageId);
    const all =
      target.kind === "add"
        ? withAdded(before, messages)
        : withChanged(before, target.messageId, { ...first.message, files: old?.message.files ?? [] });
    saved = await changeTemplate(context, { messages: all }, before);
  } else {
    const chosenName = target.kind === "save" ? target.name : await freeName(context, name);
    saved = await changeTemplate(context, { name: chosenName, messages: withAdded(undefined, messages) });
  }
  const { template } = saved;
  const warnings = [...new Set([...readings.flatMap((reading) => reading.warnings), ...saved.warnings])];
  const next = "templateId" in target ? "" : " Post it with `/announce-template schedule`.";
  return savedReply(
    { ...saved, warnings },
    `now has ${describeMessages(template.messages.length, template)}.${next}`,
  );
}

/** The editor asks for no name, so the rotation takes its backup's, with a number if that is taken. */
async function freeName(context: Context, wanted: string): Promise<string> {
  const stem = oneLine(wanted).slice(0, 50).toWellFormed() || "Rotation";
  const { items } = await listTemplates(context, { text: stem, limit: MAX_TEMPLATES });
  const taken = items.map(({ name }) => name.toLowerCase());
  const names = [stem, ...taken.map((_, index) => `${stem} ${index + 2}`)];
  return names.find((name) => !taken.includes(name.toLowerCase())) ?? stem;
}
