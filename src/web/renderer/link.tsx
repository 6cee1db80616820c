import type { ComponentChildren, VNode } from "preact";
import { useContext } from "preact/hooks";
import { Around } from "./surroundings.ts";

interface Props {
  to: string | null | undefined;
  class?: string;
  children: ComponentChildren;
}

/** Anything but an http(s) address gives plain text. */
export function Link({ to, ...rest }: Props): VNode {
  const { localAddress } = useContext(Around);
  const url = URL.parse(to ?? "");
  if (!url || !/^https?:$/.test(url.protocol)) return <span {...rest} />;
  const local = localAddress?.(url);
  if (local) return <a href={local} title={url.href} {...rest} />;
  return <a href={url.href} title={url.href} target="_blank" rel="noreferrer" {...rest} />;
}
