import * as v from "valibot";
import { whyOff } from "../../access/access.ts";
import { serverZone } from "../../access/context.ts";
import { listChannels, membersNamed, membersWithIds } from "../../features/directory/pickers.ts";
import { LANGUAGES, languageOf } from "../../time/read/languages/list.ts";
import { route } from "../route.ts";
import { memberJson, membersQuery, serverJson, showChannel } from "../schemas/server.ts";

export const serverRoutes = [
  route({
    name: "readServer",
    summary: "Read the server, with the channels that the member can see",
    methods: ["GET"],
    path: "/server",
    only: "session",
    answer: serverJson,
    letsSleep: true,
    async run(context) {
      const { lookups, discord, caller } = context;
      const { guildId, userId } = caller;
      const [stamp, channels, settings] = await Promise.all([
        // The page must work while the Dispatcher does not.
        context.dispatcher.stamp().catch(() => null),
        listChannels(context),
        context.settings(),
      ]);
      const guild = await lookups.guild(guildId);
      const [user, bot] = await Promise.all(
        [userId, discord.applicationId].map((id) => lookups.member(guildId, id)),
      );
      return {
        id: guildId,
        name: guild?.name ?? "",
        timezone: await serverZone(context),
        language: languageOf(settings.language).code,
        languages: LANGUAGES.map(({ code, name }) => ({ code, name })),
        off: (await whyOff(context)) ?? null,
        stamp,
        user: { id: userId, name: user?.name ?? "" },
        bot_name: bot?.name ?? "",
        channels: channels.map(showChannel),
        // The @everyone role has the server's id, and is not mentioned by it.
        roles: (guild?.roles ?? [])
          .filter(({ id }) => id !== guildId)
          .map(({ id, name, color }) => ({ id, name, color })),
        emojis: guild?.emojis ?? [],
      };
    },
  }),
  route({
    name: "listMembers",
    summary: "Find members, by the start of their name or by their ids",
    methods: ["GET"],
    path: "/members",
    only: "session",
    query: membersQuery,
    answer: v.object({ data: v.array(memberJson) }),
    async run(context, input) {
      const { search, ids } = input.query();
      return {
        data: await (search ? membersNamed(context, search) : membersWithIds(context, ids?.split(",") ?? [])),
      };
    },
  }),
];
