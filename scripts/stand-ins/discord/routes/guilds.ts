/** Look-ups of servers, members, channels and threads. */
import type * as Api from "discord-api-types/v10";
import { Hono } from "hono";
import { ApiError, demand } from "../errors.ts";
import { channelPermissions, guildPermissions, has, visibleChannel } from "../permissions.ts";
import { byId, type Channel, ChannelType, isThread, type Wire } from "../protocol.ts";
import { page, pageSize } from "../rules/body.ts";
import { wireChannel, wireMember, wireRole } from "../wire.ts";
import type { World } from "../world.ts";

export function guildRoutes(world: World): Hono {
  const app = new Hono();
  const channelsOf = (guildId: string): Channel[] => world.channelsOf(world.botGuild(guildId).id);

  app.get("/users/@me", (c) => c.json(world.state.bot));

  app.get("/users/@me/guilds", (c) => {
    const joined = Object.values(world.state.guilds).filter(({ members }) => world.botId in members);
    const guilds = page(joined.sort(byId), c.req.query(), pageSize(c.req.query("limit"), 200, 200));
    return c.json(
      guilds.map(
        (guild): Api.RESTAPIPartialCurrentUserGuild => ({
          icon: null,
          banner: null,
          features: [],
          id: guild.id,
          name: guild.name,
          owner: false,
          permissions: String(guildPermissions(guild, world.botId)),
        }),
      ),
    );
  });

  app.get("/guilds/:guild", (c) => {
    const {
      id,
      name,
      owner_id,
      roles,
      emojis = [],
      preferred_locale = "en-US",
      premium_tier = 0,
    } = world.botGuild(c.req.param("guild"));
    return c.json({
      id,
      name,
      owner_id,
      roles: roles.map(wireRole),
      emojis,
      preferred_locale,
      premium_tier,
    } satisfies Partial<Wire<Api.APIGuild>>);
  });

  app.get("/guilds/:guild/roles", (c) => c.json(world.botGuild(c.req.param("guild")).roles.map(wireRole)));

  app.get("/guilds/:guild/emojis", (c) => c.json(world.botGuild(c.req.param("guild")).emojis ?? []));

  app.get("/guilds/:guild/members/search", (c) => {
    const query = c.req.query("query")?.toLowerCase();
    demand(query, "query", "This field is required");
    const matching = Object.values(world.botGuild(c.req.param("guild")).members).filter(({ user, nick }) =>
      [user.username, nick].some((name) => name?.toLowerCase().startsWith(query)),
    );
    return c.json(matching.slice(0, pageSize(c.req.query("limit"), 1, 1000)).map(wireMember));
  });

  app.get("/guilds/:guild/members/:user", (c) => {
    const { guild, user } = c.req.param();
    demand(/^\d+$/.test(user), "user_id", "Value is not snowflake.");
    return c.json(wireMember(world.member(world.botGuild(guild).id, user)));
  });

  app.get("/guilds/:guild/channels", (c) =>
    c.json(
      channelsOf(c.req.param("guild"))
        .filter((each) => !isThread(each) && has(channelPermissions(world, each, world.botId), "ViewChannel"))
        .map(wireChannel),
    ),
  );

  app.get("/guilds/:guild/threads/active", (c) => {
    const threads = channelsOf(c.req.param("guild"))
      .filter((each) => each.thread_metadata?.archived === false)
      .filter((each) => has(channelPermissions(world, each, world.botId), "ViewChannel"));
    return c.json({
      threads: threads.sort(byId).reverse().map(wireChannel),
      members: [],
    } satisfies Api.APIThreadList);
  });

  app.get("/channels/:channel", (c) =>
    c.json(wireChannel(visibleChannel(world, c.req.param("channel")).channel)),
  );

  app.get("/channels/:channel/threads/archived/public", (c) => {
    const { channel, held } = visibleChannel(world, c.req.param("channel"));
    if (!has(held, "ReadMessageHistory")) throw new ApiError("missingAccess");
    const size = pageSize(c.req.query("limit"), 50, 100);
    const before = c.req.query("before");
    const archivedAt = (thread: Channel): number =>
      Date.parse(thread.thread_metadata?.archive_timestamp ?? "");
    const threads = channelsOf(channel.guild_id)
      .filter((each) => each.parent_id === channel.id && each.thread_metadata?.archived)
      .filter((each) => each.type !== ChannelType.privateThread)
      .filter((each) => !before || archivedAt(each) < Date.parse(before))
      .sort((a, b) => archivedAt(b) - archivedAt(a));
    return c.json({
      threads: threads.slice(0, size).map(wireChannel),
      members: [],
      has_more: threads.length > size,
    } satisfies Api.RESTGetAPIChannelThreadsArchivedPublicResult);
  });

  return app;
}
