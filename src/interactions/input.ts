import type { Attachment } from "../discord/attachments.ts";
import { storable } from "../message/fault.ts";
import type { Interaction } from "./payload.ts";
import { InteractionType } from "./payload.ts";

/** What was chosen in a select, or filled into a modal. */
export interface Input {
  /** The values of the select that was used. */
  chosen: string[];
  /** A text field, or "" if it was left empty. */
  text(name: string): string;
  /** The values of a modal's select. */
  values(name: string): string[];
  attachments(name: string): Attachment[];
  /** The roles and members that were picked in a select, as mentions. */
  mentions(name: string): string[];
  /** Every field of a modal, fit to be stored. A select's values have spaces between them. */
  typed: Record<string, string>;
  /** The texts that are not empty, to hand back when they cannot be stored. */
  written: string[];
}

type WithInput = Extract<
  Interaction,
  { type: typeof InteractionType.component | typeof InteractionType.modalSubmit }
>;

export function inputOf({ type, data }: WithInput): Input {
  const isModal = type === InteractionType.modalSubmit;
  const fields = isModal ? data.components.flatMap((part) => part.component ?? part.components ?? []) : [];
  const values = (name: string): string[] => fields.find((field) => field.custom_id === name)?.values ?? [];
  return {
    chosen: isModal ? [] : data.values,
    text: (name) => String(fields.find((field) => field.custom_id === name)?.value ?? ""),
    values,
    attachments: (name) => values(name).flatMap((id) => data.resolved.attachments[id] ?? []),
    mentions: (name) => values(name).map((id) => (id in data.resolved.roles ? `<@&${id}>` : `<@${id}>`)),
    typed: Object.fromEntries(
      fields.map((field) => [
        field.custom_id,
        storable(String(field.value ?? field.values?.join(" ") ?? "")),
      ]),
    ),
    written: fields.flatMap(({ value }) => (value && typeof value === "string" ? value : [])),
  };
}
