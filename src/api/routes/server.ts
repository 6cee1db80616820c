import * as v from "valibot";
import { whyOff } from "../../access/access.ts";
import { serverZone } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { can } from "../../discord/permissions.ts";
import { readOverdue, stampOf, switchOff, switchOn } from "../../features/announcements/switch.ts";
import { listChannels, membersNamed, membersWithIds } from "../../features/directory/pickers.ts";
import { shown } from "../../features/posts/shown.ts";
import { lookAtDispatcher, VERSION } from "../../features/settings/wellbeing.ts";
import { pingsOf } from "../../message/mentions.ts";
import { LANGUAGES, languageOf } from "../../time/read/languages/list.ts";
import { route } from "../route.ts";
import { described, flag, idField, showTime, text } from "../schemas/common.ts";
import { showSummary } from "../schemas/message.ts";
import { memberJson, membersQuery, overdueJson, serverJson, showChannel } from "../schemas/server.ts";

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
      const [dispatcher, channels, settings] = await Promise.all([
        lookAtDispatcher(context),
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
        ...dispatcher,
        version: VERSION,
        may_switch: context.policy.enabled && can(caller.permissions, "Manage Server"),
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
    name: "readOverdue",
    summary: "List what has fallen due while the server is off",
    methods: ["GET"],
    path: "/server/overdue",
    only: "session",
    answer: overdueJson,
    async run(context) {
      const all = await readOverdue(context);
      const posts = all.flatMap(({ of, post, isUnderWay }) => {
        if (!post) return [];
        const { message } = shown(post);
        return {
          announcement_id: of.id,
          channel_id: of.channelId,
          at: isUnderWay ? null : showTime(post.at),
          summary: showSummary(message),
          pings_everyone: pingsOf(message).everyone,
        };
      });
      return { stamp: await stampOf(all), posts, hidden: all.length - posts.length };
    },
  }),
  route({
    name: "switchOff",
    summary: "Stop all posts. It takes Manage Server",
    methods: ["POST"],
    path: "/server/off",
    only: "session",
    run: async (context) => void (await switchOff(context)),
  }),
  route({
    name: "switchOn",
    summary: "Switch posts on again. What is overdue is posted only where that is asked for",
    methods: ["POST"],
    path: "/server/on",
    only: "session",
    body: v.strictObject({
      stamp: described(text, "Of the list that was seen"),
      post: v.optional(v.array(idField, "must be a list"), []),
      post_hidden: v.optional(flag, false),
    }),
    async run(context, input) {
      const { stamp, post: ids, post_hidden } = (await input.body()).fields;
      const all = await readOverdue(context);
      if (all.length > 0 && stamp !== (await stampOf(all)))
        throw new Refusal(
          "What is overdue has changed meanwhile, so announcements are still off. Look again.",
          { kind: "overtaken" },
        );
      await switchOn(
        context,
        all,
        all.filter(({ of, post }) => !(post ? ids.includes(of.id) : post_hidden)),
      );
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
