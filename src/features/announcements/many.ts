// One change to many announcements: a list of proposals, which are saved together or not at all.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Filter } from "../../db/announcements/filter.ts";
import { type Announcement, findUndos } from "../../db/announcements/read.ts";
import { findTemplates } from "../../db/templates.ts";
import { listWebhooks } from "../../db/webhooks.ts";
import type { Period } from "../../time/schedule/schedule.ts";
import type { Known, Proposal } from "./change.ts";
import { ALL, listVisible, OPEN } from "./find.ts";
import { type Act, changeFor, describeAct } from "./many-acts.ts";
import { propose } from "./propose.ts";
import { MAX_TRIES, saveAsOne } from "./save.ts";

export interface Selection extends Pick<Filter, "channelId" | "authorId" | "lastRequest"> {
  kinds?: Filter["kinds"];
  /** By id: the revision that was seen, and where in time its chosen posts are. */
  picks?: ReadonlyMap<number, { revision?: number | undefined; periods?: Period[] | undefined }> | undefined;
}

export interface Item {
  before: Announcement;
  proposal: Proposal;
  /** What becomes of it, in a few words. */
  outcome: string;
}

export interface Many {
  /** One-time posts come first. Those that the change has no bearing on are not among them. */
  items: Item[];
  leftOut: { id: number; reason: string }[];
  /** How many more are left out, since the caller cannot see them. */
  hidden: number;
}

/** It takes the same few requests to Postgres for any number of them. */
export async function proposeMany(given: Context, act: Act, { picks, ...filter }: Selection): Promise<Many> {
  const { db, caller, lookups } = given;
  const ids = picks && [...picks.keys()];
  const statuses = act.kind === "undo" || picks ? undefined : OPEN;
  const { items: all, hidden } = await listVisible(given, { ...filter, ids, statuses }, ALL);
  const [webhooks] = await Promise.all([
    listWebhooks(db, { guildId: caller.guildId }),
    lookups.channels(caller.guildId),
  ]);
  const context = { ...given, webhooks };
  const undos = act.kind === "undo" ? await findUndos(db, all) : undefined;
  const onlyStops = ["pause", "skip", "cancel"].includes(act.kind);
  const templateIds = onlyStops ? [] : all.flatMap(({ templateId }) => templateId ?? []);
  const known: Known = {
    others: all,
    undos,
    templates: await findTemplates(db, caller.guildId, [...new Set(templateIds)]),
  };

  const many: Many = { items: [], leftOut: [], hidden: ids ? ids.length - all.length : hidden };
  for (const before of all.toSorted((a, b) => Number(b.kind === "once") - Number(a.kind === "once"))) {
    const { revision = before.revision, periods } = picks?.get(before.id) ?? {};
    if (revision !== before.revision && act.kind !== "undo")
      throw new Refusal(`#${before.id} has been changed meanwhile, so nothing was done. Look again.`, {
        kind: "overtaken",
      });
    try {
      const planned = changeFor(act, before, { now: context.now, revision, periods });
      if (planned)
        many.items.push({
          before,
          outcome: planned.outcome,
          proposal: await propose(context, planned.change, before, known),
        });
      else if (picks) many.leftOut.push({ id: before.id, reason: `That changes nothing for #${before.id}.` });
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind === "unavailable") throw error;
      many.leftOut.push({ id: before.id, reason: error.message });
    }
  }
  return many;
}

/** `choose` gives those of a proposal that are to be saved. It is asked again if a post or a colleague gets in between. */
export async function changeMany(
  context: Context,
  act: Act,
  selection: Selection,
  choose: (many: Many) => Promise<Item[]> | Item[] = ({ items }) => items,
): Promise<Many> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const many = await proposeMany(context, act, selection);
    const items = await choose(many);
    const ids = items.map(({ before }) => before.id);
    const log = { text: `<@${context.caller.userId}> ${describeAct(act, ids)}.` };
    if (
      items.length === 0 ||
      (await saveAsOne(
        context,
        items.map(({ proposal }) => proposal),
        { kind: "log", log },
      ))
    )
      return { ...many, items };
  }
  throw new Refusal(
    "Nothing was changed: they keep changing meanwhile, or the server would pass its limit of active announcements.",
    { kind: "conflict" },
  );
}

/** Those whose last change this very request made, having been delivered before. */
export async function changedAlready(context: Context): Promise<Announcement[]> {
  return (await listVisible(context, { lastRequest: context.requestKey }, ALL)).items;
}
