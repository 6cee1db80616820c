/** The server that every test and the sandbox start from. */
import { bits, type Permission } from "./permissions.ts";
import { type Channel, ChannelType, type Emoji, isForum, isoTime, OverwriteType } from "./protocol.ts";
import { type Guild, newUser, type Seed } from "./state.ts";
import { newThread } from "./threads.ts";
import type { World } from "./world.ts";

const EVERYONE: Permission[] = [
  "ViewChannel",
  "SendMessages",
  "SendMessagesInThreads",
  "CreatePublicThreads",
  "AddReactions",
  "UseExternalEmojis",
  "EmbedLinks",
  "AttachFiles",
  "SendPolls",
  "ReadMessageHistory",
  "Connect",
  "UseApplicationCommands",
];
const EVENTS: Permission[] = ["CreateEvents", "ManageEvents"];
const STAGE: Permission[] = ["ManageChannels", "MuteMembers", "MoveMembers"];

export type Rights = { allow?: Permission[]; deny?: Permission[] };

export function addRole(
  world: World,
  guild: Guild,
  name: string,
  permissions: Permission[],
  mentionable = false,
): string {
  const id = name === "@everyone" ? guild.id : world.nextId();
  guild.roles.push({
    id,
    name,
    permissions: String(bits(permissions)),
    mentionable,
    position: guild.roles.length,
  });
  return id;
}

export function addMember(
  world: World,
  guild: Guild,
  name: string,
  roles: string[],
  user = newUser(world.nextId(), name),
): string {
  guild.members[user.id] = { user, roles, joined_at: isoTime(world.now()) };
  return user.id;
}

export function addEmoji(world: World, guild: Guild, name: string, fields: Partial<Emoji> = {}): string {
  const id = world.nextId();
  guild.emojis = [
    ...(guild.emojis ?? []),
    { id, name, animated: false, available: true, roles: [], ...fields },
  ];
  return id;
}

export function addChannel(world: World, guild: Guild, name: string, fields: Partial<Channel> = {}): string {
  const id = world.nextId();
  // Only the order matters.
  const position = world.state.idsIssued;
  const plain = { type: ChannelType.text, flags: 0, parent_id: null, permission_overwrites: [] };
  world.state.channels[id] = { id, guild_id: guild.id, name, position, ...plain, ...fields };
  if (isForum(world.channel(id))) world.channel(id).available_tags ??= [];
  return id;
}

export function addThread(
  world: World,
  parentId: string,
  name: string,
  state: { archived?: boolean; locked?: boolean } = {},
): string {
  const parent = world.channel(parentId);
  const thread = newThread(world, parent, name, world.guild(parent.guild_id).owner_id);
  Object.assign(thread.thread_metadata ?? {}, state);
  world.state.channels[thread.id] = thread;
  return thread.id;
}

export function setOverwrite(
  world: World,
  channelId: string,
  id: string,
  { allow = [], deny = [] }: Rights,
): void {
  const channel = world.channel(channelId);
  const type = id in world.guild(channel.guild_id).members ? OverwriteType.member : OverwriteType.role;
  const others = (channel.permission_overwrites ?? []).filter((each) => each.id !== id);
  channel.permission_overwrites = [
    ...others,
    { id, type, allow: String(bits(allow)), deny: String(bits(deny)) },
  ];
}

export function seedGuild(world: World, name: string): Seed {
  const guild: Guild = { id: world.nextId(), name, owner_id: "", roles: [], members: {} };
  world.state.guilds[guild.id] = guild;

  const roles = {
    everyone: addRole(world, guild, "@everyone", EVERYONE),
    mentionable: addRole(world, guild, "Subscribers", [], true),
    unmentionable: addRole(world, guild, "Staff", []),
    bot: addRole(world, guild, "Bots", ["MentionEveryone", "PinMessages", ...EVENTS, ...STAGE]),
    moderators: addRole(world, guild, "Moderators", ["ManageMessages", "PinMessages", ...EVENTS]),
    admins: addRole(world, guild, "Admins", ["Administrator"]),
  };
  const members = {
    admin: addMember(world, guild, "admin", [roles.admins]),
    moderator: addMember(world, guild, "moderator", [roles.moderators]),
    member: addMember(world, guild, "member", [roles.mentionable]),
  };
  guild.owner_id = members.admin;
  addMember(world, guild, world.state.bot.username, [roles.bot], world.state.bot);

  const tags = { news: world.nextId(), help: world.nextId(), moderated: world.nextId() };
  const available_tags = [
    { id: tags.news, name: "News", moderated: false, emoji_id: null, emoji_name: null },
    { id: tags.help, name: "Help", moderated: false, emoji_id: null, emoji_name: null },
    { id: tags.moderated, name: "Official", moderated: true, emoji_id: null, emoji_name: null },
  ];
  const general = addChannel(world, guild, "general");
  const channels = {
    general,
    announcements: addChannel(world, guild, "announcements", { type: ChannelType.announcement }),
    modLog: addChannel(world, guild, "mod-log"),
    adminOnly: addChannel(world, guild, "admin-only"),
    botMuted: addChannel(world, guild, "no-bots"),
    forum: addChannel(world, guild, "forum", { type: ChannelType.forum, available_tags }),
    thread: addThread(world, general, "planning"),
    archivedThread: addThread(world, general, "old-plans", { archived: true }),
    voice: addChannel(world, guild, "voice", { type: ChannelType.voice }),
    stage: addChannel(world, guild, "stage", { type: ChannelType.stage }),
  };
  setOverwrite(world, channels.adminOnly, roles.everyone, { deny: ["SendMessages"] });
  setOverwrite(world, channels.adminOnly, roles.bot, { allow: ["SendMessages"] });
  setOverwrite(world, channels.botMuted, roles.bot, { deny: ["SendMessages"] });

  addEmoji(world, guild, "bellman");
  addEmoji(world, guild, "party", { animated: true });
  const colours = { [roles.mentionable]: 0x2ecc71, [roles.moderators]: 0x3498db };
  for (const role of guild.roles) role.color = colours[role.id] ?? 0;

  const seed = { id: guild.id, roles, members, channels, tags };
  world.state.seeds.push(seed);
  return seed;
}
