import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { code, plural } from "../../base/text.ts";
import type { TemplateSummary } from "../../db/templates.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { listTemplates } from "../../features/templates/templates.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { summarizeInMarkdown } from "../../message/summary.ts";
import { pager } from "../views/pager.ts";
import { describeMessages } from "./view.ts";

const PAGE_SIZE = 10;
const pageId = customId("template-list", wholeNumber);
const guards = [requireModerator];

export const list = subcommand({
  name: "list",
  description: "List this server's templates",
  guards,
  options: {},
  run: (context) => showPage(context, 1),
  handlers: [
    on(pageId, { guards, opening: "update", run: (context, [page]) => showPage(context, Math.max(page, 1)) }),
  ],
});

async function showPage(context: Context, page: number): Promise<Reply> {
  const { items, total } = await listTemplates(context, { limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE });
  if (total === 0) return say("This server has no templates. `/announce-template save` makes one.");
  const pages = Math.ceil(total / PAGE_SIZE);
  if (page > pages) return showPage(context, pages);

  const footer = { text: `Page ${page} of ${pages} · ${plural(total, "template")}` };
  return {
    embeds: [{ title: "Templates", description: items.map(entry).join("\n\n"), footer }],
    components: pager(page, page < pages, pageId.with),
  };
}

function entry(template: TemplateSummary): string {
  const { name, first, messageCount, useCount } = template;
  const uses = useCount > 0 ? ` · used by ${plural(useCount, "announcement")}` : "";
  const open = template.open ? " · open to `/random`" : "";
  const preview = first ? `\n> ${summarizeInMarkdown(first, 70)}` : "";
  return `${code(name)} · ${describeMessages(messageCount, template)}${uses}${open}${preview}`;
}
