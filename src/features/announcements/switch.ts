// Switching a server's announcements off and on.

import { requireManager } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { sha256 } from "../../base/secrets.ts";
import { plural } from "../../base/text.ts";
import { type Announcement, listAnnouncements } from "../../db/announcements/read.ts";
import { wake } from "../files/wake.ts";
import type { PostOf } from "../posts/shown.ts";
import { nextPosts, withMessages } from "../posts/shown.ts";
import { ALL, listVisible } from "./find.ts";
import { propose } from "./propose.ts";
import { saveAsOne } from "./save.ts";
import { overdue } from "./stop.ts";

export interface Overdue {
  of: Announcement;
  /** What would go out. Undefined if the caller may not see it. */
  post: PostOf<Announcement> | undefined;
  /** It has been tried already, so `post` only stands for it. */
  isUnderWay: boolean;
}

/** False if it was off already. */
export async function switchOff(context: Context): Promise<boolean> {
  requireManager(context);
  const { enabled } = await context.settings();
  const log = {
    text: `Announcements were switched off by <@${context.caller.userId}>. Nothing is being posted.`,
  };
  if (enabled) await saveAsOne(context, [], { kind: "switch", enabled: false, log });
  return enabled;
}

/** What switching on would post at once. */
export async function readOverdue(context: Context): Promise<Overdue[]> {
  requireManager(context);
  const { db, caller, now } = context;
  if ((await context.settings()).enabled) return [];
  const { items } = await listAnnouncements(db, { guildId: caller.guildId, dueBy: now }, ALL);
  const visible = await listVisible(context, { dueBy: now }, ALL);
  const due = visible.items.flatMap((of) => {
    const { post } = overdue(of, now) ?? {};
    return post ? { ...post, of } : [];
  });
  const tried = visible.items.filter(({ underWay }) => underWay.length > 0);
  const posts = [...(await withMessages(context, due)), ...(await nextPosts(context, tried))];
  return items.flatMap((of) => {
    const isUnderWay = !overdue(of, now);
    return isUnderWay && of.underWay.length === 0
      ? []
      : { of, isUnderWay, post: posts.find((post) => post.of.id === of.id) };
  });
}

/** Of `all` that is overdue, those in `leftOut` go into the history as missed, and the rest are posted. */
export async function switchOn(
  context: Context,
  all: readonly Overdue[],
  leftOut: readonly Overdue[],
): Promise<void> {
  requireManager(context);
  // Whoever types this again may be missing a post, so the Dispatcher takes a look.
  if ((await context.settings()).enabled) return wake(context);
  const proposals = await Promise.all(leftOut.map(({ of }) => propose(context, { kind: "leave-out" }, of)));
  const fate =
    all.length > 0
      ? ` Of ${plural(all.length, "overdue post")}, ${leftOut.length} ${leftOut.length === 1 ? "was" : "were"} left out.`
      : "";
  const log = { text: `Announcements were switched on by <@${context.caller.userId}>.${fate}` };
  if (await saveAsOne(context, proposals, { kind: "switch", enabled: true, log })) return;
  throw new Refusal("Someone changed one of those just now, so announcements are still off. Try again.", {
    kind: "conflict",
  });
}

/** It differs once another has fallen due, or one has been changed. */
export function stampOf(all: readonly Overdue[]): Promise<string> {
  return sha256(JSON.stringify(all.map(({ of }) => [of.id, of.revision]).sort()));
}
