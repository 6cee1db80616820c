import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Template } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import type { Proposal } from "../announcements/change.ts";
import { proposeTemplate } from "../announcements/template-change.ts";
import { checkUploads } from "../files/files.ts";
import { withAdded } from "../templates/templates.ts";
import type { Entry, Finding, TemplateEntry } from "./contents.ts";
import { onlyRefusal } from "./contents.ts";
import { messageLikeness } from "./identity.ts";

export interface AcceptedTemplate {
  entry: TemplateEntry;
  proposal: Proposal<Template>;
}

export interface TemplateReview {
  fresh: AcceptedTemplate[];
  /** The rest of a template that began in an earlier part of the backup. */
  continued: AcceptedTemplate | undefined;
  faults: Finding[];
  warnings: Finding[];
  skipped: Finding[];
  /** What a row that names a template will post from: one that is stored, or one that comes with the file. */
  sourceOf(template: NonNullable<Entry["template"]>): Template;
  /** Which messages of that source a row has used. The server's own template may have them elsewhere, or not at all. */
  usedBy(row: Entry): number[];
}

/** An import replaces nothing that is stored, so a template whose name is taken gives way to the server's. */
export async function reviewTemplates(
  context: Context,
  given: readonly TemplateEntry[],
  stored: readonly Template[],
): Promise<TemplateReview> {
  const sources = new Map<string | number, Template>(stored.map((each) => [each.name.toLowerCase(), each]));
  const replaced = new Map<number | undefined, (index: number) => number>();
  const review: TemplateReview = {
    fresh: [],
    continued: undefined,
    faults: [],
    warnings: [],
    skipped: [],
    sourceOf,
    usedBy: ({ template, progress }) =>
      (progress?.used ?? [])
        .map((index) => replaced.get(template?.id)?.(index) ?? index)
        .filter((index) => index >= 0),
  };
  for (const [index, template] of given.entries()) {
    await add(template, -1 - index).catch((error: unknown) => {
      review.faults.push({ label: template.label, text: onlyRefusal(error).message });
    });
  }
  return review;

  async function add(entry: TemplateEntry, id: number): Promise<void> {
    const { label, deleted, follows, messages } = entry;
    const proposal = await proposeTemplate(context, {
      ...entry,
      id,
      messages: withAdded(undefined, messages),
    });
    const name = proposal.after.name.toLowerCase();
    for (const { files } of messages) await checkUploads(context, files);
    let source = deleted ? undefined : sources.get(name);
    if (source && source.id < 0) throw new Refusal("The file has another template of this name. Rename one.");
    const held = source?.messages.map(({ message }) => message) ?? [];
    if (held.length < follows)
      throw new Refusal("It goes on from an earlier part of the backup. Import that first.");

    const isHere = likenessOf(held.slice(follows, follows + messages.length)) === likenessOf(messages);
    const warn = (texts: string[]): void =>
      void review.warnings.push(...texts.map((text) => ({ label, text })));
    if (!source) {
      review.fresh.push({ entry, proposal });
      source = proposal.after;
      warn(entry.warnings);
    } else if (isHere && (follows > 0 || held.length === messages.length)) {
      review.skipped.push({ label, text: "It is here already." });
    } else if (follows > 0 && held.length === follows && !review.continued) {
      review.continued = {
        entry,
        proposal: await proposeTemplate(context, { messages: withAdded(source, messages) }, source),
      };
      source = review.continued.proposal.after;
      warn(entry.warnings);
    } else {
      warn(["The server has a different one of this name, which is kept and used instead."]);
      const likenesses = held.map(messageLikeness);
      replaced.set(entry.id, (index) => {
        const used = messages[index - follows];
        return used ? likenesses.indexOf(messageLikeness(used)) : index;
      });
    }
    sources.set(entry.id, source);
    if (!deleted) sources.set(name, source);
  }

  function sourceOf({ id, name }: NonNullable<Entry["template"]>): Template {
    const source = sources.get(id ?? name.toLowerCase());
    if (source && source.messages.length > 0) return source;
    const problem = source ? "is empty" : id === undefined ? "is not in this server" : "has a fault";
    throw new Refusal(`Its template, ${code(name)}, ${problem}.`);
  }
}

function likenessOf(messages: readonly Message[]): string {
  return messages.map(messageLikeness).join("");
}
