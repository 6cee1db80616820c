import { InteractionType } from "discord-interactions";
import type { Attachment } from "../discord/attachments.ts";
import type { Interaction } from "./payload.ts";

/** What was chosen in a select, or filled into a modal. */
export interface Input {
  /** The values of the select that was used. */
  chosen: string[];
  /** A text field, or "" if it was left empty. */
  text(name: string): string;
  /** The values of a modal's select. */
  values(name: string): string[];
  attachments(name: string): Attachment[];
}

type WithInput = Extract<
  Interaction,
  { type: InteractionType.MESSAGE_COMPONENT | InteractionType.MODAL_SUBMIT }
>;

export function inputOf({ type, data }: WithInput): Input {
  const isModal = type === InteractionType.MODAL_SUBMIT;
  const fields = isModal ? data.components.flatMap((part) => part.component ?? part.components ?? []) : [];
  const values = (name: string): string[] => fields.find((field) => field.custom_id === name)?.values ?? [];
  return {
    chosen: isModal ? [] : data.values,
    text: (name) => String(fields.find((field) => field.custom_id === name)?.value ?? ""),
    values,
    attachments: (name) => values(name).flatMap((id) => data.resolved.attachments[id] ?? []),
  };
}
