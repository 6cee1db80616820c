import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import { code, plural } from "../../base/text.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { listAttendees } from "../../discord/events.ts";
import { snowflake } from "../../discord/snowflake.ts";
import { findEvent } from "../../features/events/find.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { pager } from "../views/pager.ts";
import { eventOption } from "./options.ts";
import { titleOf } from "./view.ts";

/** Fifty mentions with their names fit an embed. */
const PAGE_SIZE = 50;
/** It carries the member at the page's edge, so that any page costs one request, however many are interested. */
const pageId = customId(
  "event-attendees",
  snowflake,
  wholeNumber,
  v.picklist(["before", "after"]),
  snowflake,
);

export const attendees = subcommand({
  name: "attendees",
  description: "List the members who are interested in an event",
  example: "event: Game night",
  guards: [],
  options: { event: eventOption() },
  run: (context, { event }) => showPage(context, [event, 1, "after", "0"]),
  handlers: [on(pageId, { guards: [], opening: "update", run: showPage })],
});

async function showPage(
  context: Context,
  [text, page, ...edge]: Parameters<typeof pageId.with>,
): Promise<Reply> {
  const event = await findEvent(context, text);
  const users = await listAttendees(context.discord, event, PAGE_SIZE, edge);
  const [first, last] = [users[0], users.at(-1)];
  if (!first || !last) {
    return page > 1
      ? showPage(context, [event.id, 1, "after", "0"])
      : say(`Nobody is interested in ${titleOf(event)} yet.`);
  }
  const pages = Math.max(page, Math.ceil(event.interestedCount / PAGE_SIZE));
  // The name is there for apps that show a member whom they have not loaded as "unknown".
  const lines = users.map(({ id, username }) => `<@${id}> ${code(username)}`);
  const footer = { text: `Page ${page} of ${pages} · ${plural(event.interestedCount, "member")}` };
  return {
    embeds: [{ description: [`Interested in ${titleOf(event)}:`, ...lines].join("\n"), footer }],
    components: pager(page, page < pages, (to) =>
      to < page ? pageId.with(event.id, to, "before", first.id) : pageId.with(event.id, to, "after", last.id),
    ),
  };
}
