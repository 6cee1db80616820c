// What the renderer reads of a message. It is loose enough for one that is half written, and for one from Discord.

type Maybe<T> = T | null | undefined;
type Media = Maybe<{ url?: Maybe<string> }>;

export type ShownEmoji = { id?: Maybe<string>; name?: Maybe<string>; animated?: Maybe<boolean> };

export interface ShownEmbed {
  title?: Maybe<string>;
  description?: Maybe<string>;
  url?: Maybe<string>;
  color?: Maybe<number>;
  timestamp?: Maybe<string>;
  author?: Maybe<{ name?: Maybe<string>; url?: Maybe<string>; icon_url?: Maybe<string> }>;
  footer?: Maybe<{ text?: Maybe<string>; icon_url?: Maybe<string> }>;
  image?: Media;
  thumbnail?: Media;
  fields?: Maybe<{ name: string; value: string; inline?: Maybe<boolean> }[]>;
}

export interface ShownPoll {
  question: { text?: Maybe<string> };
  answers: { poll_media: { text?: Maybe<string>; emoji?: Maybe<ShownEmoji> } }[];
  /** In hours. */
  duration?: Maybe<number>;
  allow_multiselect?: Maybe<boolean>;
}

/** Every kind of component in one shape: `type` says which fields apply. */
export interface ShownComponent {
  type: number;
  components?: Maybe<ShownComponent[]>;
  accessory?: Maybe<ShownComponent>;
  content?: Maybe<string>;
  label?: Maybe<string>;
  url?: Maybe<string>;
  custom_id?: Maybe<string>;
  emoji?: Maybe<ShownEmoji>;
  disabled?: Maybe<boolean>;
  description?: Maybe<string>;
  media?: Media;
  file?: Media;
  items?: Maybe<{ media: Media; description?: Maybe<string> }[]>;
  accent_color?: Maybe<number>;
  divider?: Maybe<boolean>;
  spacing?: Maybe<number>;
}

export interface ShownFile {
  name: string;
  size: number;
  contentType: string;
  /** Undefined while its bytes are on their way. */
  address: string | undefined;
}

export interface ShownBody {
  content?: Maybe<string>;
  embeds?: Maybe<ShownEmbed[]>;
  components?: Maybe<ShownComponent[]>;
  poll?: Maybe<ShownPoll>;
  files: ShownFile[];
}
