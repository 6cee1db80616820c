import * as v from "valibot";
import type { Instant } from "../base/instant.ts";
import { messageSchema } from "./message.ts";
import { postOptionsSchema } from "./post-options.ts";
import type { EventFacts, RunFacts } from "./variables.ts";

/** What a claim froze of the announcement. */
export const snapshotSchema = v.object({
  message: messageSchema,
  options: postOptionsSchema,
  zone: v.string(),
  language: v.nullish(v.string()),
  count: v.number(),
  /** Which message of its template it was then, from 1. */
  entry: v.nullish(v.number()),
  viaWebhook: v.boolean(),
});

/** A reminder's has its event as well, once it has been posted. */
export type Snapshot = v.InferOutput<typeof snapshotSchema> & { event?: EventFacts };

export function factsOfRun({ dueAt }: { dueAt: Instant }, { zone, language, count }: Snapshot): RunFacts {
  return { dueAt, zone, language, count };
}
