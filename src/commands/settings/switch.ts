import { offText, requireManager } from "../../access/access.ts";
import { ask, changedNote, untickedIn } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { plural, timestamp } from "../../base/text.ts";
import {
  type Overdue,
  readOverdue,
  stampOf,
  switchOff,
  switchOn,
} from "../../features/announcements/switch.ts";
import { shown } from "../../features/posts/shown.ts";
import { subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { NO_NAMES } from "../../message/names.ts";
import { pingLine, plainPreview, preview } from "../views/announcement.ts";

const shared = { guards: [requireManager], options: {}, statesSwitch: true } as const;
/** All that are in channels which the caller cannot view have one tick. */
const HIDDEN = "hidden";

export const off = subcommand({
  ...shared,
  name: "off",
  description: "Stop all posts at once, losing none",
  async run(context) {
    await switchOff(context);
    return say(
      "✅ Announcements are off: nothing is posted, and nothing is lost. Everything can still be edited and scheduled.",
      "-# `/announce-settings on` asks what is to become of the posts that fall due meanwhile.",
    );
  },
});

export const on = subcommand({
  ...shared,
  name: "on",
  description: "Switch announcements on, and choose whether to post what fell due meanwhile",
  async run(context) {
    const all = await readOverdue(context);
    const leftOut = all.length > 0 ? await chooseLeftOut(context, all) : [];
    await switchOn(context, all, leftOut);
    const posted = all.length - leftOut.length;
    return say(
      "✅ Announcements are on in this server.",
      posted > 0 && `Going out now: ${plural(posted, "overdue post")}.`,
      leftOut.length > 0 &&
        `Left out: ${plural(leftOut.length, "post")}. \`/announce history\` can still send ${leftOut.length > 1 ? "them" : "it"}.`,
      offText(context, false),
    );
  },
});

async function chooseLeftOut(context: Context, all: Overdue[]): Promise<Overdue[]> {
  const unticked = all.filter(({ of, post }) => untickedIn(context).includes(post ? String(of.id) : HIDDEN));
  const hidden = all.filter(({ post }) => !post).length;
  const unseen = `${plural(hidden, "post")} in channels that you cannot view`;
  const ticks = all.flatMap(({ of, post, isUnderWay }) => {
    if (!post) return [];
    const next = shown(post);
    const pings = pingLine(next.message, of.options);
    const when = isUnderWay ? "was being tried" : timestamp(post.at, "f");
    return {
      value: String(of.id),
      label: `#${of.id} · ${plainPreview(next, 80, NO_NAMES)}`,
      line: `**#${of.id}** <#${of.channelId}> ${when} · ${preview(next, 40)}${pings.endsWith("nobody") ? "" : ` · ${pings}`}`,
    };
  });
  const choice = ask(context, {
    key: await stampOf(all),
    lines: [
      changedNote(context),
      `❓ **${plural(all.length, "post")} fell due while announcements were off.** ${all.some(({ of }) => of.kind !== "once") ? "A repeat has only its latest here. " : ""}Nothing is posted until you choose, and you can untick some first.`,
    ],
    choices: {
      post:
        unticked.length < all.length &&
        (unticked.length > 0 ? `Post the ${all.length - unticked.length} ticked` : "Post them"),
      none: "Leave them out",
    },
    ticks: hidden > 0 ? [{ value: HIDDEN, label: unseen, line: unseen }, ...ticks] : ticks,
  });
  return choice === "post" ? unticked : all;
}
