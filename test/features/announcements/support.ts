import { expect } from "vitest";
import { leaves } from "../../../scripts/stand-ins/discord/protocol.ts";

/** A moderator at work on "Raid night", which posts each Thursday at 20:00 UTC. The first is 14 January. */
export function atRaid(bot) {
  const run = (line, values) => bot.moderator.run(`/announce ${line}`, values);
  const click = (reply, label) => bot.moderator.click(reply, label);
  return {
    run,
    click,
    raid: (values) =>
      bot.schedule("every", { repeat: "thursday at 20:00", message: "Raid night", ...values }, bot.moderator),
    answer: async (line, label) => click(await run(line), label),
    /** Lets time pass until the start of that day of 2027, and gives each post so far as "01-14T20:00". */
    async postsUntil(date) {
      await bot.advance(Date.parse(`2027-${date}T00:00:00Z`) - bot.now);
      return bot.guild.posts(bot.channels.general).map(({ at }) => new Date(at).toISOString().slice(5, 16));
    },
    /** Chooses in a reply's select the option whose label holds these words. */
    choose(reply, words) {
      const options = leaves(reply.components).flatMap((each) => each.options ?? []);
      const option = options.find(({ label }) => label.includes(words));
      expect(option, options.map(({ label }) => label).join("; ")).toBeDefined();
      return bot.moderator.choose(reply, option.value);
    },
  };
}
