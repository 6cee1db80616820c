import * as v from "valibot";
import { ChannelType, FORUM_TYPES, THREAD_TYPES, VOICE_TYPES } from "../../discord/channels.ts";
import { MAX_SENDS } from "../../features/announcements/create.ts";
import { type ListedChannel, MAX_MEMBERS } from "../../features/directory/pickers.ts";
import { postJson } from "./agenda.ts";
import { countJson, described, flag, MAX_ID, matching, text, timeJson, wholeNumber } from "./common.ts";
import { languageField, zoneField } from "./timing.ts";

const named = { id: v.string(), name: v.string() };

const channelJson = v.object({
  ...named,
  kind: v.picklist(["text", "announcement", "forum", "thread", "voice"]),
  category: v.nullable(v.string()),
  can_post: v.pipe(v.boolean(), v.description("Both the member and the bot can send messages there")),
  tags: v.array(v.object(named)),
});

export const serverJson = v.object({
  ...named,
  timezone: v.string(),
  language: v.string(),
  languages: v.array(v.object({ code: v.string(), name: v.string() })),
  off: v.pipe(v.nullable(v.string()), v.description("Why nothing is being posted, if that is so")),
  stamp: v.pipe(
    v.nullable(v.string()),
    v.description("It differs whenever the plan or its posts may have changed"),
  ),
  may_switch: v.pipe(v.boolean(), v.description("The member may switch announcements off and on")),
  version: v.string(),
  problems: v.pipe(
    v.array(v.string()),
    v.description("What is wrong with Bellman itself, as `/health` has it"),
  ),
  user: v.object(named),
  bot_name: v.string(),
  channels: v.array(channelJson),
  roles: v.array(v.object({ ...named, color: countJson })),
  emojis: v.array(v.object({ ...named, animated: v.boolean() })),
});

export const punctualityJson = {
  last_post_at: v.nullable(timeJson),
  late: v.pipe(
    countJson,
    v.description("How many of the server's announcements have a post that is over a minute late"),
  ),
  late_since: v.nullable(timeJson),
};

export const overdueJson = v.object({
  stamp: v.string(),
  posts: v.array(
    v.object({
      announcement_id: countJson,
      channel_id: v.string(),
      at: v.nullable(timeJson),
      summary: v.string(),
      pings_everyone: v.boolean(),
    }),
  ),
  hidden: countJson,
});

export const membersQuery = v.object({
  search: v.optional(matching(/^.{1,32}$/, "the start of a name")),
  ids: v.optional(
    matching(
      new RegExp(`^\\d{1,19}(,\\d{1,19}){0,${MAX_MEMBERS - 1}}$`),
      `up to ${MAX_MEMBERS} ids, with commas`,
    ),
  ),
});

export const memberJson = v.object({ ...named, username: v.optional(v.string()) });

export const timesQuery = v.object({
  when: v.optional(described(text, "A time, a repeat or a cron. With `replaces` it may be left out")),
  timezone: v.optional(described(zoneField, "The server's by default")),
  language: v.optional(languageField),
  replaces: v.optional(described(matching(/^\d{1,9}$/, "an id"), "The announcement whose new time this is")),
  template_id: v.optional(
    described(wholeNumber(0, MAX_ID), "The template that it would post from, or 0 for none"),
  ),
  max_sends: v.optional(described(wholeNumber(0, MAX_SENDS), "0 is unlimited")),
  loop: v.optional(flag),
  resume: v.optional(flag),
});

export const timesJson = v.object({
  schedule_type: v.picklist(["once", "recurring"]),
  timezone: v.string(),
  words: v.string(),
  description: v.string(),
  upcoming: v.array(timeJson),
  posts: v.pipe(v.array(postJson), v.description("Those of `upcoming`, as the agenda would have them")),
  warnings: v.array(v.string()),
});

export type ChannelJson = v.InferOutput<typeof channelJson>;
export type ServerJson = v.InferOutput<typeof serverJson>;
export type MemberJson = v.InferOutput<typeof memberJson>;
export type TimesJson = v.InferOutput<typeof timesJson>;

const KINDS: [ChannelJson["kind"], readonly number[]][] = [
  ["announcement", [ChannelType.announcement]],
  ["forum", FORUM_TYPES],
  ["thread", THREAD_TYPES],
  ["voice", VOICE_TYPES],
];

export function showChannel({ channel, category, canPost }: ListedChannel): ChannelJson {
  return {
    id: channel.id,
    name: channel.name,
    kind: KINDS.find(([, types]) => types.includes(channel.type))?.[0] ?? "text",
    category: category ?? null,
    can_post: canPost,
    tags: channel.available_tags.map(({ id, name }) => ({ id, name })),
  };
}
