// How a message is posted, and what happens to it afterwards. Storage, backups, commands, forms and the API follow this table.

import * as v from "valibot";
import { SECOND_MS } from "../base/instant.ts";
import { code } from "../base/text.ts";

/** By kind, as commands, forms and the API have them. A length is in seconds. */
interface Values {
  switch: boolean;
  length: number | null;
  text: string | null;
  /** True leaves the name to the post's first words. */
  thread: boolean | string;
  emojis: string[];
  ids: string[];
}
export type OptionKind = keyof Values;

/** What decides whether a form offers an option. */
export interface Setting {
  channelKind: string;
  repeats?: boolean;
  hasTemplate?: boolean;
  isReminder?: boolean;
  pins?: boolean;
}

interface Wording {
  /** Beside its control in the calendar. */
  label: string;
  /** Under that control, on a command's option and in the API's document. */
  hint: string;
  /** For a switch, what Discord's editor calls the state that is not its default. */
  choice?: string;
  fits?(setting: Setting): boolean;
}

interface Option<Value, Stored> extends Wording {
  show(stored: Stored): Value;
  store(value: Value, stored: Stored): Stored;
  /** Completes "Each post: …". It is asked only of a value that is not the default, and gets a length in words. */
  words?(value: string): string;
  maxDays?: number;
}

type Parsed<Entries extends v.ObjectEntries> = Partial<v.InferOutput<v.ObjectSchema<Entries, undefined>>>;
type Defined<Kind extends OptionKind, Entries extends v.ObjectEntries> = Option<
  Values[Kind],
  Parsed<Entries>
> & {
  kind: Kind;
  stored: Entries;
};

function option<Kind extends OptionKind, Entries extends v.ObjectEntries>(
  kind: Kind,
  stored: Entries,
  rest: Option<Values[Kind], Parsed<Entries>>,
): Defined<Kind, Entries> {
  return { kind, stored, ...rest };
}

/** Off unless `key` is stored. */
function toggle<Key extends string>(key: Key, words: string, wording: Wording) {
  const under = <Value>(value: Value): Record<Key, Value> => ({ [key]: value }) as Record<Key, Value>;
  return {
    ...wording,
    kind: "switch" as const,
    stored: under(v.optional(v.boolean())),
    show: (stored: { [K in Key]?: boolean }) => stored[key] === true,
    store: (isOn: boolean) => under(isOn || undefined),
    words: () => words,
  };
}

const forum = v.optional(v.object({ title: v.optional(v.string()), tagIds: v.array(v.string()) }));
const inForum = ({ channelKind }: Setting): boolean => channelKind === "forum";

/** By the name that commands and the API give each. They are stored in this order, and described in it. */
const TABLE = {
  silent: toggle("silent", "silent", {
    label: "Silent",
    hint: "Nobody gets a notification",
    choice: "Post it silently, with no notification",
  }),
  link_previews: option(
    "switch",
    { noPreviews: v.optional(v.boolean()) },
    {
      label: "Link previews",
      hint: "Discord unfolds the links in it",
      choice: "Show no link previews",
      show: ({ noPreviews }) => !noPreviews,
      store: (isOn) => ({ noPreviews: !isOn || undefined }),
      words: () => "no link previews",
    },
  ),
  publish: toggle("publish", "published", {
    label: "Publish it",
    hint: "Publish it to the servers that follow the channel",
    choice: "Publish it to the channel's followers",
    fits: ({ channelKind }) => channelKind === "announcement",
  }),
  pin: toggle("pin", "pinned", {
    label: "Pin it",
    hint: "Put it in the channel's pins",
    choice: "Pin it, and unpin the post before it",
  }),
  // A channel holds only so many pins, so by default each post takes the place of the last.
  keep_pins: option(
    "switch",
    { pin: v.optional(v.boolean()), unpinPrevious: v.optional(v.boolean()) },
    {
      label: "Keep earlier pins",
      hint: "Otherwise the one before is unpinned",
      choice: "Pin it, and keep the earlier pins",
      fits: ({ repeats, pins }) => Boolean(repeats && pins),
      show: ({ pin, unpinPrevious }) => Boolean(pin && !unpinPrevious),
      store: (keeps, { pin }) => ({ unpinPrevious: (pin && !keeps) || undefined }),
      words: () => "pinned for good",
    },
  ),
  thread: option(
    "thread",
    { thread: v.optional(v.object({ name: v.optional(v.string()) })) },
    {
      label: "Start a thread",
      hint: "Start a thread under it, with this name, such as Question {count}",
      fits: ({ channelKind }) => channelKind === "text" || channelKind === "announcement",
      show: ({ thread }) => thread?.name ?? thread !== undefined,
      store: (typed) => ({ thread: readThread(String(typed).trim()) }),
      words: (name) => `starts a thread${name === "true" ? "" : ` named ${code(name, 100)}`}`,
    },
  ),
  reactions: option(
    "emojis",
    { reactions: v.optional(v.array(v.string())) },
    {
      label: "Reactions to add",
      hint: "Each an emoji, or one of the server's as <:name:id>",
      show: ({ reactions = [] }) => reactions,
      store: (reactions) => ({ reactions: reactions.length > 0 ? reactions : undefined }),
      words: (emojis) => `gets ${emojis}`,
    },
  ),
  delete_after: option(
    "length",
    { deleteAfterMs: v.optional(v.number()) },
    {
      label: "Delete it after",
      hint: "Such as 2h, up to 90 days",
      // As long as a run stays in the history.
      maxDays: 90,
      show: ({ deleteAfterMs }) => (deleteAfterMs ? deleteAfterMs / SECOND_MS : null),
      store: (seconds) => ({ deleteAfterMs: seconds ? Math.round(seconds * SECOND_MS) : undefined }),
      words: (length) => `deleted after ${length}`,
    },
  ),
  replace: toggle("replace", "replaces the one before", {
    label: "Replace the last post",
    hint: "Deletes the one before",
    choice: "Delete the post before it",
    fits: ({ repeats }) => Boolean(repeats),
  }),
  late_limit: option(
    "length",
    { lateLimitMs: v.nullish(v.number()) },
    {
      label: "Drop it if it is later than",
      hint: "Do not post if later than this, such as 10m",
      show: ({ lateLimitMs }) => (lateLimitMs ? lateLimitMs / SECOND_MS : null),
      store: (seconds) => ({ lateLimitMs: seconds && Math.round(seconds * SECOND_MS) }),
      words: (length) => `left out if over ${length} late`,
    },
  ),
  // With a template, false makes a pool.
  loop: option(
    "switch",
    { loop: v.optional(v.boolean()) },
    {
      label: "Start over after the last message",
      hint: "If not, each message is posted once, and then it waits for more",
      choice: "Post each of the template's messages only once",
      fits: ({ hasTemplate }) => Boolean(hasTemplate),
      show: ({ loop = true }) => loop,
      store: (loops) => ({ loop: loops && undefined }),
      words: () => "takes a message that is not used again",
    },
  ),
  ping_interested: toggle("pingInterested", "pings the interested members", {
    label: "Ping the interested",
    hint: "Ping the members who are interested in the event",
    choice: "Ping the members who are interested",
    fits: ({ isReminder }) => Boolean(isReminder),
  }),
  // `forum` is stored when, and only when, the channel is one.
  forum_title: option(
    "text",
    { forum },
    {
      label: "Title of the forum post",
      hint: "The message's first line, if left empty",
      fits: inForum,
      show: ({ forum }) => forum?.title ?? null,
      store: (title, { forum }) => ({
        forum: title || forum ? { tagIds: forum?.tagIds ?? [], ...(title && { title }) } : undefined,
      }),
    },
  ),
  forum_tags: option(
    "ids",
    { forum },
    {
      label: "Tags",
      hint: "Of the forum",
      fits: inForum,
      show: ({ forum }) => forum?.tagIds ?? [],
      store: (ids, { forum }) => ({
        forum: ids.length > 0 || forum ? { ...forum, tagIds: [...new Set(ids)] } : undefined,
      }),
    },
  ),
};

type Table = typeof TABLE;
export type OptionName = keyof Table;
export type KindOfOption<Name extends OptionName> = Table[Name]["kind"];
export type OptionValue = Values[OptionKind];
export type OptionValues = { [Name in OptionName]: Values[KindOfOption<Name>] };
/** Null is the default, and a length may be in words. */
export type GivenOptions = {
  [Name in OptionName]?:
    | OptionValues[Name]
    | (KindOfOption<Name> extends "length" ? string : never)
    | null
    | undefined;
};

type Merged<Each> = (Each extends unknown ? (each: Each) => void : never) extends (
  all: infer All extends v.ObjectEntries,
) => void
  ? All
  : never;
type Entries = Merged<Table[OptionName]["stored"]>;
/** All that the table stores. The late limit has a column of its own, and the rest are one. */
export type Terms = Parsed<Entries>;
export type PostOptions = Omit<Terms, "lateLimitMs">;

export const POST_OPTIONS: Record<OptionName, Option<OptionValue, Terms> & { kind: OptionKind }> = TABLE;
export const OPTION_NAMES = Object.keys(TABLE) as OptionName[];

const entries: Entries = Object.assign({}, ...Object.values(TABLE).map(({ stored }) => stored));
export const postOptionsSchema = v.omit(v.object(entries), ["lateLimitMs"]);

/** A value for each option. The compiler cannot follow a loop over names, so `Result` is taken on trust. */
export function byOption<Result extends Record<OptionName, unknown>>(
  make: (name: OptionName) => unknown,
): Result {
  return Object.fromEntries(OPTION_NAMES.map((name) => [name, make(name)])) as Result;
}

/** A name, or the yes or no of someone who takes the option for a switch. */
function readThread(name: string): { name?: string } | undefined {
  if (/^(?:|no|false|off|none)$/i.test(name)) return undefined;
  return /^(?:yes|true|on)$/i.test(name) ? {} : { name };
}
