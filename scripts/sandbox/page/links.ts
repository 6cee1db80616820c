import type { Maybe } from "../../stand-ins/discord/protocol.ts";
import { type Child, el } from "./dom.ts";

export const EVENTS_PAGE = "events";

/** A link to Discord's own messages and events leads to the stand-in's. */
function localAddress({ hostname, pathname }: URL): string | undefined {
  if (hostname !== "discord.com") return undefined;
  const [, kind, , channelId] = pathname.split("/");
  if (kind === "events") return `#${EVENTS_PAGE}`;
  return kind === "channels" ? `#${channelId}` : undefined;
}

/** Anything but an http(s) address gives plain text. */
export function link(address: Maybe<string>, className: string, ...children: Child[]): HTMLElement {
  const url = URL.parse(address ?? "");
  if (!url || !/^https?:$/.test(url.protocol)) return el("span", className, ...children);
  const local = localAddress(url);
  const target = local ? { href: local } : { href: url.href, target: "_blank", rel: "noreferrer" };
  return el("a", { className, title: url.href, ...target }, ...children);
}
