import { expect } from "vitest";

/** Shorthands for `/announce-template` on the template `tips`. */
export function templatesOf(bot) {
  const run = (subcommand, values = {}, by = bot.moderator) =>
    by.run(`/announce-template ${subcommand}`, { name: "tips", ...values });
  const ok = async (...command) => {
    const reply = await run(...command);
    expect(reply.text).toMatch(/^✅/);
    return reply;
  };
  return {
    run,
    ok,
    async save(first, ...rest) {
      await ok("save", { message: first });
      for (const message of rest) await ok("add", { message });
    },
    schedule: (values = {}, by = bot.moderator) =>
      ok("schedule", { when: "every 10 minutes", channel: bot.channels.general, ...values }, by),
    async texts() {
      const rows = await bot.sql("select message ->> 'content' as text from template_messages order by id");
      return rows.map(({ text }) => text);
    },
    /** Lets `act` happen just before the next request to Postgres whose SQL matches. */
    before(matching, act) {
      bot.database.bridge.intercept = async (queries, run) => {
        if (queries.some(({ query }) => matching.test(query))) {
          bot.database.recover();
          await act();
        }
        return run();
      };
    },
  };
}
