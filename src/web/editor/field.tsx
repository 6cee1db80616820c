import type { ComponentChildren, VNode } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import { countCharacters } from "../../message/texts.ts";
import { IconButton, Said } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { ShownFault } from "./faults.ts";

/** The count is shown from this share of the limit on. */
const NEARLY_FULL = 0.7;

export interface ControlProps {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby": string | undefined;
}

export interface FieldProps {
  name: string;
  label: string;
  hint?: string | undefined;
  /** The text as it will be posted, and the most characters that it may have. */
  limit?: { value: string; maxCharacters: number } | undefined;
}

export function FaultOf({ name, id }: { name: string; id?: string }): VNode | null {
  const fault = useContext(ShownFault);
  if (fault?.name !== name) return null;
  return (
    <p class="wrong" id={id} role="alert">
      <Said text={fault.text} />
    </p>
  );
}

export function Field(props: FieldProps & { children(control: ControlProps): ComponentChildren }): VNode {
  const { name, label, hint, limit, children } = props;
  const id = useId();
  const isWrong = useContext(ShownFault)?.name === name;
  const count = countCharacters(limit?.value ?? "");
  return (
    <div class="field" data-field={name}>
      <div class="label">
        <label for={id}>{label}</label>
        {limit && count >= limit.maxCharacters * NEARLY_FULL && (
          <small class={count > limit.maxCharacters ? "wrong" : undefined}>
            {count} / {limit.maxCharacters}
          </small>
        )}
      </div>
      {children({
        id,
        "aria-invalid": isWrong,
        "aria-describedby": isWrong || hint ? `${id}-more` : undefined,
      })}
      <FaultOf name={name} id={`${id}-more`} />
      {hint && !isWrong && <small id={`${id}-more`}>{hint}</small>}
    </div>
  );
}

interface PlainProps extends FieldProps {
  value: string | null | undefined;
  placeholder?: string;
  onChange(value: string): void;
}

export function PlainField({ value, placeholder, onChange, ...field }: PlainProps): VNode {
  return (
    <Field {...field}>
      {(control) => (
        <input
          {...control}
          type="text"
          autocomplete="off"
          value={value ?? ""}
          placeholder={placeholder}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

interface FoldProps {
  name: string;
  title: string;
  /** Stands beside the title, to know it by when it is shut. */
  note?: string | undefined;
  open?: boolean;
  stripe?: string | undefined;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

/** A part of the form that folds away. */
export function Fold({ name, title, note, open = false, stripe, tools, children }: FoldProps): VNode {
  const [startsOpen] = useState(open);
  return (
    <div class="fold" data-field={name} style={stripe ? { borderLeft: `4px solid ${stripe}` } : undefined}>
      <details open={startsOpen}>
        <summary>
          <Icon name="right" />
          <strong>{title}</strong>
          <small class="cut">{note}</small>
        </summary>
        <div class="fields">{children}</div>
      </details>
      <div class="tools">{tools}</div>
      <FaultOf name={name} />
    </div>
  );
}

interface ItemProps<Item> {
  what: string;
  items: Item[];
  index: number;
  onChange(items: Item[]): void;
}

/** Moves an item of a list up, or removes it. */
export function ItemTools<Item>({ what, items, index, onChange }: ItemProps<Item>): VNode {
  const swapped = (): Item[] => items.toSpliced(index - 1, 2, ...items.slice(index - 1, index + 1).reverse());
  return (
    <>
      {index > 0 && (
        <IconButton icon="up" label={`Move ${what} ${index + 1} up`} onClick={() => onChange(swapped())} />
      )}
      <IconButton
        icon="trash"
        label={`Remove ${what} ${index + 1}`}
        onClick={() => onChange(items.toSpliced(index, 1))}
      />
    </>
  );
}
