import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Template } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { samplesOf } from "../templates/template-checks.ts";
import { checkTemplate } from "../templates/templates.ts";
import { type Entry, type Finding, onlyRefusal, type TemplateEntry } from "./contents.ts";
import { messageLikeness } from "./identity.ts";

/** What a row that names a template will post from: one that is stored, or one that comes with the file. */
export interface Source {
  storedId?: number;
  fresh?: TemplateEntry;
  /** One message for each set of rights that the template's messages take. */
  samples: Message[];
}

export interface TemplateReview {
  fresh: TemplateEntry[];
  faults: Finding[];
  warnings: Finding[];
  skipped: Finding[];
  sourceOf(template: NonNullable<Entry["template"]>): Source;
}

/** An import changes nothing that is stored, so a template whose name is taken gives way to the server's. */
export function reviewTemplates(
  given: readonly TemplateEntry[],
  stored: readonly Template[],
): TemplateReview {
  const sources = new Map<string | number, Source>();
  const storedMessages = new Map<number, Message[]>();
  for (const { id, name, messages } of stored) {
    const all = messages.map(({ message }) => message);
    storedMessages.set(id, all);
    sources.set(name.toLowerCase(), { storedId: id, samples: samplesOf(all) });
  }
  const review: TemplateReview = { fresh: [], faults: [], warnings: [], skipped: [], sourceOf };

  for (const template of given) {
    try {
      add(template);
    } catch (error) {
      review.faults.push({ label: template.label, text: onlyRefusal(error).message });
    }
  }
  return review;

  function add(template: TemplateEntry): void {
    const { id, label, deleted, messages } = template;
    const { name } = checkTemplate(template).row;
    const namesake = deleted ? undefined : sources.get(name.toLowerCase());
    if (namesake?.fresh) throw new Refusal("The file has another template of this name. Rename one.");
    const source = namesake ?? { fresh: { ...template, name }, samples: samplesOf(messages) };
    sources.set(id, source);
    if (!deleted) sources.set(name.toLowerCase(), source);

    if (source.fresh) review.fresh.push(source.fresh);
    else if (likenessOf(storedMessages.get(source.storedId ?? 0) ?? []) === likenessOf(messages)) {
      review.skipped.push({ label, text: "It is here already." });
    } else {
      review.warnings.push({
        label,
        text: "The server has a different one of this name, which is kept and used instead.",
      });
    }
  }

  function sourceOf({ id, name }: NonNullable<Entry["template"]>): Source {
    const source = sources.get(id ?? name.toLowerCase());
    if (source && source.samples.length > 0) return source;
    const problem = source ? "is empty" : id === undefined ? "is not in this server" : "has a fault";
    throw new Refusal(`Its template, ${code(name)}, ${problem}.`);
  }
}

function likenessOf(messages: readonly Message[]): string {
  return messages.map(messageLikeness).join("");
}
