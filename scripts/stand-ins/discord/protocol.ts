/** Discord's numbers and wire shapes, as far as the stand-in uses them. */

export const ChannelType = {
  text: 0,
  voice: 2,
  category: 4,
  announcement: 5,
  announcementThread: 10,
  thread: 11,
  privateThread: 12,
  stage: 13,
  forum: 15,
  media: 16,
} as const;
export const ChannelFlag = { requireTag: 1 << 4 } as const;
export const OverwriteType = { role: 0, member: 1 } as const;
export const MessageType = { default: 0, pinNotice: 6, commandReply: 20 } as const;
export const MessageFlag = {
  crossposted: 1 << 0,
  suppressEmbeds: 1 << 2,
  hasThread: 1 << 5,
  ephemeral: 1 << 6,
  loading: 1 << 7,
  silent: 1 << 12,
  hasSnapshot: 1 << 14,
  layout: 1 << 15,
} as const;
export const ComponentType = {
  row: 1,
  button: 2,
  stringSelect: 3,
  textInput: 4,
  userSelect: 5,
  roleSelect: 6,
  mentionableSelect: 7,
  channelSelect: 8,
  section: 9,
  textDisplay: 10,
  thumbnail: 11,
  gallery: 12,
  file: 13,
  separator: 14,
  container: 17,
  label: 18,
  fileUpload: 19,
  radioGroup: 21,
  checkboxGroup: 22,
  checkbox: 23,
} as const;
export const ButtonStyle = { link: 5 } as const;
export const CommandType = { slash: 1, message: 3 } as const;
export const OptionType = {
  subcommand: 1,
  group: 2,
  string: 3,
  integer: 4,
  boolean: 5,
  user: 6,
  channel: 7,
  role: 8,
  mentionable: 9,
  number: 10,
  attachment: 11,
} as const;
export const InteractionType = {
  ping: 1,
  command: 2,
  component: 3,
  autocomplete: 4,
  modalSubmit: 5,
} as const;
export const ResponseType = {
  pong: 1,
  message: 4,
  deferredMessage: 5,
  deferredUpdate: 6,
  update: 7,
  choices: 8,
  modal: 9,
} as const;

/** An optional field, which Discord also accepts as null. */
export type Maybe<T> = T | null | undefined;

export type User = { id: string; username: string; discriminator: string; avatar: null; bot?: boolean };
export type Member = { user: User; nick?: string | null; roles: string[]; joined_at: string };
export type Role = {
  id: string;
  name: string;
  permissions: string;
  mentionable: boolean;
  position: number;
  color?: number;
};
export type Emoji = { id: string; name: string; animated: boolean; available: boolean; roles: string[] };
export type Reaction = { id: string | null; name: string };
export type Overwrite = { id: string; type: number; allow: string; deny: string };
export type Channel = {
  id: string;
  guild_id: string;
  type: number;
  name: string;
  flags: number;
  parent_id: string | null;
  position?: number;
  permission_overwrites?: Overwrite[];
  available_tags?: { id: string; name: string; moderated: boolean }[];
  applied_tags?: string[];
  owner_id?: string;
  thread_metadata?: {
    archived: boolean;
    locked: boolean;
    archive_timestamp: string;
    create_timestamp: string;
  };
};

export type ApiMessage = {
  id: string;
  type: number;
  channel_id: string;
  author: User;
  /** As it was sent. The API gives it back trimmed. */
  content: string;
  embeds: Embed[];
  components: Component[];
  attachments: Attachment[];
  poll?: Poll | undefined;
  flags: number;
  pinned: boolean;
  timestamp: string;
  edited_timestamp: string | null;
  webhook_id?: string | undefined;
  /** The bot's own, in the order in which it added them. */
  reactions?: Reaction[];
};

export type Webhook = { id: string; token: string; name: string; guild_id: string; channel_id: string };

export type Embed = {
  type?: Maybe<string>;
  title?: Maybe<string>;
  description?: Maybe<string>;
  url?: Maybe<string>;
  color?: Maybe<number>;
  timestamp?: Maybe<string>;
  author?: Maybe<{ name?: Maybe<string>; icon_url?: Maybe<string> }>;
  footer?: Maybe<{ text?: Maybe<string>; icon_url?: Maybe<string> }>;
  image?: Maybe<{ url?: Maybe<string> }>;
  thumbnail?: Maybe<{ url?: Maybe<string> }>;
  fields?: Maybe<{ name: string; value: string; inline?: Maybe<boolean> }[]>;
};
/** Every kind of component in one shape: `type` says which fields apply. */
export type Component = {
  type: number;
  id?: Maybe<number>;
  custom_id?: Maybe<string>;
  label?: Maybe<string>;
  description?: Maybe<string>;
  content?: Maybe<string>;
  placeholder?: Maybe<string>;
  style?: number;
  url?: Maybe<string>;
  emoji?: Maybe<{ name: string }>;
  disabled?: Maybe<boolean>;
  required?: Maybe<boolean>;
  value?: Maybe<string>;
  min_length?: Maybe<number>;
  max_length?: Maybe<number>;
  min_values?: Maybe<number>;
  max_values?: Maybe<number>;
  options?: { label: string; value: string; default?: Maybe<boolean> }[];
  default_values?: Maybe<{ id: string }[]>;
  channel_types?: Maybe<number[]>;
  components?: Component[];
  component?: Component;
  accessory?: Component;
  default?: Maybe<boolean>;
  media?: { url: string };
  file?: { url: string };
  items?: { media: { url: string } }[];
};
export type Poll = {
  question: { text?: Maybe<string> };
  answers: { poll_media: { text?: Maybe<string> } }[];
  duration?: Maybe<number>;
  allow_multiselect?: Maybe<boolean>;
};
export type AllowedMentions = { parse?: Maybe<string[]>; users?: Maybe<string[]>; roles?: Maybe<string[]> };
export type Attachment = {
  id: string;
  filename: string;
  title?: string;
  description?: string;
  size: number;
  content_type: string;
  url: string;
  proxy_url: string;
  ephemeral: boolean;
};
export type MessageBody = {
  content?: Maybe<string>;
  embeds?: Maybe<Embed[]>;
  components?: Maybe<Component[]>;
  poll?: Maybe<Poll>;
  attachments?: Maybe<
    { id: string; filename?: Maybe<string>; title?: Maybe<string>; description?: Maybe<string> }[]
  >;
  allowed_mentions?: Maybe<AllowedMentions>;
  flags?: Maybe<number>;
  nonce?: Maybe<string | number>;
  enforce_nonce?: Maybe<boolean>;
};
export type Modal = { custom_id: string; title: string; components: Component[] };

export type Choice = { name: string; value: string | number };
export type Option = {
  type: number;
  name: string;
  description: string;
  required?: Maybe<boolean>;
  autocomplete?: Maybe<boolean>;
  choices?: Maybe<Choice[]>;
  channel_types?: Maybe<number[]>;
  min_value?: Maybe<number>;
  max_value?: Maybe<number>;
  min_length?: Maybe<number>;
  max_length?: Maybe<number>;
  options?: Maybe<Option[]>;
};
export type CommandBody = {
  name: string;
  type?: Maybe<number>;
  description?: Maybe<string>;
  options?: Maybe<Option[]>;
  default_member_permissions?: Maybe<string | number>;
};
export type Command = CommandBody & {
  id: string;
  application_id: string;
  version: string;
  nsfw: boolean;
  type: number;
  guild_id?: string;
};

export type Interaction = {
  id: string;
  type: number;
  token: string;
  guild_id: string;
  channel_id: string;
  member: { user: User };
  message?: { id: string };
  attachment_size_limit: number;
  data: object;
};

export function isThread(channel: Channel): boolean {
  return channel.thread_metadata !== undefined;
}

export function isVoice(channel: Channel): boolean {
  return channel.type === ChannelType.voice || channel.type === ChannelType.stage;
}

/** Forums and media channels hold posts, and no messages of their own. */
export function isForum({ type }: Channel): boolean {
  return type === ChannelType.forum || type === ChannelType.media;
}

function childrenOf({ components = [], component, accessory }: Component): Component[] {
  return [...components, ...(component ? [component] : []), ...(accessory ? [accessory] : [])];
}

/** Every component at any depth, each before those inside it. */
export function descendants(components: Maybe<Component[]>): Component[] {
  return (components ?? []).flatMap((each) => [each, ...descendants(childrenOf(each))]);
}

/** The components themselves, out of their rows, labels, sections and containers. */
export function leaves(components: Maybe<Component[]>): Component[] {
  return descendants(components).filter((each) => childrenOf(each).length === 0);
}

export function layoutTexts(components: Maybe<Component[]>): string[] {
  return leaves(components).flatMap(({ content }) => content ?? []);
}

/** Discord writes UTC as an offset, with microseconds only where there are any. */
export function isoTime(at: number): string {
  return new Date(at).toISOString().replace("Z", "000+00:00").replace(".000000", "");
}

export function byId(a: { id: string }, b: { id: string }): number {
  return Number(BigInt(a.id) - BigInt(b.id));
}
