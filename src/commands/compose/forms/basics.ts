import type { Context } from "../../../access/context.ts";
import { POSTABLE_TYPES } from "../../../access/place.ts";
import { Refusal } from "../../../base/refusal.ts";
import type { Draft } from "../../../db/drafts.ts";
import { ChannelType, FORUM_TYPES } from "../../../discord/channels.ts";
import { channelSelect } from "../../../discord/components.ts";
import { shownText, typedText } from "../../../features/directory/names.ts";
import type { Input } from "../../../interactions/input.ts";
import { textMessage } from "../../../message/message.ts";
import { MAX_CONTENT_CHARACTERS } from "../../../message/texts.ts";
import { type Field, type Form, textField } from "./form.ts";

type Basics = Pick<Draft, "channelId" | "message" | "options" | "timing">;

const BLANK: Basics = {
  channelId: "",
  message: textMessage(""),
  options: {},
  timing: { when: "", zone: "", typedAt: 0 },
};

export const basics: Form = {
  title: "Text and time",
  async fields({ context, draft }) {
    const content = await shownText(context, draft.message.content);
    return basicFields({ ...draft, message: { ...draft.message, content } });
  },
  apply: ({ context, draft }, input) => readBasics(context, input, draft),
};

export function basicFields({
  channelId,
  message,
  timing,
  original,
}: Basics & Partial<Draft> = BLANK): Field[] {
  return [
    textField("when", "When", timing.when, {
      ...(original?.kind === "reminder"
        ? { hint: "How long before the event", placeholder: "30m before" }
        : { hint: "A time, a repeat or a cron", placeholder: "in 2h, friday 6pm, every weekday at 9am" }),
      maxLength: 1000,
      required: true,
    }),
    {
      name: "channel",
      label: "Channel",
      value: channelId,
      input: (id) => channelSelect("channel", POSTABLE_TYPES, id),
    },
    textField("message", "Message", message.content, {
      hint: "@Role, #channel and :emoji: work. Embeds and a poll come next",
      maxLength: MAX_CONTENT_CHARACTERS,
      multiline: true,
    }),
    textField("timezone", "Time zone", timing.zone, { placeholder: "The server's", maxLength: 100 }),
  ];
}

/** The time and the zone are kept as typed: the preview says what is wrong with them. */
export async function readBasics(
  context: Context,
  input: Input,
  before: Basics = BLANK,
): Promise<Basics & { warnings: string[] }> {
  const { caller, now } = context;
  const { when = "", timezone = "", channel: channelId, message: text } = input.typed;
  if (!channelId) throw new Refusal("Choose a channel.", { field: "channel" });
  const { message, options } = before;
  const { text: content, warnings } = await typedText(context, text ?? message.content, message.content);
  // Tags belong to one forum.
  const isForum = FORUM_TYPES.includes(caller.channels[channelId]?.type ?? ChannelType.text);
  const forum = isForum ? { ...options.forum, tagIds: [] } : undefined;
  return {
    warnings,
    channelId,
    message: { ...message, content },
    options: channelId === before.channelId ? options : { ...options, forum },
    timing: { when: when.trim(), zone: timezone.trim(), typedAt: now },
  };
}
