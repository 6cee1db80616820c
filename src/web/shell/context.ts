import { createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import type { ChannelJson, ServerJson } from "../client/types.ts";

export interface Toast {
  text: string;
  warnings?: string[] | undefined;
  isFault?: boolean;
  undo?: (() => Promise<{ warnings?: string[] | undefined }>) | undefined;
}

/** What every part of the page shares. */
export interface App {
  server: ServerJson;
  /** The zone in which times are shown. */
  zone: string;
  /** Goes up whenever what has been loaded may be out of date. */
  version: number;
  /** The same for what only Discord holds, which can be read again with no word from Postgres. */
  discordVersion: number;
  refresh(): void;
  /** Reads the server and its settings again. */
  look(): void;
  /** One dialog at a time. */
  show(dialog: VNode): void;
  /** Closes the dialog that was open when this was handed out, and never one that has been opened since. */
  close(): void;
  tell(toast: Toast): void;
}

export const AppContext = createContext<App | undefined>(undefined);

export function useApp(): App {
  const app = useContext(AppContext);
  if (!app) throw new Error("This must be inside the app.");
  return app;
}

export function channelOf({ channels }: ServerJson, id: string | null): ChannelJson | undefined {
  return channels.find((channel) => channel.id === id);
}

export function channelName(server: ServerJson, id: string | null): string {
  return `#${channelOf(server, id)?.name ?? "unknown"}`;
}

/** A key for the browser's storage, which other members of other servers may share. */
export function ownKey({ id, user }: ServerJson, what: string): string {
  return `${id}:${user.id}:${what}`;
}
