import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { plural, sentence } from "../../base/text.ts";
import type { TemplateMessage } from "../../db/templates.ts";
import { checkMessage } from "../../message/check.ts";
import { type Message, textMessage } from "../../message/message.ts";
import { optionText, typedText } from "../directory/names.ts";
import { type Labelled, withoutDuplicates } from "./duplicates.ts";
import type { List } from "./list.ts";
import { prefixed } from "./template-checks.ts";

const NAME_WARNINGS_SHOWN = 3;

/** Those of a list that `stored` does not have yet. A fault is named by its place in the file, and stops them all. */
export async function messagesFromList(
  context: Context,
  { entries, notes, isJson }: List,
  stored: readonly TemplateMessage[],
): Promise<{ messages: Message[]; warnings: string[] }> {
  const given: Labelled[] = [];
  const doubts: string[] = [];
  for (const { text: typed, label } of entries) {
    const { text, warnings } = await (isJson ? typedText : optionText)(context, typed);
    const message = textMessage(text);
    const where = `${sentence(label)}:`;
    try {
      checkMessage(message);
    } catch (error) {
      throw prefixed(where, error);
    }
    given.push({ message, label });
    if (warnings.length > 0) doubts.push(`${where} ${warnings.join(" ")}`);
  }

  const { fresh, note } = withoutDuplicates(given, stored);
  if (fresh.length === 0) {
    throw new Refusal(
      "Every message of that list is a duplicate of one that the template has, so none was added.",
      {
        field: "list",
      },
    );
  }
  const unshown = doubts.splice(NAME_WARNINGS_SHOWN).length;
  if (unshown > 0) doubts.push(`Names stay plain text in ${plural(unshown, "other message")} too.`);
  return {
    messages: fresh.map(({ message }) => message),
    warnings: [...notes, ...(note ? [note] : []), ...doubts],
  };
}
