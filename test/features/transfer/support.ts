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
      return { reply, text: attached(reply), bytes: bot.discord.bytesOf(reply.files[0]) };
    },
    /** Every file of the backup, in order. */
    async exportParts(by = bot.admin) {
      const messages = [];
      const stop = bot.discord.onChange(({ kind, message }) => kind === "reply" && messages.push(message));
      await by.run("/announce export");
      await bot.jump(0);
      while (messages.at(-1).components.length > 0) {
        await by.click(messages.at(-1), "Next parts");
        await bot.jump(0);
      }
      stop();
      return messages.flatMap(({ content, attachments }) =>
        attachments.map((file) => ({ name: file.filename, bytes: bot.discord.bytesOf(file), content })),
      );
    },
    stored: (guild = bot.guild) =>
      bot.sql("select * from scheduled_messages where guild_id = $1 order by id", guild.id),
  };
}
