/** The application's settings and its registered commands. */
import { ApplicationCommandUpdateRequestSchema, ApplicationFormPartialSchema } from "discord-api-spec/zod";
import type { APIApplication, APIApplicationCommandOption } from "discord-api-types/v10";
import { Hono } from "hono";
import { ApiError, demand } from "../errors.ts";
import { passesProbe } from "../interactions.ts";
import { type Command, type CommandBody, CommandType } from "../protocol.ts";
import { conform, readBody } from "../rules/body.ts";
import { checkCommands } from "../rules/commands.ts";
import type { World } from "../world.ts";

export function applicationRoutes(world: World): Hono {
  const app = new Hono();
  const { state } = world;
  const application = (): Partial<APIApplication> => ({
    id: state.bot.id,
    name: state.bot.username,
    bot: state.bot,
    bot_public: state.botIsPublic,
    verify_key: state.publicKey,
    interactions_endpoint_url: state.interactionsUrl,
  });

  function scopeOf({ application, guild }: Record<string, string>): string {
    if (application !== world.botId) throw new ApiError("unknownApplication");
    if (guild && !state.guilds[guild]?.members[world.botId]) throw new ApiError("missingAccess");
    return guild ?? "global";
  }

  /** A command keeps its id when it is registered again. */
  function register(body: CommandBody, scope: string): Command {
    const type = body.type ?? CommandType.slash;
    const old = state.commands[scope]?.find((each) => each.name === body.name && each.type === type);
    return {
      ...body,
      options: body.options && withoutDefaults(body.options),
      id: old?.id ?? world.nextId(),
      application_id: world.botId,
      version: world.nextId(),
      type,
      description: body.description ?? "",
      default_member_permissions: body.default_member_permissions?.toString() ?? null,
      nsfw: false,
      ...(scope !== "global" && { guild_id: scope }),
    };
  }

  app.get("/applications/@me", (c) => c.json(application()));

  app.patch("/applications/@me", async (c) => {
    const { json } = await readBody(c.req.raw);
    const { interactions_endpoint_url: url } = conform(ApplicationFormPartialSchema, json);
    if (url && !(await passesProbe(world, url))) {
      const message = "The specified interactions endpoint url could not be verified.";
      throw new ApiError("invalidBody", { path: "interactions_endpoint_url", message }, false);
    }
    if (url !== undefined) state.interactionsUrl = url;
    return c.json(application());
  });

  for (const path of [
    "/applications/:application/commands",
    "/applications/:application/guilds/:guild/commands",
  ]) {
    app.get(path, (c) => c.json(state.commands[scopeOf(c.req.param())] ?? []));

    app.put(path, async (c) => {
      const scope = scopeOf(c.req.param());
      const { json } = await readBody(c.req.raw);
      demand(Array.isArray(json), "body", "Expected a list of commands.");
      const bodies = json.map((each) => conform(ApplicationCommandUpdateRequestSchema, each));
      checkCommands(bodies);
      state.commands[scope] = bodies.map((body) => register(body, scope));
      return c.json(state.commands[scope]);
    });
  }

  return app;
}

function withoutDefaults(options: APIApplicationCommandOption[]): APIApplicationCommandOption[] {
  for (const option of options) {
    if (!option.required) delete option.required;
    if (!("options" in option)) continue;
    if (option.options?.length) withoutDefaults(option.options);
    else delete option.options;
  }
  return options;
}
