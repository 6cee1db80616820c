import * as v from "valibot";
import { requireModerator, requireOn } from "../../access/access.ts";
import { chosenZone } from "../../access/context.ts";
import { listed, plural } from "../../base/text.ts";
import { button, rows } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import { fromAttachment } from "../../features/servers/files.ts";
import { confirmImport, previewImport } from "../../features/transfer/import.ts";
import type { Review } from "../../features/transfer/review.ts";
import { discardPreview, PREVIEW_MINUTES } from "../../features/transfer/staging.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { attachmentOption, optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { zoneOption } from "../time-options.ts";
import { reviewReply } from "./review-reply.ts";

const guards = [requireModerator, requireOn];
const previewKey = v.pipe(v.string(), v.uuid());
const confirmId = customId("import-confirm", previewKey);
const discardId = customId("import-discard", previewKey);

const confirm = on(confirmId, {
  guards,
  opening: "update",
  async run(context, [key]) {
    const review = await confirmImport(context, key);
    return (
      whyNothing(review) ??
      say(
        `✅ Imported ${additions(review)}. \`/announce list\` shows how things stand.`,
        review.skipped.length > 0 && "The rest is here already.",
      )
    );
  },
});

const discard = on(discardId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [key]) {
    await discardPreview(context, key);
    return say("Nothing was imported.");
  },
});

export const importData = subcommand({
  name: "import",
  description: "Schedule announcements from a spreadsheet or a backup, after a preview",
  guards,
  options: {
    file: attachmentOption("A CSV with when, channel and message columns, or exported JSON"),
    timezone: optional(zoneOption("For rows that name no zone, if not the server's")),
  },
  handlers: [confirm, discard],
  async run(context, { file, timezone }) {
    const zone = await chosenZone(context, timezone);
    const { key = "", ...review } = await previewImport(context, fromAttachment(context, file), zone);
    const headline = `**Preview:** this adds ${additions(review)}. Nothing is scheduled unless you press Import within ${PREVIEW_MINUTES} minutes.`;
    return (
      whyNothing(review) ?? {
        ...reviewReply(headline, review),
        components: rows(
          button("Import", confirmId.with(key), { style: "success" }),
          button("Discard", discardId.with(key)),
        ),
      }
    );
  },
});

function whyNothing(review: Review): Reply | undefined {
  const { faults, accepted, templates, skipped } = review;
  if (faults.length > 0) {
    const headline = `❌ Nothing was imported, because of ${plural(faults.length, "fault")}. Mend or remove what is named here, and import the file again.`;
    return reviewReply(headline, { ...review, accepted: [], templates: [] });
  }
  if (accepted.length + templates.length > 0) return undefined;
  return reviewReply(
    skipped.length > 0 ? "There is nothing new to import." : "The file holds nothing to import.",
    review,
  );
}

function additions({ accepted, templates }: Review): string {
  const counts = { announcement: accepted.length, template: templates.length };
  return listed(Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : [])));
}
