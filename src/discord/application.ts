// https://docs.discord.com/developers/resources/application#get-current-application
import type { APIApplication } from "discord-api-types/v10";
import * as v from "valibot";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

export type Application = Pick<APIApplication, "id" | "verify_key">;

/** The application that the bot token belongs to. */
export function ownApplication(discord: Discord): Promise<Application> {
  const answer = reads<APIApplication>()(v.object({ id: snowflake, verify_key: v.string() }));
  return discord.call({ method: "GET", path: "/applications/@me" }, answer);
}
