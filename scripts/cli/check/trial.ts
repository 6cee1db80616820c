// What one run of `check` works with, and what it has made so far.
import * as v from "valibot";
import type { DiscordApp } from "../discord.ts";
import type { WorkerApi } from "./worker-api.ts";

export const TITLE = "Bellman is checking itself";
export const NOTE = new File(["This file is part of a check, and is about to be removed.\n"], "note.txt", {
  type: "text/plain",
});

const Posted = v.object({
  id: v.string(),
  type: v.number(),
  author: v.object({ id: v.string() }),
  content: v.string(),
  embeds: v.array(v.object({ title: v.optional(v.string()) })),
  attachments: v.array(v.object({ filename: v.string(), size: v.number() })),
  mentions: v.array(v.unknown()),
  pinned: v.boolean(),
  message_reference: v.optional(v.object({ message_id: v.optional(v.string()) })),
});

export type Posted = v.InferOutput<typeof Posted>;

export class Trial {
  /** In the text of each message, so that one whose answer was lost can still be found. */
  readonly mark = crypto.randomUUID().slice(0, 8);
  /** The ids of the messages made so far. */
  readonly messageIds = new Set<string>();
  /** What else must be undone, oldest first. Each is listed before the request that makes it. */
  readonly leftovers: { what: string; remove(): Promise<unknown> }[] = [];
  readonly app: DiscordApp;
  readonly worker: WorkerApi;
  readonly channelId: string;

  constructor(app: DiscordApp, worker: WorkerApi, channelId: string) {
    this.app = app;
    this.worker = worker;
    this.channelId = channelId;
  }

  text(purpose: string): string {
    return `${purpose} (check ${this.mark}). It will be removed in a minute.`;
  }

  /** A request about the channel's messages. */
  call(method: string, path: string, body?: object): Promise<unknown> {
    return this.app.call(method, `/channels/${this.channelId}/messages${path}`, body);
  }

  async send(method: string, path: string, body?: object): Promise<Posted> {
    const posted = read(Posted, await this.call(method, path, body));
    this.messageIds.add(posted.id);
    return posted;
  }

  message(id: string): Promise<Posted> {
    return this.send("GET", `/${id}`);
  }

  /** The newest messages, or those that follow an id. */
  async history(after?: bigint): Promise<Posted[]> {
    const query = `?limit=100${after ? `&after=${after}` : ""}`;
    return read(v.array(Posted), await this.call("GET", query));
  }
}

/** Names the field at fault and not its value, which could be a member's words. */
export function read<T>(schema: v.GenericSchema<unknown, T>, json: unknown): T {
  const result = v.safeParse(schema, json);
  if (result.success) return result.output;
  throw new Error(`The answer could not be read, at ${v.getDotPath(result.issues[0]) ?? "its top"}.`);
}

export function insist(assumption: unknown, otherwise: string): asserts assumption {
  if (!assumption) throw new Error(otherwise);
}
