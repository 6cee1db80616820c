import type { Context } from "../access/context.ts";
import type { FormInput } from "../discord/components.ts";
import { MAX_INPUT_CHARACTERS, textInput } from "../discord/components.ts";
import { shownText } from "../features/directory/names.ts";
import { MAX_CONTENT_CHARACTERS } from "../message/texts.ts";

/** A form's box for a stored text, with names in place of its tags. `typedText` reads it back. */
export async function messageInput(
  context: Context,
  name: string,
  stored: string,
  limit = MAX_CONTENT_CHARACTERS,
): Promise<FormInput> {
  const shown = await shownText(context, stored);
  const value = shown.length > MAX_INPUT_CHARACTERS ? stored : shown;
  return textInput(name, {
    value,
    maxLength: Math.min(MAX_INPUT_CHARACTERS, Math.max(limit, value.length)),
    multiline: true,
    required: false,
  });
}
