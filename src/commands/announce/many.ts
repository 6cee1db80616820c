// A subcommand with no `id`: it lists what would happen, lets some be unticked, and waits for its button.

import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import { AGREED, ask, changedNote, untickedIn } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { sha256 } from "../../base/secrets.ts";
import { listedUpTo, plural, sentence, truncate } from "../../base/text.ts";
import { button, rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import {
  changedAlready,
  changeMany,
  type Item,
  type Many,
  type Selection,
} from "../../features/announcements/many.ts";
import { type Act, describeAct } from "../../features/announcements/many-acts.ts";
import { nextPosts } from "../../features/posts/shown.ts";
import { RESUMABLE_DAYS } from "../../features/posts/standing.ts";
import { on } from "../../interactions/define.ts";
import { channelOption, optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { NO_NAMES } from "../../message/names.ts";
import { hiddenNote, IN_FLIGHT, plainPreview, preview, warningLines } from "../views/announcement.ts";

/** The key of the request that made the change, and how many it changed. */
const undoId = customId("undo-many", v.string(), wholeNumber);

export const manyChannel = optional(
  channelOption("Without id: only the announcements of this channel", POSTABLE_TYPES),
);

export function requireOneScope(id: number | undefined, channel: string | undefined): void {
  if (id !== undefined && channel)
    throw new Refusal("Give `id` for one announcement, or `channel` for all of a channel, but not both.");
}

/** `verb` names the button. `heading` says what is covered, where the verb does not. */
export async function manyAtOnce(
  context: Context,
  verb: string,
  act: Act,
  selection: Selection,
  heading = "",
): Promise<Reply> {
  await requireModerator(context);
  const already = Object.keys(context.answers).length > 0 ? await changedAlready(context) : [];
  if (already.length > 0)
    return done(
      context,
      act,
      already.map(({ id }) => id),
      [],
    );

  const many = await changeMany(context, act, selection, async (proposed) => {
    if (proposed.items.length === 0) {
      const where = selection.channelId ? ` in <#${selection.channelId}>` : "";
      throw new Refusal(
        [
          `There is nothing to ${verb.toLowerCase()}${where}${heading && ` ${heading}`}.`,
          ...leftOutLines(proposed),
        ]
          .filter(Boolean)
          .join("\n"),
        { kind: "conflict" },
      );
    }
    return agreedAmong(context, verb, proposed, heading);
  });
  const isInFlight = many.items.some(({ before }) => before.underWay.length > 0);
  return done(
    context,
    act,
    many.items.map(({ before }) => before.id),
    [...oneTimeLines(many.items), ...leftOutLines(many), isInFlight && IN_FLIGHT],
  );
}

async function agreedAmong(context: Context, verb: string, many: Many, heading: string): Promise<Item[]> {
  const unticked = untickedIn(context);
  const ticked = many.items.filter(({ before }) => !unticked.includes(String(before.id)));
  const posts = await nextPosts(
    context,
    many.items.map(({ before }) => before),
  );
  // A skip is for other posts once one has gone out.
  const seen = ticked.map(({ before, outcome }) => [before.id, before.revision, verb === "Skip" && outcome]);
  ask(context, {
    key: await sha256(JSON.stringify(seen)),
    lines: [
      changedNote(context),
      `❓ **${verb} ${plural(ticked.length, "announcement")}${heading && ` ${heading}`}?** Untick any that should stay as they are. Nothing has changed yet.`,
      ...oneTimeLines(ticked),
      ...leftOutLines(many),
      ...warningLines(
        ticked.flatMap(({ before, proposal }) =>
          proposal.warnings.map((text) => `#${before.id}: ${truncate(text, 160)}`),
        ),
      ).slice(0, 4),
    ],
    choices: { [AGREED]: ticked.length > 0 && `${verb} ${plural(ticked.length, "announcement")}` },
    ticks: posts.map(({ of, ...post }, index) => ({
      value: String(of.id),
      label: `#${of.id} · ${plainPreview(post, 80, NO_NAMES)}`,
      line: `**#${of.id}** <#${of.channelId}> ${preview(post, 40)} · ${many.items[index]?.outcome}`,
    })),
  });
  return ticked;
}

function oneTimeLines(items: readonly Item[]): string[] {
  const stopped = items.filter(
    ({ before, proposal: { after } }) =>
      before.kind === "once" && before.status === "active" && after.status !== "active",
  );
  const ids = listedUpTo(20, stopped, ({ before }) => `**#${before.id}**`);
  const waits = stopped[0]?.proposal.after.status === "paused";
  return stopped.length > 0
    ? [`⚠️ One-time posts that will not go out${waits ? " until they are resumed" : ""}: ${ids}.`]
    : [];
}

function leftOutLines({ leftOut, hidden }: Many): (string | false)[] {
  const reasons = [...Map.groupBy(leftOut, ({ reason }) => reason)].slice(0, 3);
  return [
    leftOut.length > 0 &&
      `-# Left out: ${plural(leftOut.length, "announcement")} that this cannot be done to.`,
    ...reasons.map(
      ([reason, all]) => `-# ${listedUpTo(5, all, ({ id }) => `#${id}`)}: ${truncate(reason, 160)}`,
    ),
    hiddenNote(hidden),
  ];
}

function done({ requestKey }: Context, act: Act, ids: number[], notes: (string | false)[]): Reply {
  return {
    ...say(
      `✅ ${sentence(describeAct(act, ids))}.`,
      ...notes,
      act.kind === "cancel" &&
        `-# For ${RESUMABLE_DAYS} days, \`/announce resume\` with its \`id\` brings one back.`,
    ),
    components: act.kind === "undo" ? [] : rows(button("Undo", undoId.with(requestKey, ids.length))),
  };
}

export const undoMany = on(undoId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [lastRequest, count]) {
    const act = { kind: "undo" } as const;
    const many = await changeMany(context, act, { lastRequest });
    const { items, leftOut, hidden } = many;
    const since = count - items.length - leftOut.length - hidden;
    const notes = [
      since > 0 && `-# Left out: ${plural(since, "announcement")} changed or deleted since.`,
      ...leftOutLines(many),
    ];
    if (items.length === 0)
      throw new Refusal(["That can no longer be undone.", ...notes].filter(Boolean).join("\n"), {
        kind: "conflict",
      });
    const warnings = warningLines(items.flatMap(({ proposal }) => proposal.warnings)).slice(0, 4);
    return done(
      context,
      act,
      items.map(({ before }) => before.id),
      [...notes, ...warnings],
    );
  },
});
