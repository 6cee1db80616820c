import { requireManager } from "../../access/access.ts";
import { plural } from "../../base/text.ts";
import { button, rows } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import { eraseGuild } from "../../features/settings/erase.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";

const guards = [requireManager];
const confirmId = customId("erase-confirm");
const keepId = customId("erase-keep");

const confirm = on(confirmId, {
  guards,
  opening: "update",
  async run(context) {
    const { filesLeft } = await eraseGuild(context);
    return say(
      "✅ This server's data is erased, and its settings are back to their defaults.",
      filesLeft > 0 && `The next hourly clean-up deletes what is left: ${plural(filesLeft, "stored file")}.`,
    );
  },
});

const keep = on(keepId, { guards, opening: "update", run: () => say("Nothing was erased.") });

export const erase = subcommand({
  name: "erase",
  description: "Delete all that Bellman stores for this server",
  guards,
  options: {},
  handlers: [confirm, keep],
  run: () => ({
    ...say(
      "Erase **all** of this server's announcements, history, templates, drafts, files, webhooks, API tokens and settings? This cannot be undone.",
      "Posts and events already in Discord stay. To keep a copy of the schedules, run `/announce export` first.",
    ),
    components: rows(button("Erase", confirmId.with(), { style: "danger" }), button("Keep", keepId.with())),
  }),
});
