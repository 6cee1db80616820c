import type { ComponentChildren, VNode } from "preact";
import { plural, sentence } from "../../base/text.ts";
import { type Task, useLoad, useTask } from "../client/hooks.ts";
import { hasStatus, request, Status } from "../client/http.ts";
import type { AnnouncementJson, EventJson, OnePostJson } from "../client/types.ts";
import { storedMessage } from "../editor/message.ts";
import { knownMembers, learnMembers, withTexts } from "../editor/names.ts";
import { optionWords } from "../editor/options-form.tsx";
import { Preview, type PreviewProps } from "../editor/preview.tsx";
import { Markdown } from "../renderer/markdown.tsx";
import { fromNow } from "../renderer/time.tsx";
import { type App, channelOf, useApp } from "../shell/context.ts";
import { dayText, LOCALE, moment, zoneName } from "../shell/format.ts";
import { Button, Fault, Note, Said } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { Actions } from "./actions.tsx";
import { change } from "./changes.ts";
import { entryOf, type nameOf, type Standing, standingOf } from "./entries.ts";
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

function memberName(id: string | null): string {
  return knownMembers.find((each) => each.id === id)?.name ?? "a member";
}

function Authors({ shown: { announcement: of, undo }, task }: { shown: OnePostJson; task: Task }): VNode {
  const app = useApp();
  const act = (): Promise<void> => change(app, of, "undo", "Undone.").then(app.close);
  return (
    <Fact icon="user">
      Written by {memberName(of.user_id)}
      {of.changed_at && (
        <small>
          Last changed by {memberName(of.changed_by)}, {moment(of.changed_at, app.zone)}
        </small>
      )}
      {undo && (
        <small class="undo">
          <span>
            <Said text={`It ${undo}`} />
          </span>
          <Button icon="undo" onClick={() => task.run(act)}>
            Undo
          </Button>
        </small>
      )}
    </Fact>
  );
}

function Facts({ shown, at, task }: { shown: OnePostJson; at: number | undefined; task: Task }): VNode {
  const { announcement: of, post, record } = shown;
  const app = useApp();
  const { zone } = app;
  const options = optionWords(app, record ?? of);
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
      {of.breaks.map(({ from, description }) => (
        <Fact icon="pause">
          <small class="undo">
            <span>A break {description}</span>
            <Button
              icon="undo"
              onClick={() =>
                task.run(() =>
                  change(app, of, "restore", "The break is taken back.", { break: from }).then(app.close),
                )
              }
            >
              Take back
            </Button>
          </small>
        </Fact>
      ))}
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
      <Authors shown={shown} task={task} />
    </ul>
  );
}

function previewOf({ server, zone }: App, shown: OnePostJson): PreviewProps {
  const { announcement: of, post, record } = shown;
  const time = post?.at ?? of.scheduled_at;
  const at = time ? Date.parse(time) : undefined;
  const message = storedMessage({ ...(record ?? shown), id: of.id });
  const isCounted = record || post?.count || post?.status !== "skipped";
  return {
    message: isCounted ? message : withTexts(message, uncounted),
    facts: record && at ? recordedFacts(record, at) : undefined,
    at,
    zone: of.timezone ?? zone,
    count: post?.count ?? of.send_count + 1,
    options: record ?? of,
    of,
    inForum: channelOf(server, post?.channel_id ?? of.channel_id)?.kind === "forum",
  };
}

/** Where the preview cannot be taken for what was or will be posted. */
function doubtOf({ announcement: of, post, record }: OnePostJson, isNamed: boolean): string | false {
  if (!post) return isNamed && "That post is no longer planned. This is its announcement as it is now.";
  if (post.status === "sent" && !record && of.updated_at > post.at && of.revision > 0)
    return "This is the announcement as it is now. It may have been changed since this post.";
  const isTurnOpen = of.template && !record && !post.entry && post.content === undefined;
  return (
    Boolean(isTurnOpen) && "It has no message of the template yet. This is the one that is next in line."
  );
}

interface Props {
  id: number;
  /** Which of its posts. With none it is the next, or else the last. */
  post?: ReturnType<typeof nameOf> | undefined;
}

/** One post and its announcement. They are read together, so that a button's revision is that of all that is shown. */
export function Details(props: Props): VNode {
  const { id, post: query } = props;
  const app = useApp();
  const task = useTask();
  const { value: shown, error } = useLoad(async () => {
    const read = await request("GET /scheduled/:id/post", { at: [id], query: query ?? {} });
    const { user_id, changed_by } = read.announcement;
    await learnMembers(`<@${user_id}> <@${changed_by}> ${JSON.stringify(read)}`);
    return read;
  }, [id, app.version]);
  // One that has been deleted or hidden must not stay on the screen.
  const { announcement: of, post } = (hasStatus(error, Status.gone) ? undefined : shown) ?? {};
  const entry = of && post ? entryOf(app, of, post) : undefined;
  const standing = entry ? standingOf(entry) : of && STATUS_STANDINGS[of.status];
  const preview = of && shown && previewOf(app, shown);

  const title = (
    <>
      {of && <ChannelTag id={entry?.channelId ?? of.channel_id} />}
      <small>#{id}</small>
      {standing && <Badge {...standing} />}
    </>
  );
  return (
    <Dialog title={title} look="drawer">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus */}
      <div class="inside" aria-busy={!shown && !error} tabIndex={0}>
        <Fault error={error}>
          {!hasStatus(error, Status.gone) && <Button onClick={app.refresh}>Try again</Button>}
        </Fault>
        {preview && (
          <>
            <Facts shown={shown} at={preview.at} task={task} />
            <Note
              kind={standing?.look === "trouble" || !post?.reason ? "warning" : "info"}
              text={post?.reason ?? (post?.run_id ? undefined : of.last_error)}
            />
            <Preview {...preview} />
            <small>{doubtOf(shown, query !== undefined)}</small>
          </>
        )}
      </div>
      {preview && (
        <Actions shown={shown} entry={entry} preview={preview} panel={<Details {...props} />} task={task} />
      )}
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
