// All that the editor holds of an announcement. It is plain JSON, so that the browser can keep it.

import { DAY_MS, HOUR_MS } from "../../base/instant.ts";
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
import { byOption, POST_OPTIONS } from "../../message/post-options.ts";
import type { Day } from "../../time/clock/calendar.ts";
import type { BodyOf } from "../client/http.ts";
import { request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { type App, channelOf, ownKey } from "../shell/context.ts";
import { type Wall, wallOf } from "../shell/format.ts";
import { keep, recall } from "../shell/storage.ts";
import { fileChanges } from "./files.ts";
import { storedMessage, tidied } from "./message.ts";
import { type Written, withNames, withTags } from "./names.ts";
import { ruleWords } from "./repeats.ts";

const USUAL_TIME_MS = 9 * HOUR_MS;

/** Lengths of time are as they are typed. */
export type Options = {
  [Name in OptionName]: KindOfOption<Name> extends "length" ? string : OptionValues[Name];
};

export interface Draft {
  /** Sent as the Idempotency-Key, so that a second click after a lost reply stores nothing twice. */
  key: string;
  /** The announcement that is being edited, as it was read. */
  of?: AnnouncementJson;
  /** What a new one was begun from, if it is not blank. */
  source?: string;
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

export function newDraft({ server, zone }: App, day?: Day, wall?: Wall, repeat = 0): Draft {
  // Far enough off not to pass while the post is being written.
  const nextHour = Math.round(wallOf(Date.now(), zone) / HOUR_MS + 1) * HOUR_MS;
  const when = wall ?? Math.max(nextHour, (day ?? 0) * DAY_MS + USUAL_TIME_MS);
  const channels = [channelOf(server, recall<string>(ownKey(server, "channel")) ?? null), ...server.channels];
  return {
    key: crypto.randomUUID(),
    channelId: channels.find((channel) => channel?.can_post)?.id ?? "",
    when: ruleWords(when, repeat),
    zone,
    maxSends: "",
    templateId: null,
    written: withNames(server, textMessage("")),
    options: asTyped(DEFAULT_OPTIONS),
  };
}

export function draftOf({ server, zone }: App, of: AnnouncementJson): Draft {
  return {
    key: crypto.randomUUID(),
    of,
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
export function copyOf(app: App, original: AnnouncementJson): Draft {
  const { of: _, ...rest } = draftOf(app, original);
  const copy = { ...rest, source: `copy:${original.id}`, droppedWebhook: original.webhook?.name };
  const { when, zone } = newDraft(app);
  return original.upcoming.length > 0 && !original.event ? copy : { ...copy, when, zone };
}

export function messageIn({ server }: App, { written }: Pick<Draft, "written">): Message {
  return tidied(withTags(server, written).message);
}

export function settingOf(
  { server }: App,
  { channelId, templateId, options, of }: Draft,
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

/** What does not apply to this channel, or to a single post, is left out, though the form remembers it. */
function bodyOf(app: App, draft: Draft, repeats: boolean): BodyOf<"POST /scheduled"> {
  const { channelId, when, zone, maxSends, templateId, options } = draft;
  const setting = settingOf(app, draft, repeats);
  return {
    channel_id: channelId,
    when,
    timezone: zone,
    max_sends: (repeats && maxSends) || null,
    template_id: templateId,
    message_content: templateId === null ? writeMessageJson(messageIn(app, draft)) : undefined,
    ...byOption<Required<GivenOptions>>((name) => {
      const value = fits(name, setting) ? options[name] : null;
      return typeof value === "string" ? value.trim() || null : value;
    }),
  };
}

/** The parts that the draft has not changed, such as the text beside a new embed, are as `latest` has them. */
function merged(mine: Message, before: Message, latest: Message): Message {
  const parts = Object.keys({ ...before, ...latest }) as (keyof Message)[];
  const untouched = parts.filter(
    (part) => part !== "files" && JSON.stringify(mine[part]) === JSON.stringify(before[part]),
  );
  return { ...mine, ...Object.fromEntries(untouched.map((part) => [part, latest[part]])) };
}

/** An edit sends only what was changed, so that the rest stays as it is, or as someone else made it in `latest`. */
export async function saveDraft(
  app: App,
  draft: Draft,
  repeats: boolean,
  latest?: AnnouncementJson,
): Promise<AnnouncementJson> {
  const { of, key, language, templateId, written } = draft;
  const body = bodyOf(app, draft, repeats);
  const before = of && draftOf(app, of);
  const had = before?.templateId === null ? before.written.message.files : [];
  const { files, removed } = await fileChanges(had, templateId === null ? written.message.files : had);
  if (!of || !before) {
    keep(ownKey(app.server, "channel"), draft.channelId);
    return request("POST /scheduled", {
      body: { ...body, language },
      files,
      headers: { "idempotency-key": key },
    });
  }
  const old = new Map(Object.entries(bodyOf(app, before, of.schedule_type === "recurring")));
  const changes: typeof body = Object.fromEntries(
    Object.entries(body).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(old.get(name))),
  );
  if (changes.message_content && latest?.template_id === null && before.templateId === null) {
    const theirs = messageIn(app, draftOf(app, latest));
    changes.message_content = writeMessageJson(merged(messageIn(app, draft), messageIn(app, before), theirs));
  }
  // The first message of a template that is left behind brings its files as uploads.
  const leftBehind = before.templateId !== null && templateId === null ? of.files.map(({ id }) => id) : [];
  return request("PATCH /scheduled/:id", {
    at: [of.id],
    body: { ...changes, language, remove_files: [...removed, ...leftBehind] },
    files,
    revision: (latest ?? of).revision,
  });
}
