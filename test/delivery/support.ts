export const LOST_REPLY = { process: true, answer: "reset", times: 1 };
export const OUTAGE = { answer: { status: 502, html: "<html>Bad gateway</html>" } };
export const slowDown = (seconds) => ({ answer: { status: 429, json: { retry_after: seconds } } });

/** Short ways to set up and read what the tests of delivery have in common. */
export function helpersFor(bot) {
  const messagesPath = (channelId = bot.channels.general) => `/channels/${channelId}/messages`;
  const runs = () => bot.sql("select * from runs order by due_at, id");
  return {
    runs,
    statuses: async () => (await runs()).map((run) => run.status),
    once: (values, by) => bot.schedule("once", { time: "in 1m", ...values }, by),
    hourly: (values) => bot.schedule("every", { repeat: "hour", ...values }),
    failPosts: (script, channelId) =>
      bot.discord.fault({ method: "POST", path: messagesPath(channelId), ...script }),
    tries: (channelId) =>
      bot.discord.calls.filter((call) => call.method === "POST" && call.path === messagesPath(channelId)),
    useLog: () => bot.admin.run("/announce-settings log-channel channel: #mod-log"),
    /** Changes stored JSON, for what would take a dozen clicks in the editor. */
    merge: (column, fields) =>
      bot.sql(`update scheduled_messages set ${column} = ${column} || $1`, JSON.stringify(fields)),
    async health() {
      const response = await bot.fetch("/health");
      return { code: response.status, ...(await response.json()) };
    },
  };
}
