import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { type Template, templateUses } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { checkUploads } from "../servers/files.ts";
import { checkMessages, checkUses, samplesOf } from "../templates/template-checks.ts";
import { checkTemplate } from "../templates/templates.ts";
import { type Entry, type Finding, onlyRefusal, type TemplateEntry } from "./contents.ts";
import { messageLikeness } from "./identity.ts";

/** What a row that names a template will post from: one that is stored, or one that comes with the file. */
export interface Source {
  stored?: Template;
  fresh?: TemplateEntry;
  /** One message for each set of rights that the template's messages take. */
  samples: Message[];
}

export interface TemplateReview {
  fresh: TemplateEntry[];
  /** The rest of a template that began in an earlier part of the backup. */
  continued: { entry: TemplateEntry; stored: Template } | undefined;
  faults: Finding[];
  warnings: Finding[];
  skipped: Finding[];
  sourceOf(template: NonNullable<Entry["template"]>): Source;
}

/** An import replaces nothing that is stored, so a template whose name is taken gives way to the server's. */
export async function reviewTemplates(
  context: Context,
  given: readonly TemplateEntry[],
  stored: readonly Template[],
): Promise<TemplateReview> {
  const sources = new Map<string | number, Source>(
    stored.map((each) => [each.name.toLowerCase(), { stored: each, samples: samplesOf(messagesOf(each)) }]),
  );
  const review: TemplateReview = {
    fresh: [],
    continued: undefined,
    faults: [],
    warnings: [],
    skipped: [],
    sourceOf,
  };

  for (const template of given) {
    await add(template).catch((error: unknown) => {
      review.faults.push({ label: template.label, text: onlyRefusal(error).message });
    });
  }
  return review;

  async function add(template: TemplateEntry): Promise<void> {
    const { id, label, deleted, follows, messages } = template;
    const { name } = checkTemplate(template).row;
    for (const { files } of messages) await checkUploads(context, files);
    const namesake = deleted ? undefined : sources.get(name.toLowerCase());
    if (namesake?.fresh) throw new Refusal("The file has another template of this name. Rename one.");
    const held = namesake?.stored ? messagesOf(namesake.stored) : [];
    if (held.length < follows)
      throw new Refusal("It goes on from an earlier part of the backup. Import that first.");

    let source = namesake ?? { fresh: { ...template, name }, samples: samplesOf(messages) };
    const isHere = likenessOf(held.slice(follows, follows + messages.length)) === likenessOf(messages);
    const warn = (texts: string[]): void =>
      void review.warnings.push(...texts.map((text) => ({ label, text })));
    if (source.fresh) {
      review.fresh.push(source.fresh);
      warn(template.warnings);
    } else if (isHere && (follows > 0 || held.length === messages.length)) {
      review.skipped.push({ label, text: "It is here already." });
    } else if (source.stored && follows > 0 && held.length === follows && !review.continued) {
      const all = [...held, ...messages];
      checkMessages(all, { fresh: [] });
      await checkUses(context, await templateUses(context.db, source.stored), all);
      review.continued = { entry: template, stored: source.stored };
      source = { ...source, samples: samplesOf(all) };
      warn(template.warnings);
    } else warn(["The server has a different one of this name, which is kept and used instead."]);
    sources.set(id, source);
    if (!deleted) sources.set(name.toLowerCase(), source);
  }

  function sourceOf({ id, name }: NonNullable<Entry["template"]>): Source {
    const source = sources.get(id ?? name.toLowerCase());
    if (source && source.samples.length > 0) return source;
    const problem = source ? "is empty" : id === undefined ? "is not in this server" : "has a fault";
    throw new Refusal(`Its template, ${code(name)}, ${problem}.`);
  }
}

function messagesOf({ messages }: Template): Message[] {
  return messages.map(({ message }) => message);
}

function likenessOf(messages: readonly Message[]): string {
  return messages.map(messageLikeness).join("");
}
