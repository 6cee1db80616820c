import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { withCauses } from "../../access/sight.ts";
import type { Instant } from "../../base/instant.ts";
import { code, plural, timestamp, truncate } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { snowflake } from "../../discord/snowflake.ts";
import { listVisible, OPEN } from "../../features/announcements/find.ts";
import type { PostOf, Shown } from "../../features/posts/shown.ts";
import { nextPosts } from "../../features/posts/shown.ts";
import { isReadable, messagesLeft, pausedUntil } from "../../features/posts/standing.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { channelOption, choiceOption, integerOption, optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { describeComing } from "../../time/describe/describe.ts";
import { hiddenNote, preview } from "../views/announcement.ts";
import { pager } from "../views/pager.ts";

const PAGE_SIZE = 10;
/** Ten of these fit the 4,096 characters of an embed's description. */
const MAX_ENTRY_LENGTH = 400;
const STATUSES = ["active", "paused", "completed", "failed", "cancelled", "all"] as const;
const TYPES = ["once", "recurring", "reminder"] as const;

const pageId = customId(
  "list",
  wholeNumber,
  v.nullable(v.picklist(STATUSES)),
  v.nullable(v.picklist(TYPES)),
  v.nullable(snowflake),
);
type View = Parameters<typeof pageId.with>;
const guards = [requireModerator];

export const list = subcommand({
  name: "list",
  description: "List this server's announcements by next post",
  example: "status: paused",
  guards,
  options: {
    page: optional(integerOption("Which page", { min: 1, max: 1_000_000 })),
    status: optional(choiceOption("Only these, instead of the active and paused ones", STATUSES)),
    type: optional(choiceOption("Only this kind", TYPES)),
    channel: optional(channelOption("Only those for this channel", POSTABLE_TYPES)),
  },
  run: (context, { page = 1, status, type, channel }) =>
    showPage(context, [page, status ?? null, type ?? null, channel ?? null]),
  handlers: [on(pageId, { guards, opening: "update", run: showPage })],
});

async function showPage(context: Context, [page, ...narrowing]: View): Promise<Reply> {
  const [status, type, channelId] = narrowing;
  const filter = {
    statuses: status === "all" ? undefined : status ? [status] : OPEN,
    asOf: context.now,
    kinds: type ? [type] : undefined,
    channelId: channelId ?? undefined,
  };
  const { items, total, hidden } = await listVisible(context, filter, {
    limit: PAGE_SIZE,
    offset: (page - 1) * PAGE_SIZE,
  });
  if (total === 0) {
    const hint = "There are no active announcements. `/announce once` and `/announce every` schedule one.";
    return say(narrowing.some(Boolean) ? "No announcements match." : hint, hiddenNote(hidden));
  }
  const pages = Math.ceil(total / PAGE_SIZE);
  if (page > pages) return showPage(context, [pages, ...narrowing]);

  const footer = { text: `Page ${page} of ${pages} · ${plural(total, "announcement")}` };
  return {
    ...say(hiddenNote(hidden)),
    embeds: [
      {
        title: "Announcements",
        description: (await nextPosts(context, await withCauses(context, items)))
          .map((post) => entry(post, context.now))
          .join("\n\n"),
        footer,
      },
    ],
    components: pager(page, page < pages, (to) => pageId.with(to, ...narrowing)),
  };
}

function entry(post: PostOf<Announcement> & Shown, now: Instant): string {
  const announcement = post.of;
  const { id, status, channelId, nextRunAt, trouble } = announcement;
  const pause = pausedUntil(announcement, now) ? "paused, and back on " : "";
  const due = nextRunAt === null ? "being posted" : pause + timestamp(nextRunAt);
  const next = messagesLeft(announcement) === 0 ? "waiting for messages" : due;
  const lines = [
    `**#${id}** · ${kindOf(announcement, now)} · <#${channelId}> · ${status === "active" ? next : status}`,
    `> ${preview(post, 70)}`,
    ...(trouble ? [`⚠️ ${trouble}`] : []),
  ];
  return truncate(lines.join("\n"), MAX_ENTRY_LENGTH);
}

function kindOf(announcement: Announcement, now: Instant): string {
  const { kind, schedule } = announcement;
  if (kind === "once" || !isReadable(announcement)) return kind;
  if (schedule.rule.kind === "cron") return `${kind} ${code(schedule.rule.expression)}`;
  // An event's name is short already, and a cut would leave its code span open.
  const words = describeComing(schedule, now);
  return `${kind}, ${kind === "reminder" ? words : truncate(words, 60)}`;
}
