import { createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import type { MessageText } from "../../message/texts.ts";
import { PlainField } from "./field.tsx";
import { RichField, type RichProps } from "./rich-field.tsx";

/** Every text of the message as it will be posted, which gives each field its limit. */
export const Texts = createContext<MessageText[]>([]);

export function TextField(props: RichProps): VNode {
  return <RichField {...props} limit={useContext(Texts).find(({ path }) => path === props.name)} />;
}

export function AddressField(props: Pick<RichProps, "name" | "label" | "value" | "onChange">): VNode {
  return <PlainField {...props} placeholder="https://" onChange={(value) => props.onChange(value.trim())} />;
}
