// All that the editor holds of an announcement. It is plain JSON, so that the browser can keep it.

import { DAY_MS, HOUR_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { writeMessageJson } from "../../message/json.ts";
import { type Message, textMessage } from "../../message/message.ts";
import { DEFAULT_OPTIONS, valueText } from "../../message/option-values.ts";
import type {
  GivenOptions,
  KindOfOption,
  OptionName,
  OptionValues,
  Setting,
} from "../../message/post-options.ts";
import { byOption, OPTION_NAMES, POST_OPTIONS } from "../../message/post-options.ts";
import type { Day } from "../../time/clock/calendar.ts";
import type { BodyOf } from "../client/http.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import type { Draft } from "../drafts/store.ts";
import { type App, channelOf, ownKey } from "../shell/context.ts";
import { type Wall, wallOf } from "../shell/format.ts";
import { keep, recall } from "../shell/storage.ts";
import { fileChanges } from "./files.ts";
import { storedMessage, tidied } from "./message.ts";
import { type Written, withNames, withStandardEmoji, withTags, wordsOf } from "./names.ts";
import { ruleWords } from "./repeats.ts";

const USUAL_TIME_MS = 9 * HOUR_MS;

/** Lengths of time are as they are typed. */
export type Options = {
  [Name in OptionName]: KindOfOption<Name> extends "length" ? string : OptionValues[Name];
};

export interface PostWork {
  /** The announcement that is being edited, as it was read. */
  of?: AnnouncementJson | undefined;
  /** It was a one-time post, and is out. */
  isOut?: boolean;
  /** Saving it resumes it. */
  resumes?: boolean;
  /** The webhook of the one that it is a copy of. */
  droppedWebhook?: string | undefined;
  channelId: string;
  when: string;
  zone: string;
  language?: string;
  maxSends: string;
  /** Null while it has a message of its own. */
  templateId: number | null;
  written: Written;
  options: Options;
}

export function asTyped(values: OptionValues): Options {
  return byOption<Options>((name) =>
    POST_OPTIONS[name].kind === "length" ? valueText(values[name]) : values[name],
  );
}

export function blankPost({ server, zone }: App, day?: Day, wall?: Wall, repeat = 0): PostWork {
  // Far enough off not to pass while the post is being written.
  const nextHour = Math.round(wallOf(Date.now(), zone) / HOUR_MS + 1) * HOUR_MS;
  const when = wall ?? Math.max(nextHour, (day ?? 0) * DAY_MS + USUAL_TIME_MS);
  const channels = [channelOf(server, recall<string>(ownKey(server, "channel")) ?? null), ...server.channels];
  return {
    channelId: channels.find((channel) => channel?.can_post)?.id ?? "",
    when: ruleWords(when, repeat),
    zone,
    maxSends: "",
    templateId: null,
    written: withNames(server, textMessage("")),
    options: asTyped(DEFAULT_OPTIONS),
  };
}

export function postWork({ server, zone }: App, of: AnnouncementJson): PostWork {
  return {
    of,
    isOut: of.schedule_type === "once" && of.status === "completed" && of.send_count > 0,
    channelId: of.channel_id,
    when: of.words ?? "",
    zone: of.timezone ?? zone,
    maxSends: String(of.max_sends ?? ""),
    templateId: of.template_id,
    written: withNames(server, storedMessage(of)),
    options: asTyped({ ...DEFAULT_OPTIONS, ...of }),
  };
}

/** It keeps the time, unless that has passed or follows an event. */
export function copyOf(app: App, original: AnnouncementJson): PostWork {
  const copy = {
    ...postWork(app, original),
    of: undefined,
    isOut: false,
    droppedWebhook: original.webhook?.name,
  };
  const { when, zone } = blankPost(app);
  return original.upcoming.length > 0 && !original.event ? copy : { ...copy, when, zone };
}

export function postLabel({ of, written }: PostWork): string {
  return of ? `Changes to #${of.id}` : wordsOf(written) || "A new post";
}

export function messageIn({ server }: App, { written }: Pick<PostWork, "written">): Message {
  return tidied(withTags(server, written).message);
}

export function settingOf(
  { server }: App,
  { channelId, templateId, options, of }: PostWork,
  repeats: boolean,
): Setting {
  // Only an archived thread is in no list.
  const channelKind = channelOf(server, channelId)?.kind ?? "thread";
  return {
    channelKind,
    repeats,
    hasTemplate: templateId !== null,
    isReminder: Boolean(of?.event),
    pins: options.pin,
  };
}

export function fits(name: OptionName, setting: Setting): boolean {
  return POST_OPTIONS[name].fits?.(setting) ?? true;
}

/** As they will be posted. The form remembers the tags of other forums too. */
export function optionsIn({ server }: App, { channelId, options }: PostWork): Options {
  const { thread, forum_title, forum_tags } = options;
  const tags = channelOf(server, channelId)?.tags;
  return {
    ...options,
    thread: typeof thread === "string" ? withStandardEmoji(thread) : thread,
    forum_title: forum_title && withStandardEmoji(forum_title),
    forum_tags: forum_tags.filter((id) => tags?.some((tag) => tag.id === id) ?? true),
  };
}

/** The API would take a bare number for seconds, which nobody means. */
export function unitFault(options: Options): Refusal | undefined {
  const name = OPTION_NAMES.find(
    (each) => POST_OPTIONS[each].kind === "length" && isBareNumber(String(options[each])),
  );
  return name && new Refusal(`${options[name]} of what? Add a unit, such as hours or days.`, { field: name });
}

export function isBareNumber(typed: string): boolean {
  return /^\s*[\d.,e+-]+\s*$/.test(typed);
}

/** What does not apply to this channel, or to a single post, is left out, though the form remembers it. */
function bodyOf(app: App, work: PostWork, repeats: boolean): BodyOf<"POST /scheduled"> {
  const { channelId, when, zone, maxSends, templateId } = work;
  const options = optionsIn(app, work);
  const setting = settingOf(app, work, repeats);
  return {
    channel_id: channelId,
    when,
    timezone: zone,
    max_sends: (repeats && maxSends) || null,
    template_id: templateId,
    message_content: templateId === null ? writeMessageJson(messageIn(app, work)) : undefined,
    ...byOption<Required<GivenOptions>>((name) => {
      const value = fits(name, setting) ? options[name] : null;
      return typeof value === "string" ? value.trim() || null : value;
    }),
  };
}

/** An edit sends only what was changed, so that the rest stays exactly as it is stored. */
export async function savePost(
  app: App,
  { base, value: work, key }: Draft<"post">,
  repeats: boolean,
): Promise<AnnouncementJson> {
  const { of, language, templateId, written, resumes } = work;
  const body = bodyOf(app, work, repeats);
  const before = of && base;
  const had = before?.templateId === null ? before.written.message.files : [];
  const { files, removed } = await fileChanges(had, templateId === null ? written.message.files : had);
  if (!of || !before) {
    keep(ownKey(app.server, "channel"), work.channelId);
    return request("POST /scheduled", { body: { ...body, language }, files, key });
  }
  const old = new Map(Object.entries(bodyOf(app, before, of.schedule_type === "recurring")));
  const changes: typeof body = Object.fromEntries(
    Object.entries(body).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(old.get(name))),
  );
  // The first message of a template that is left behind brings its files as uploads.
  const leftBehind = before.templateId !== null && templateId === null ? of.files.map(({ id }) => id) : [];
  return request("PATCH /scheduled/:id", {
    at: [of.id],
    query: { send_count: of.send_count },
    body: { ...changes, language, resume: resumes, remove_files: [...removed, ...leftBehind] },
    files,
    revision: of.revision,
    key,
  });
}
