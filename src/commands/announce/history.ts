import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { serverZone } from "../../access/context.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getAnnouncement } from "../../features/announcements/find.ts";
import { readHistory } from "../../features/posts/history.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { idOption } from "../id-option.ts";
import { pager } from "../views/pager.ts";
import { describeRun, MAX_RUN_LENGTH } from "../views/run.ts";
import { mendHandlers, mendPicker } from "./mend.ts";
import { unsentPicker } from "./send.ts";

/** As many as are sure to fit the 4,096 characters of an embed's description. */
const PAGE_SIZE = Math.floor(4096 / (MAX_RUN_LENGTH + 1));

export const historyId = customId("history", wholeNumber);
const pageId = customId("history-page", wholeNumber, v.nullable(wholeNumber));
const guards = [requireModerator];

export const history = subcommand({
  name: "history",
  description: "Show the posts of the last 90 days, and edit or delete one",
  guards,
  options: { id: optional(idOption()) },
  run: (context, { id }) => showPage(context, [1, id ?? null]),
  handlers: [
    on(historyId, { guards, run: (context, [id]) => showPage(context, [1, id]) }),
    on(pageId, { guards, opening: "update", run: showPage }),
    ...mendHandlers,
  ],
});

async function showPage(context: Context, [page, id]: [number, number | null]): Promise<Reply> {
  const of = id === null ? undefined : await getAnnouncement(context, id);
  // One more than a page tells whether there is a next.
  const runs = await readHistory(context, of, { limit: PAGE_SIZE + 1, offset: (page - 1) * PAGE_SIZE });
  if (runs.length === 0 && page > 1) return showPage(context, [1, id]);
  if (runs.length === 0)
    return say(`${id === null ? "This server" : `**#${id}**`} has no posts in the last 90 days.`);

  const description = runs.slice(0, PAGE_SIZE).map(describeRun).join("\n");
  return {
    embeds: [{ title: id === null ? "History" : `History of #${id}`, description }],
    components: [
      ...pager(page, runs.length > PAGE_SIZE, (to) => pageId.with(to, id)),
      ...mendPicker(runs.slice(0, PAGE_SIZE), await serverZone(context)),
      ...unsentPicker(runs.slice(0, PAGE_SIZE), await serverZone(context)),
    ],
  };
}
