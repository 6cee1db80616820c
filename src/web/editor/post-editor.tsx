import type { VNode } from "preact";
import { Refusal } from "../../base/refusal.ts";
import { plural, sentence } from "../../base/text.ts";
import type { Day } from "../../time/clock/calendar.ts";
import { doneToast } from "../calendar/done.ts";
import { useLoad, useTask } from "../client/hooks.ts";
import { hasStatus, messageOf, request, Status } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { isSame } from "../drafts/merge.ts";
import { type Draft, draftAbout, newDraft } from "../drafts/store.ts";
import { useDraft, type Way } from "../drafts/use-draft.ts";
import { type App, channelName, channelOf, type Toast, useApp } from "../shell/context.ts";
import { moment, type Wall } from "../shell/format.ts";
import { useTemplates } from "../templates/load.ts";
import { Button, Note, Said } from "../ui/controls.tsx";
import { ChannelOptions } from "./channels.tsx";
import { Field } from "./field.tsx";
import { jsonFault } from "./json-form.tsx";
import { mendPost } from "./mend.tsx";
import { templateMessage } from "./message.ts";
import { MessageForm } from "./message-form.tsx";
import { withTags } from "./names.ts";
import { ForumForm, OptionsForm, Switch } from "./options-form.tsx";
import {
  blankPost,
  messageIn,
  optionsIn,
  type PostWork,
  postLabel,
  postWork,
  savePost,
  settingOf,
  unitFault,
} from "./post-work.ts";
import { Preview } from "./preview.tsx";
import { readTimes, useTimes, WhenForm } from "./when-form.tsx";
import { Workbench } from "./workbench.tsx";

export function writePost(app: App, day?: Day, wall?: Wall): void {
  app.show(<PostEditor first={newDraft("post", blankPost(app, day, wall))} />);
}

/** With `resumes`, for one that needs a new time or channel before it can go on. `why` says which. */
export function editPost(
  app: App,
  of: AnnouncementJson,
  how: { resumes?: boolean; why?: string } = {},
): void {
  const draft = draftAbout("post", String(of.id), postWork(app, of));
  const { resumes, why } = how;
  const hasPassed =
    resumes && draft.value.when === of.words && Date.parse(of.scheduled_at ?? "") <= Date.now();
  const { when, zone } = blankPost(app);
  const value = { ...draft.value, resumes, ...(hasPassed && { when, zone }) };
  app.show(<PostEditor first={{ ...draft, base: { ...draft.base, resumes }, value }} why={why} />);
}

function Target({ work, onChange }: { work: PostWork; onChange(change: Partial<PostWork>): void }): VNode {
  const { server } = useApp();
  const { channelId, templateId, of } = work;
  const templates = useTemplates().value ?? (of?.template ? [of.template] : []);
  const channels = server.channels.filter(({ can_post, id }) => can_post || id === channelId);
  return (
    <div class="pair">
      <Field
        name="channel_id"
        label="Channel"
        hint={
          of?.webhook && channelId === of.channel_id
            ? `Through the webhook “${of.webhook.name}”`
            : work.droppedWebhook &&
              `The bot itself posts this copy, and not the webhook “${work.droppedWebhook}”`
        }
      >
        {(control) => (
          <select
            {...control}
            value={channelId}
            onChange={(event) => onChange({ channelId: event.currentTarget.value })}
          >
            {!channelOf(server, channelId) && (
              <option value={channelId}>
                {channelId
                  ? "An archived thread or deleted channel"
                  : "No channel is open to you and the bot"}
              </option>
            )}
            <ChannelOptions channels={channels} />
          </select>
        )}
      </Field>
      {templates.length > 0 && (
        <Field name="template_id" label="What to post">
          {(control) => (
            <select
              {...control}
              value={templateId ?? ""}
              onChange={(event) => onChange({ templateId: Number(event.currentTarget.value) || null })}
            >
              <option value="">Own message</option>
              {templates.map(({ id, name }) => (
                <option value={id}>Template: {name}</option>
              ))}
            </select>
          )}
        </Field>
      )}
    </div>
  );
}

/** Words that are refused are sent all the same, since a retry's time may have passed after its first try got through. */
function unlessInvalid(error: unknown): undefined {
  if (!hasStatus(error, Status.invalid)) throw error;
}

function postWay(app: App, write: Way<"post">["write"]): Way<"post"> {
  return {
    label: postLabel,
    about: ({ of }) => of && String(of.id),
    write,
    async reread({ of, resumes }, done) {
      const id = done?.id ?? of?.id;
      const now = id ? await request("GET /scheduled/:id", { at: [id] }) : undefined;

      if (!now) return undefined;
      const value = {
        ...postWork(app, now),
        resumes: now.status === "cancelled" || (resumes && now.status === "paused"),
      };
      return { value, revision: now.revision, isNews: value.isOut };
    },
    anew: (work) => ({ ...work, of: undefined, isOut: false, resumes: false }),
    // A template that someone has chosen meanwhile would hide the text that was typed here.
    mended: (merged, { base, value }) =>
      value.templateId === null &&
      !isSame(value.written.message, base.written.message) &&
      merged.templateId !== null
        ? { ...merged, templateId: null, written: value.written }
        : merged,
  };
}

export function PostEditor({ first, why }: { first: Draft<"post">; why?: string | undefined }): VNode {
  const app = useApp();
  const { server, zone } = app;
  const open = useDraft(first, postWay(app, write));
  const { draft, set } = open;
  const { value: work, base } = draft;
  const { of, channelId, templateId, written, options, resumes } = work;

  const times = useTimes(work);
  const template = useLoad(
    () => (templateId ? request("GET /templates/:id", { at: [templateId] }) : undefined),
    [templateId, app.version],
  ).value;
  const channel = channelOf(server, channelId);
  const inForum = channel?.kind === "forum";
  // A post with a text of its own would not show what is being written.
  const next = times.value?.posts.find(({ content }) => content === undefined);
  const repeats = (times.value ?? of)?.schedule_type === "recurring";
  const endsRepeat = of?.schedule_type === "recurring" && !repeats;

  async function write(sent: Draft<"post">): Promise<Toast> {
    const { of: old, when, isOut } = sent.value;
    const isRetimed = when !== old?.words;
    if (isOut && !isRetimed)
      throw new Refusal("This is out already. To post it again, give it a new time.", { field: "when" });
    // The words may have been typed too lately to have been read.
    const read = isRetimed ? await readTimes(sent.value).catch(unlessInvalid) : old;
    if (old?.schedule_type === "recurring" && read?.schedule_type === "once" && !endsRepeat)
      throw new Error("That is one time, which would end the repeat. Nothing was saved yet.");
    const after = await savePost(app, sent, read ? read.schedule_type === "recurring" : repeats);
    if (after.status === "cancelled")
      return {
        text: `An earlier try had got through, but #${after.id} has since been cancelled. To bring it back, search for it and press Resume.`,
        isFault: true,
      };
    const [at] = after.upcoming;
    const where = `${channelName(server, after.channel_id)}${at ? `, ${moment(at, zone)}` : ""}`;
    return doneToast(
      old ? `#${after.id} is saved${resumes ? " and resumed" : ""}.` : `Scheduled for ${where}.`,
      after,
    );
  }

  const isMissed = work.isOut && work.when === of?.words;
  const shared = { of, options: optionsIn(app, work), inForum };
  const usual =
    templateId && template ? templateMessage(template, (next?.entry ?? 1) - 1) : messageIn(app, work);
  return (
    <Workbench
      title={of ? `Edit #${of.id}${of.schedule_type === "recurring" ? ", every post" : ""}` : "New post"}
      action={
        endsRepeat
          ? "Make it one-time"
          : resumes
            ? "Save and resume"
            : of && !work.isOut
              ? "Save"
              : "Schedule"
      }
      open={open}
      checks={templateId === null}
      error={(templateId === null && jsonFault(written.json)) || unitFault(options)}
      warnings={templateId === null ? withTags(server, written).warnings : []}
      preview={{
        ...shared,
        message: usual,
        at: next && Date.parse(next.at),
        zone: times.value?.timezone,
        count: next?.count ?? (of?.send_count ?? 0) + 1,
      }}
      pinned={<WhenForm work={work} times={times} onChange={set} />}
      theirs={
        <>
          <small>
            <Said text={`${sentence(of?.description ?? "")}, in ${channelName(server, base.channelId)}`} />
          </small>
          <Preview message={messageIn(app, base)} of={of} options={base.options} />
        </>
      }
      notice={
        of && work.isOut ? (
          <OutMeanwhile id={of.id} draft={draft} isMissed={Boolean(isMissed)} />
        ) : (
          draft.news &&
          of?.status === "cancelled" && (
            <Note
              kind="warning"
              text="Someone has cancelled this meanwhile, so yours was not saved. Saving it brings it back."
            />
          )
        )
      }
    >
      <Note kind="warning" text={why} />
      <Target work={work} onChange={set} />
      {inForum && (
        <ForumForm options={options} channel={channel} onChange={(changed) => set({ options: changed })} />
      )}
      {templateId === null ? (
        <MessageForm written={written} onChange={(changed) => set({ written: changed })} />
      ) : (
        <>
          <Note
            kind="info"
            text={
              template &&
              `Each post takes the next of this template's ${plural(template.message_count, "message")}. The preview shows message ${next?.entry ?? 1}, and they are edited under Templates.`
            }
          />
          {repeats && (
            <Switch name="loop" options={options} onChange={(changed) => set({ options: changed })} />
          )}
        </>
      )}
      <OptionsForm
        options={options}
        setting={settingOf(app, work, repeats)}
        onChange={(changed) => set({ options: changed })}
      />
    </Workbench>
  );
}

function OutMeanwhile({
  id,
  draft,
  isMissed,
}: {
  id: number;
  draft: Draft<"post">;
  isMissed: boolean;
}): VNode {
  const app = useApp();
  const task = useTask();
  const mend = async (): Promise<void> =>
    mendPost(app, await request("GET /scheduled/:id/post", { at: [id] }), draft);
  const text = isMissed
    ? "This went out before your change was saved. Correct the post, or give it a new time to post it again."
    : "This is out already, so it will be posted a second time.";
  return (
    <Note kind="warning" text={task.error ? messageOf(task.error) : text}>
      <Button onClick={() => task.run(mend)}>Correct the post</Button>
    </Note>
  );
}
