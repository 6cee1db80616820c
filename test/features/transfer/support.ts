import { expect } from "vitest";

/** Importing and exporting as a member does it. */
export function transfers(bot) {
  const preview = (content, { by = bot.admin, name = "calendar.csv", ...values } = {}) =>
    by.run("/announce import", { file: new File([content], name), ...values });
  const attached = (reply) => bot.discord.bytesOf(reply.files[0]).toString();
  return {
    preview,
    attached,
    /** Previews and confirms, which must succeed. Returns the preview. */
    async importFile(content, { by = bot.admin, ...values } = {}) {
      const reply = await preview(content, { by, ...values });
      expect(reply.buttons, reply.text).toEqual(["Import", "Discard"]);
      expect((await by.click(reply, "Import")).text).toMatch(/^✅ Imported/);
      return reply;
    },
    async exportFile(format, by = bot.admin) {
      const reply = await by.run("/announce export", format && { format });
      return { reply, text: attached(reply) };
    },
    stored: (guild = bot.guild) =>
      bot.sql("select * from scheduled_messages where guild_id = $1 order by id", guild.id),
  };
}
