/** Choosing in selects and filling in modals. */
import { Refusal } from "../../../src/base/refusal.ts";
import {
  appChecks,
  type Resolved,
  resolveChannel,
  resolveFile,
  resolveMention,
  type Seat,
} from "./client-resolve.ts";
import { type Component, ComponentType, type Modal } from "./protocol.ts";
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
export async function modalData(seat: Seat, modal: Modal, answers: Record<string, Answer>): Promise<object> {
  const resolved: Resolved = {};
  const unused = new Set(Object.keys(answers));
  let lastId = 0;

  async function fill(part: Component, label = part.label): Promise<object> {
    const { type, custom_id, component, components } = part;
    const head = { type, id: ++lastId };
    if (component) return { ...head, component: await fill(component, label) };
    if (components) return { ...head, components: await Promise.all(components.map((each) => fill(each))) };
    if (!custom_id) return head;

    const key = [custom_id, label].find((each) => each && unused.delete(each));
    const answer = (key ? answers[key] : undefined) ?? prefilled(part);
    if (type === ComponentType.checkbox) return { ...head, custom_id, value: String(answer) === "true" };
    if (type === ComponentType.radioGroup) {
      const [value = null] = await pick(seat, resolved, part, answer);
      return { ...head, custom_id, value };
    }
    if (type !== ComponentType.textInput)
      return { ...head, custom_id, values: await pick(seat, resolved, part, answer) };
    const value = String(answer);
    const [least, most] = [Math.max(part.min_length ?? 0, 1), part.max_length ?? 4000];
    const fits = (length(value) >= least && length(value) <= most) || (!value && part.required === false);
    appChecks(seat, fits, `${label} takes from ${least} to ${most} characters.`);
    return { ...head, custom_id, value };
  }

  const components: object[] = [];
  for (const part of modal.components) components.push(await fill(part));
  if (unused.size > 0) throw new Refusal(`"${modal.title}" has no input ${[...unused].join(", ")}.`);
  return { custom_id: modal.custom_id, components, ...(Object.keys(resolved).length > 0 && { resolved }) };
}

export function prefilled({ type, value, options, default_values, default: isTicked }: Component): string[] {
  if (type === ComponentType.checkbox) return [String(isTicked ?? false)];
  if (type === ComponentType.textInput) return value ? [value] : [];
  return (
    default_values?.map(({ id }) => id) ?? options?.flatMap((each) => (each.default ? each.value : [])) ?? []
  );
}
