import { readConfig } from "../config.ts";
import { OptionType } from "../interactions/options.ts";
import { InteractionType, parsePayload } from "../interactions/payload.ts";
import { readWhen } from "../time/read/read.ts";
import { router } from "./router.ts";

/**
 * Code is compiled, and zone data loaded, at first use. Start-up has a second for that and a request has 10 ms,
 * so this goes once through what the Worker itself does for an interaction.
 */
export function warmUp(): void {
  readConfig({
    DISCORD_PUBLIC_KEY: "0".repeat(64),
    DISCORD_APPLICATION_ID: "1",
    DISCORD_BOT_TOKEN: "none",
    DATABASE_URL: "postgresql://user@host/database",
    DEFAULT_TIMEZONE: "Europe/Berlin",
  });
  // Autocomplete reads a time here when its server's object is slow to answer.
  readWhen("tomorrow 09:00", { zone: "Europe/Berlin", now: 0 });

  const options = [
    {
      type: OptionType.subcommand,
      name: "once",
      options: [{ type: OptionType.string, name: "time", value: "" }],
    },
  ];
  const command = {
    type: InteractionType.command,
    id: "1",
    token: "none",
    member: { user: { id: "1" }, roles: ["1"], permissions: "0" },
    data: {
      name: "announce",
      options,
      resolved: { channels: { 1: { id: "1", type: 0, permissions: "0" } } },
    },
  };
  const payload = parsePayload(new TextEncoder().encode(JSON.stringify(command)));
  if (payload?.type === InteractionType.command) router.task(payload);
}
