import type { ComponentChildren, VNode } from "preact";
import { plural, sentence } from "../../base/text.ts";
import { textMessage } from "../../message/message.ts";
import { useLoad } from "../client/hooks.ts";
import { messageOf, request } from "../client/http.ts";
import type { AnnouncementJson, EventJson } from "../client/types.ts";
import { storedMessage, templateMessage } from "../editor/message.ts";
import { learnMembers, withTexts } from "../editor/names.ts";
import { optionWords } from "../editor/options-form.tsx";
import { Preview } from "../editor/preview.tsx";
import { Markdown } from "../renderer/markdown.tsx";
import { fromNow } from "../renderer/time.tsx";
import { channelOf, useApp } from "../shell/context.ts";
import { dayText, LOCALE, moment, zoneName } from "../shell/format.ts";
import { Note } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { Actions } from "./actions.tsx";
import { type PostEntry, type Standing, standingOf } from "./entries.ts";
import { Badge, ChannelTag } from "./list.tsx";
import { placeOf, recordedFacts, uncounted } from "./title.ts";

export const STATUS_STANDINGS: Record<AnnouncementJson["status"], Standing> = {
  pending: { look: "coming" },
  paused: { look: "paused", word: "Paused", icon: "pause" },
  completed: { look: "sent", word: "Finished", icon: "check" },
  cancelled: { look: "off", word: "Cancelled", icon: "stop" },
  failed: { look: "trouble", word: "Failed", icon: "alert" },
};

function Fact({ icon, children }: { icon: IconName; children: ComponentChildren }): VNode {
  return (
    <li>
      <Icon name={icon} />
      <span>{children}</span>
    </li>
  );
}

function OutLink({ href, children }: { href: string; children: string }): VNode {
  return (
    <Fact icon="out">
      <a href={href} target="_blank" rel="noreferrer">
        {children}
      </a>
    </Fact>
  );
}

function When({ at }: { at: number }): VNode {
  const { zone } = useApp();
  return (
    <Fact icon="clock">
      <strong>{moment(at, zone)}</strong>
      <small>
        {zoneName(zone)} · {fromNow(at, LOCALE)}
      </small>
    </Fact>
  );
}

function Facts({
  of,
  entry,
  at,
}: {
  of: AnnouncementJson;
  entry: PostEntry | undefined;
  at: number | undefined;
}): VNode {
  const { zone } = useApp();
  const post = entry?.post;
  const options = optionWords(useApp(), of);
  return (
    <ul class="facts">
      {at !== undefined && <When at={at} />}
      {post?.moved_from && <Fact icon="move">Moved from {moment(post.moved_from, zone)}</Fact>}
      {of.schedule_type === "recurring" && (
        <Fact icon="repeat">
          {sentence(of.description ?? "").replaceAll("`", "")}
          {of.timezone && of.timezone !== zone && ` (${zoneName(of.timezone)})`}
          {of.ends_at && `, until ${dayText(Date.parse(of.ends_at), of.timezone ?? zone)}`}
          {(of.send_count > 0 || of.max_sends) && (
            <small>
              Posted {plural(of.send_count, "time")}
              {of.max_sends && ` of ${of.max_sends}`}
            </small>
          )}
        </Fact>
      )}
      {of.paused_until && <Fact icon="pause">Paused until {moment(of.paused_until, zone)}</Fact>}
      {of.template && (
        <Fact icon="stack">
          {post?.entry ? `Message ${post.entry} of ` : "From "}the template “{of.template.name}”
          {of.messages_left !== null && (
            <small>
              {plural(of.messages_left, "message")} left
              {of.runs_out_at && `, the last on ${moment(of.runs_out_at, zone)}`}
            </small>
          )}
        </Fact>
      )}
      {options && <Fact icon="check">{options}</Fact>}
      {post?.message_url && <OutLink href={post.message_url}>Open the post in Discord</OutLink>}
    </ul>
  );
}

/** An announcement, as of one of its posts or of its next. */
export function Details({ id, entry }: { id: number; entry?: PostEntry }): VNode {
  const { server, version, zone } = useApp();
  const { value, error } = useLoad(async () => {
    const of = await request("GET /scheduled/:id", { at: [id] });
    const runId = entry?.post.run_id;
    const [template, run] = await Promise.all([
      of.template_id
        ? request("GET /templates/:id", { at: [of.template_id] }).catch(() => undefined)
        : undefined,
      runId ? request("GET /runs/:id", { at: [runId] }).catch(() => undefined) : undefined,
    ]);
    await learnMembers(
      JSON.stringify([of.message_content, of.exceptions, of.last_error, entry?.post.reason, run]),
    );
    return { of, template, record: run?.record };
  }, [id, version]);
  const of = value?.of;
  const record = value?.record;
  const post = entry?.post;
  const channelId = entry?.channelId ?? of?.channel_id;
  const time = post?.at ?? of?.upcoming[0] ?? of?.scheduled_at;
  const at = time ? Date.parse(time) : undefined;
  const usual = value?.template
    ? templateMessage(value.template, (post?.entry ?? 1) - 1)
    : of && storedMessage(of);
  const message =
    usual && post?.content !== undefined
      ? { ...(value?.template ? textMessage("") : usual), content: post.content }
      : usual;
  const standing = entry ? standingOf(entry) : of && STATUS_STANDINGS[of.status];

  const title = (
    <>
      {channelId && <ChannelTag id={channelId} />}
      <small>#{id}</small>
      {standing && <Badge {...standing} />}
    </>
  );
  return (
    <Dialog title={title} look="drawer">
      <div class="inside" aria-busy={!value && !error}>
        <Note text={error ? messageOf(error) : undefined} />
        {of && message && (
          <>
            <Facts of={of} entry={entry} at={at} />
            <Note
              kind={standing?.look === "off" ? "info" : "warning"}
              text={post?.reason ?? (post?.run_id ? undefined : of.last_error)}
            />
            <Preview
              message={
                record
                  ? storedMessage({ ...record, id })
                  : post && !post.count
                    ? withTexts(message, uncounted)
                    : message
              }
              facts={record && at ? recordedFacts(record, at) : undefined}
              at={at}
              zone={of.timezone ?? zone}
              count={post?.count ?? of.send_count + 1}
              options={record ?? of}
              of={of}
              inForum={channelOf(server, channelId ?? null)?.kind === "forum"}
            />
            {post?.status === "sent" && !record && of.updated_at > post.at && of.revision > 0 && (
              <small>This is the announcement as it is now. It may have been changed since this post.</small>
            )}
          </>
        )}
      </div>
      {of && message && <Actions of={of} entry={entry} message={message} />}
    </Dialog>
  );
}

export function EventDetails({ event }: { event: EventJson }): VNode {
  const place = placeOf(useApp().server, event);
  return (
    <Dialog title={event.name} look="drawer">
      <div class="inside">
        <ul class="facts">
          <When at={Date.parse(event.at)} />
          <Fact icon="event">
            Discord event{place && ` · ${place}`}
            <small>{event.interested} interested</small>
          </Fact>
          <OutLink href={event.url}>Open the event in Discord</OutLink>
        </ul>
        <Markdown class="markdown" text={event.description} />
      </div>
    </Dialog>
  );
}
