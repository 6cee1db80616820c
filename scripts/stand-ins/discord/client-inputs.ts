/** Choosing in selects and filling in modals. */
import type {
  APIComponentInLabel,
  APIModalSubmissionComponent,
  APITextInputComponent,
  ModalSubmitActionRowComponent,
  ModalSubmitComponent,
} from "discord-api-types/v10";
import { Refusal } from "../../../src/base/refusal.ts";
import { appChecks, resolveChannel, resolveFile, resolveMention, type Seat } from "./client-resolve.ts";
import { type Component, ComponentType, type Modal, type ModalData, type Resolved } from "./protocol.ts";
import { length } from "./rules/body.ts";
import { mostValues } from "./rules/message.ts";

export type Answer = string | File | (string | File)[];

/** The `values` of a select or a file upload. Options go by label or value; the rest by name or id. */
export async function pick(
  seat: Seat,
  resolved: Resolved,
  input: Component,
  answer: Answer,
): Promise<string[]> {
  const picks = [answer].flat();
  const [least, most] = [input.min_values ?? 1, mostValues(input)];
  const fits =
    (picks.length >= least && picks.length <= most) || (picks.length === 0 && input.required === false);
  appChecks(seat, fits, `${input.custom_id} takes from ${least} to ${most} values.`);
  const values: string[] = [];
  for (const each of picks) {
    appChecks(
      seat,
      each instanceof File === (input.type === ComponentType.fileUpload),
      `${input.custom_id} does not take that.`,
    );
    values.push(
      each instanceof File ? await resolveFile(seat, resolved, each) : pickOne(seat, resolved, input, each),
    );
  }
  return values;
}

function pickOne(seat: Seat, resolved: Resolved, input: Component, given: string): string {
  switch (input.type) {
    case ComponentType.channelSelect:
      return resolveChannel(seat, resolved, given, input.channel_types);
    case ComponentType.roleSelect:
      return resolveMention(seat, resolved, given, "role");
    case ComponentType.userSelect:
      return resolveMention(seat, resolved, given, "member");
    case ComponentType.mentionableSelect:
      return resolveMention(seat, resolved, given, "role or member");
    default: {
      const option = input.options?.find(({ label, value }) => value === given || label === given);
      appChecks(seat, option, `${input.custom_id} does not offer "${given}".`);
      return option?.value ?? given;
    }
  }
}

/** Answers go by custom_id or label. An input without one keeps what it was prefilled with. */
export async function modalData(
  seat: Seat,
  modal: Modal,
  answers: Record<string, Answer>,
): Promise<ModalData> {
  const resolved: Resolved = {};
  const unused = new Set(Object.keys(answers));
  let lastId = 0;

  async function fill(input: APIComponentInLabel, label: string | undefined): Promise<ModalSubmitComponent> {
    const head = { id: ++lastId, custom_id: input.custom_id };
    const key = [input.custom_id, label].find((each) => each && unused.delete(each));
    const answer = (key ? answers[key] : undefined) ?? prefilled(input);
    switch (input.type) {
      case ComponentType.textInput:
        return { ...head, type: input.type, value: typed(seat, input, label, String(answer)) };
      case ComponentType.checkbox:
        return { ...head, type: input.type, value: String(answer) === "true" };
      case ComponentType.radioGroup:
        return { ...head, type: input.type, value: (await pick(seat, resolved, input, answer))[0] ?? null };
      default:
        return { ...head, type: input.type, values: await pick(seat, resolved, input, answer) };
    }
  }

  async function fillRow(
    inputs: APITextInputComponent[],
  ): Promise<ModalSubmitActionRowComponent["components"]> {
    const filled = await Promise.all(inputs.map((input) => fill(input, input.label)));
    return filled.filter((each) => each.type === ComponentType.textInput);
  }

  const components: APIModalSubmissionComponent[] = [];
  for (const part of modal.components) {
    const id = ++lastId;
    if (part.type === ComponentType.label)
      components.push({ id, type: part.type, component: await fill(part.component, part.label) });
    else if (part.type === ComponentType.row)
      components.push({ id, type: part.type, components: await fillRow(part.components) });
    else components.push({ id, type: part.type });
  }
  if (unused.size > 0) throw new Refusal(`"${modal.title}" has no input ${[...unused].join(", ")}.`);
  return { custom_id: modal.custom_id, components, ...(Object.keys(resolved).length > 0 && { resolved }) };
}

function typed(seat: Seat, input: APITextInputComponent, label: string | undefined, value: string): string {
  const [least, most] = [Math.max(input.min_length ?? 0, 1), input.max_length ?? 4000];
  const fits = (length(value) >= least && length(value) <= most) || (!value && input.required === false);
  appChecks(seat, fits, `${label} takes from ${least} to ${most} characters.`);
  return value;
}

export function prefilled({ type, value, options, default_values, default: isTicked }: Component): string[] {
  if (type === ComponentType.checkbox) return [String(isTicked ?? false)];
  if (type === ComponentType.textInput) return value ? [value] : [];
  return (
    default_values?.map(({ id }) => id) ?? options?.flatMap((each) => (each.default ? each.value : [])) ?? []
  );
}
