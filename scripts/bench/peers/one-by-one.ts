// What most schedulers do: poll, then send and update one by one.
import { neon, neonConfig } from "@neondatabase/serverless";

type Env = Record<"DATABASE_URL" | "NEON_FETCH_ENDPOINT" | "DISCORD_API_BASE" | "DISCORD_BOT_TOKEN", string>;

export default {
  async scheduled(_controller: unknown, env: Env): Promise<void> {
    neonConfig.fetchEndpoint = env.NEON_FETCH_ENDPOINT;
    const sql = neon(env.DATABASE_URL);
    const due =
      await sql`select * from scheduled_messages where status = 'active' and next_run_at <= now() order by id`;
    for (const { id, channel_id, message } of due) {
      await fetch(`${env.DISCORD_API_BASE}/channels/${channel_id}/messages`, {
        method: "POST",
        headers: {
          authorization: `Bot ${env.DISCORD_BOT_TOKEN}`,
          "content-type": "application/json",
          "user-agent": "DiscordBot (baseline, 1)",
        },
        body: JSON.stringify({ content: message.content, allowed_mentions: { parse: [] } }),
        signal: AbortSignal.timeout(10_000),
      }).then(
        (response) => response.text(),
        () => "",
      );
      await sql`update scheduled_messages set status = 'completed' where id = ${id}`;
    }
  },
};

// It is built with Bellman's wrangler.toml, which asks for these.
export * from "./objects.ts";
