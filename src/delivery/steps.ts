// What follows a post. Each step is safe to repeat, so an unknown outcome needs no more than another try.
import type { Instant } from "../base/instant.ts";
import type { NewStep } from "../db/runs/record.ts";
import type { PostRef } from "../db/schema/announcements.ts";
import type { RunFacts } from "../message/variables.ts";
import type { Snapshot } from "./post.ts";

interface Sent {
  post: PostRef;
  lastPost: PostRef | null;
  facts: RunFacts;
  at: Instant;
}

export function stepsAfter({ options }: Snapshot, { post, lastPost, at }: Sent): NewStep[] {
  const { publish, pin, replace, deleteAfterMs } = options;
  const steps: NewStep[] = [];
  if (publish) steps.push({ kind: "publish", at, ...post });
  if (pin) steps.push({ kind: "pin", at, ...post });
  if (replace && lastPost) steps.push({ kind: "replace", at, ...lastPost });
  if (deleteAfterMs) steps.push({ kind: "delete", at: at + deleteAfterMs, ...post });
  return steps;
}
