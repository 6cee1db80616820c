import type { Context } from "../../access/context.ts";
import { plural, timestamp } from "../../base/text.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { EventStatus, eventLink, type GuildEvent } from "../../discord/events.ts";
import { openEvents } from "../../features/events/find.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { currentStart } from "../../time/schedule/series.ts";
import { pager } from "../views/pager.ts";
import { placeOf, statusOf, titleOf } from "./view.ts";

/** Seven of the longest entries fit the 4,096 characters of an embed's description. */
const PAGE_SIZE = 7;
const pageId = customId("event-list", wholeNumber);

export const list = subcommand({
  name: "list",
  description: "List the server's events, with how many are interested",
  guards: [],
  options: {},
  run: (context) => showPage(context, [1]),
  handlers: [on(pageId, { guards: [], opening: "update", run: showPage })],
});

async function showPage(context: Context, [wanted]: [number]): Promise<Reply> {
  const events = await openEvents(context);
  if (events.length === 0) return say("There are no upcoming events. `/announce-event create` makes one.");
  const pages = Math.ceil(events.length / PAGE_SIZE);
  const page = Math.max(1, Math.min(wanted, pages));
  const description = events
    .slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
    .map(entry)
    .join("\n\n");
  const footer = { text: `Page ${page} of ${pages} · ${plural(events.length, "event")}` };
  return {
    embeds: [{ title: "Events", description, footer }],
    components: pager(page, page < pages, pageId.with),
  };
}

function entry(event: GuildEvent): string {
  const { series, status, interestedCount } = event;
  const facts = [
    status === EventStatus.active ? statusOf(event) : timestamp(currentStart(series)),
    series.repeat && "repeats",
    placeOf(event),
    `${interestedCount} interested`,
  ];
  return `[${titleOf(event)}](${eventLink(event)})\n${facts.filter(Boolean).join(" · ")}`;
}
