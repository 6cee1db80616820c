/**
 * Discord's numbers and shapes, as far as the stand-in uses them. All are checked against discord-api-types,
 * or derived from it. What is stored is a part of a shape; wire.ts makes the whole.
 */
import type * as Api from "discord-api-types/v10";

export const ChannelType = {
  text: 0 satisfies Api.ChannelType.GuildText,
  voice: 2 satisfies Api.ChannelType.GuildVoice,
  category: 4 satisfies Api.ChannelType.GuildCategory,
  announcement: 5 satisfies Api.ChannelType.GuildAnnouncement,
  announcementThread: 10 satisfies Api.ChannelType.AnnouncementThread,
  thread: 11 satisfies Api.ChannelType.PublicThread,
  privateThread: 12 satisfies Api.ChannelType.PrivateThread,
  stage: 13 satisfies Api.ChannelType.GuildStageVoice,
  forum: 15 satisfies Api.ChannelType.GuildForum,
  media: 16 satisfies Api.ChannelType.GuildMedia,
} as const;
export const ChannelFlag = {
  requireTag: 16 satisfies Api.ChannelFlags.RequireTag,
} as const;
export const OverwriteType = {
  role: 0 satisfies Api.OverwriteType.Role,
  member: 1 satisfies Api.OverwriteType.Member,
} as const;
export const MessageType = {
  default: 0 satisfies Api.MessageType.Default,
  pinNotice: 6 satisfies Api.MessageType.ChannelPinnedMessage,
  commandReply: 20 satisfies Api.MessageType.ChatInputCommand,
} as const;
export const MessageFlag = {
  crossposted: 1 satisfies Api.MessageFlags.Crossposted,
  suppressEmbeds: 4 satisfies Api.MessageFlags.SuppressEmbeds,
  hasThread: 32 satisfies Api.MessageFlags.HasThread,
  ephemeral: 64 satisfies Api.MessageFlags.Ephemeral,
  loading: 128 satisfies Api.MessageFlags.Loading,
  silent: 4096 satisfies Api.MessageFlags.SuppressNotifications,
  hasSnapshot: 16384 satisfies Api.MessageFlags.HasSnapshot,
  layout: 32768 satisfies Api.MessageFlags.IsComponentsV2,
} as const;
export const ComponentType = {
  row: 1 satisfies Api.ComponentType.ActionRow,
  button: 2 satisfies Api.ComponentType.Button,
  stringSelect: 3 satisfies Api.ComponentType.StringSelect,
  textInput: 4 satisfies Api.ComponentType.TextInput,
  userSelect: 5 satisfies Api.ComponentType.UserSelect,
  roleSelect: 6 satisfies Api.ComponentType.RoleSelect,
  mentionableSelect: 7 satisfies Api.ComponentType.MentionableSelect,
  channelSelect: 8 satisfies Api.ComponentType.ChannelSelect,
  section: 9 satisfies Api.ComponentType.Section,
  textDisplay: 10 satisfies Api.ComponentType.TextDisplay,
  thumbnail: 11 satisfies Api.ComponentType.Thumbnail,
  gallery: 12 satisfies Api.ComponentType.MediaGallery,
  file: 13 satisfies Api.ComponentType.File,
  separator: 14 satisfies Api.ComponentType.Separator,
  container: 17 satisfies Api.ComponentType.Container,
  label: 18 satisfies Api.ComponentType.Label,
  fileUpload: 19 satisfies Api.ComponentType.FileUpload,
  radioGroup: 21 satisfies Api.ComponentType.RadioGroup,
  checkboxGroup: 22 satisfies Api.ComponentType.CheckboxGroup,
  checkbox: 23 satisfies Api.ComponentType.Checkbox,
} as const;
export const ButtonStyle = {
  link: 5 satisfies Api.ButtonStyle.Link,
} as const;
export const CommandType = {
  slash: 1 satisfies Api.ApplicationCommandType.ChatInput,
  message: 3 satisfies Api.ApplicationCommandType.Message,
} as const;
export const OptionType = {
  subcommand: 1 satisfies Api.ApplicationCommandOptionType.Subcommand,
  group: 2 satisfies Api.ApplicationCommandOptionType.SubcommandGroup,
  string: 3 satisfies Api.ApplicationCommandOptionType.String,
  integer: 4 satisfies Api.ApplicationCommandOptionType.Integer,
  boolean: 5 satisfies Api.ApplicationCommandOptionType.Boolean,
  user: 6 satisfies Api.ApplicationCommandOptionType.User,
  channel: 7 satisfies Api.ApplicationCommandOptionType.Channel,
  role: 8 satisfies Api.ApplicationCommandOptionType.Role,
  mentionable: 9 satisfies Api.ApplicationCommandOptionType.Mentionable,
  number: 10 satisfies Api.ApplicationCommandOptionType.Number,
  attachment: 11 satisfies Api.ApplicationCommandOptionType.Attachment,
} as const;
export const InteractionType = {
  ping: 1 satisfies Api.InteractionType.Ping,
  command: 2 satisfies Api.InteractionType.ApplicationCommand,
  component: 3 satisfies Api.InteractionType.MessageComponent,
  autocomplete: 4 satisfies Api.InteractionType.ApplicationCommandAutocomplete,
  modalSubmit: 5 satisfies Api.InteractionType.ModalSubmit,
} as const;
export const ResponseType = {
  pong: 1 satisfies Api.InteractionResponseType.Pong,
  message: 4 satisfies Api.InteractionResponseType.ChannelMessageWithSource,
  deferredMessage: 5 satisfies Api.InteractionResponseType.DeferredChannelMessageWithSource,
  deferredUpdate: 6 satisfies Api.InteractionResponseType.DeferredMessageUpdate,
  update: 7 satisfies Api.InteractionResponseType.UpdateMessage,
  choices: 8 satisfies Api.InteractionResponseType.ApplicationCommandAutocompleteResult,
  modal: 9 satisfies Api.InteractionResponseType.Modal,
} as const;

/** An optional field, which Discord also accepts as null. */
export type Maybe<T> = T | null | undefined;
/** With plain strings for the package's string enums, which only its code could give. */
export type Wire<T> = T extends string
  ? `${T}`
  : T extends Api.APIMessageTopLevelComponent
    ? T
    : T extends object
      ? { [Key in keyof T]: Wire<T[Key]> }
      : T;

type AnyKey<Union> = Union extends unknown ? keyof Union : never;
type Field<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : never) : never;
/** Every member of a union in one shape, for code that treats them alike. `type` says which fields apply. */
export type Merged<Union> = Pick<Union, keyof Union> & {
  [Key in Exclude<AnyKey<Union>, keyof Union>]?: Field<Union, Key>;
};

export type User = Api.APIUser;
export type Member = Pick<Api.APIGuildMember, "user" | "nick" | "roles" | "joined_at">;
export type Role = Pick<Api.APIRole, "id" | "name" | "permissions" | "mentionable" | "position"> & {
  color?: number;
};
export type Emoji = Required<Pick<Api.APIEmoji, "animated" | "available" | "roles">> & {
  id: string;
  name: string;
};
export type Channel = Required<Pick<Api.APIThreadChannel, "id" | "guild_id" | "name" | "flags">> &
  Partial<Pick<Api.APIThreadChannel, "applied_tags" | "owner_id" | "thread_metadata">> &
  Partial<
    Pick<Api.APIGuildForumChannel, "parent_id" | "position" | "permission_overwrites" | "available_tags">
  > & {
    type: (typeof ChannelType)[keyof typeof ChannelType];
  };
export type Webhook = Required<Pick<Api.APIWebhook, "id" | "token" | "guild_id">> & {
  name: string;
  channel_id: string;
};

export type Embed = Wire<Api.APIEmbed>;
export type Component = Merged<Api.APIMessageComponent | Api.APIModalComponent>;
export type Poll = Api.RESTAPIPoll;
export type Attachment = Api.APIAttachment & { content_type: string };
export type Reaction = Api.APIPartialEmoji;
export type AllowedMentions = Wire<Api.APIAllowedMentions>;

/** As it was sent. */
export type ApiMessage = Pick<
  Api.APIMessage,
  | "id"
  | "type"
  | "channel_id"
  | "author"
  | "content"
  | "pinned"
  | "timestamp"
  | "edited_timestamp"
  | "webhook_id"
> & {
  embeds: Embed[];
  components: Api.APIMessageTopLevelComponent[];
  attachments: Attachment[];
  poll?: Poll;
  flags: number;
  /** The bot's own, in the order in which it added them. */
  reactions?: Reaction[];
};

/** Of a new message or an edit. */
export type MessageBody = Wire<
  Api.RESTPatchAPIChannelMessageJSONBody &
    Pick<Api.RESTPostAPIChannelMessageJSONBody, "poll" | "nonce" | "enforce_nonce">
>;
export type Modal = Api.APIModalInteractionResponseCallbackData;

export type Choice = Api.APIApplicationCommandOptionChoice;
export type Option = Merged<Api.APIApplicationCommandOption>;
export type Command = Api.APIApplicationCommand;
export type CommandBody = Pick<Command, "name"> & Partial<Command>;

export type Resolved = Wire<
  Api.APIInteractionDataResolved & Partial<Api.APIMessageApplicationCommandInteractionDataResolved>
>;
/** An app that checks nothing can give any value for any type. */
export type GivenOption = Omit<Merged<Api.APIApplicationCommandInteractionDataOption>, "options"> & {
  options?: GivenOption[];
};
export type CommandData = Omit<Merged<Api.APIApplicationCommandInteractionData>, "options" | "resolved"> & {
  options?: GivenOption[];
  resolved?: Resolved;
};
export type ComponentData = Omit<Merged<Api.APIMessageComponentInteractionData>, "resolved"> & {
  resolved?: Resolved;
};
export type ModalData = Wire<Api.APIModalSubmission>;

type BaseInteraction = Wire<Api.APIBaseInteraction<Api.InteractionType, never>>;
export type Interaction = Omit<BaseInteraction, "data"> &
  Required<Pick<BaseInteraction, "guild_id" | "channel_id" | "member">> & {
    data: CommandData | ComponentData | ModalData;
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

export function isSelect(component: Component): component is Component & Api.APISelectMenuComponent {
  return component.custom_id !== undefined && component.type !== ComponentType.button;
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
