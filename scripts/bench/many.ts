import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { openSession } from "../sandbox/web/sample.ts";
import { type Figure, timeMs } from "./figures.ts";
import { type Bench, Stage } from "./stage.ts";

const COUNTS = [5, 500];

/** What one change to all of a server's weekly repeats costs, for a moderator who is no admin. */
export async function many(bench: Bench): Promise<Figure[]> {
  await using stage = await Stage.open(bench);
  const { url } = await stage.start(bench.builds.bellman);
  // Far enough off that nothing falls due meanwhile.
  const day = Math.floor(Date.now() / DAY_MS) + 2;
  const date = (later: number): string => new Date((day + later) * DAY_MS).toISOString().slice(0, 10);
  const rule = { kind: "daily", every: 7, anchorDay: day, timesMs: [20 * HOUR_MS] };
  const changes = {
    "A break": { action: "pause", from: date(5), until: date(19) },
    "A shift": { action: "shift", by: "1h later" },
  };

  const results = new Map<string, { requests: number; ms: number }[]>();
  for (const count of COUNTS) {
    const { id: guildId, channels, roles, moderator } = stage.discord.addGuild();
    const at = day * DAY_MS + 20 * HOUR_MS;
    await stage.store(Array.from({ length: count }, () => ({ guildId, channelId: channels.general, at })));
    await stage.pool.query("update scheduled_messages set schedule = $2 where guild_id = $1", [
      guildId,
      { version: 1, zone: "UTC", rule },
    ]);
    await stage.pool.query("insert into guild_settings (guild_id, moderator_role_ids) values ($1, $2)", [
      guildId,
      [roles.moderators],
    ]);
    const { headers } = await openSession(moderator, guildId);
    for (const [name, body] of Object.entries(changes)) {
      await stage.quiet();
      const before = stage.queries;
      const ms = await timeMs(async () => {
        const response = await fetch(`${url}/changes`, {
          method: "POST",
          headers,
          body: JSON.stringify(body),
        });
        if ((await response.text()).split('"outcome"').length !== count + 1)
          throw new Error("Not all were changed.");
      });
      await stage.quiet();
      results.set(name, [...(results.get(name) ?? []), { requests: stage.queries - before, ms }]);
    }
  }
  return [...results].map(([name, all]) => ({
    measure: `${name} for ${COUNTS.join(" and for ")} announcements`,
    result: `${all.map(({ requests }) => requests).join(" and ")} requests to Postgres, ${all.map(({ ms }) => ms.toFixed(0)).join(" and ")} ms`,
    target: { text: "As many requests", isMet: new Set(all.map(({ requests }) => requests)).size === 1 },
  }));
}
