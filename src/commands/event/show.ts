import { rememberedZone } from "../../access/context.ts";
import { findEvent } from "../../features/events/find.ts";
import { organiserOf } from "../../features/events/organiser.ts";
import { subcommand } from "../../interactions/define.ts";
import { eventOption } from "./options.ts";
import { eventLines, statusOf, titleOf } from "./view.ts";

export const show = subcommand({
  name: "show",
  description: "Show an event in full",
  example: "event: Game night",
  guards: [],
  options: { event: eventOption() },
  async run(context, values) {
    const event = await findEvent(context, values.event);
    const { description, coverUrl, interestedCount } = event;
    const organiserId = organiserOf(event, context.discord.applicationId);
    const lines = [
      `${titleOf(event)} · ${statusOf(event)}`,
      ...eventLines(event, await rememberedZone(context)),
      `**Interested:** ${interestedCount}`,
      organiserId !== context.discord.applicationId && organiserId && `**Organiser:** <@${organiserId}>`,
      // Last, since it is markdown of the organiser's own.
      description && `\n${description}`,
    ];
    return {
      embeds: [
        { description: lines.filter(Boolean).join("\n"), ...(coverUrl && { image: { url: coverUrl } }) },
      ],
    };
  },
});
