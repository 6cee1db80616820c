import type { ButtonHTMLAttributes, ComponentChildren, VNode } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import { messageOf } from "../client/http.ts";
import { inPageWords } from "../client/wording.ts";
import { Around } from "../renderer/surroundings.ts";
import { MY_ZONE, moment } from "../shell/format.ts";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps extends Omit<ButtonHTMLAttributes<HTMLButtonElement>, "icon"> {
  icon?: IconName;
  look?: "primary" | "quiet" | "danger" | "plain";
}

export function Button({ icon, look = "plain", children, ...rest }: ButtonProps): VNode {
  return (
    <button type="button" class={`btn ${look}`} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function IconButton({ icon, label, ...rest }: ButtonProps & { icon: IconName; label: string }): VNode {
  return (
    <button type="button" class="btn quiet square" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}

interface SegmentsProps<Value> {
  label: string;
  choices: [NoInfer<Value>, string][];
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

export function Segments<Value extends string>({
  label,
  choices,
  value,
  onChange,
}: SegmentsProps<Value>): VNode {
  return (
    <fieldset class="segments" aria-label={label}>
      {choices.map(([each, text]) => (
        <button type="button" aria-pressed={each === value} onClick={() => onChange(each)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

interface CheckProps {
  checked: boolean | undefined;
  onChange(checked: boolean): void;
  hint?: string;
  children: ComponentChildren;
}

export function Check({ checked = false, onChange, hint, children }: CheckProps): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>
        {children}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** The API's sentences quote in backticks, and give ids and ISO times where a person wants names and days. */
export function Said({ text }: { text: string }): VNode {
  const { channels, roles, members, zone = MY_ZONE } = useContext(Around);
  const named = (prose: string): string =>
    prose
      .replace(/\b(channel|role|user) (\d{15,20})\b/g, (_, kind: string, id: string) => {
        const name = [...channels, ...roles, ...members].find((each) => each.id === id)?.name;
        return name ? `${kind === "channel" ? "#" : "@"}${name}` : kind === "user" ? "a member" : `a ${kind}`;
      })
      .replace(/\b\d{4}-\d\d-\d\dT[\d:.]{12}Z/g, (at) => (Date.parse(at) ? moment(at, zone) : at));
  return (
    <>
      {inPageWords(text)
        .split("`")
        .map((part, index) => (index % 2 ? <code>{part}</code> : named(part)))}
    </>
  );
}

interface NoteProps {
  kind?: "fault" | "warning" | "info";
  text: string | null | undefined;
  children?: ComponentChildren;
}

export function Note({ kind = "fault", text, children }: NoteProps): VNode | null {
  if (!text) return null;
  return (
    <div class={`note ${kind}`} role={kind === "fault" ? "alert" : "status"}>
      {kind !== "info" && <Icon name="alert" />}
      <p>
        <Said text={text} />
      </p>
      {children}
    </div>
  );
}

export function Fault({ error, children }: { error: unknown; children?: ComponentChildren }): VNode {
  return <Note text={error === undefined ? undefined : messageOf(error)}>{children}</Note>;
}

interface DateProps {
  type: "date" | "time" | "datetime-local";
  value: string;
  /** Empty while it is not whole. */
  onChange(value: string): void;
  id?: string;
  "aria-label"?: string;
  min?: string;
  required?: boolean;
  disabled?: boolean;
  autofocus?: boolean;
}

/** It is left alone while it has the focus: a date that is half typed is another date, or none, and must not be put right. */
export function DateInput({ type, value, onChange, ...rest }: DateProps): VNode {
  const ref = useRef<HTMLInputElement>(null);
  const typed = useRef<string>(undefined);
  useLayoutEffect(() => {
    const input = ref.current;
    if (input && value !== typed.current && (input !== document.activeElement || typed.current === undefined))
      input.value = value;
  }, [value]);
  return (
    <input
      {...rest}
      ref={ref}
      type={type}
      // This also ends the year after four digits.
      max={{ date: "2999-12-31", "datetime-local": "2999-12-31T23:59", time: undefined }[type]}
      onInput={({ currentTarget }) => {
        typed.current = type === "time" || currentTarget.value.startsWith("2") ? currentTarget.value : "";
        onChange(typed.current);
      }}
      onBlur={({ currentTarget }) => {
        if (value) currentTarget.value = value;
        typed.current = undefined;
      }}
    />
  );
}

interface EmptyProps {
  icon: IconName;
  title: string;
  text: string;
  children?: ComponentChildren;
}

export function Empty({ icon, title, text, children }: EmptyProps): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      <p>
        <Said text={text} />
      </p>
      {children && <div class="buttons">{children}</div>}
    </div>
  );
}
