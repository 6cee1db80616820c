import type { VNode } from "preact";
import { plural, sentence } from "../../base/text.ts";
import { DEFAULT_OPTIONS } from "../../message/option-values.ts";
import type { Day } from "../../time/clock/calendar.ts";
import { done } from "../calendar/changes.ts";
import { useLoad } from "../client/hooks.ts";
import { request } from "../client/http.ts";
import { type App, channelName, channelOf, useApp } from "../shell/context.ts";
import { moment, type Wall } from "../shell/format.ts";
import { useTemplates } from "../templates/load.ts";
import { Note } from "../ui/controls.tsx";
import { asTyped, type Draft, messageIn, newDraft, saveDraft, settingOf } from "./draft.ts";
import { Field } from "./field.tsx";
import { postSlot, useKept } from "./kept.ts";
import { storedMessage, templateMessage } from "./message.ts";
import { MessageForm } from "./message-form.tsx";
import { revived, withTags } from "./names.ts";
import { ForumForm, OptionsForm, Switch } from "./options-form.tsx";
import { Preview } from "./preview.tsx";
import { readTimes, useTimes, WhenForm } from "./when-form.tsx";
import { Workbench } from "./workbench.tsx";

/** What was left unsaved comes back, at the slot that was clicked. */
export function writePost(app: App, day?: Day, wall?: Wall): void {
  app.show(<PostEditor first={newDraft(app, day, wall)} keepsTime={day !== undefined} />);
}

function Theirs({ id }: { id: number }): VNode | null {
  const { server } = useApp();
  const { value: now } = useLoad(() => request("GET /scheduled/:id", { at: [id] }), [id]);
  if (!now) return null;
  return (
    <>
      <h3>Their version</h3>
      <small>
        {sentence(now.description ?? "")}, in {channelName(server, now.channel_id)}
      </small>
      <Preview message={storedMessage(now)} of={now} />
    </>
  );
}

function Target({ draft, onChange }: { draft: Draft; onChange(change: Partial<Draft>): void }): VNode {
  const { server } = useApp();
  const { channelId, templateId, of, options } = draft;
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
            : draft.droppedWebhook &&
              `The bot itself posts this copy, and not the webhook “${draft.droppedWebhook}”`
        }
      >
        {(control) => (
          <select
            {...control}
            value={channelId}
            onChange={(event) =>
              onChange({ channelId: event.currentTarget.value, options: { ...options, forum_tags: [] } })
            }
          >
            {!channelOf(server, channelId) && (
              <option value={channelId}>
                {channelId
                  ? "An archived thread or deleted channel"
                  : "No channel is open to you and the bot"}
              </option>
            )}
            {[...Map.groupBy(channels, ({ category }) => category)].map(([category, all]) => {
              const items = all.map(({ id, name, kind }) => (
                <option value={id}>{kind === "thread" ? `\u2003↳ ${name}` : `#${name}`}</option>
              ));
              return category ? <optgroup label={category}>{items}</optgroup> : items;
            })}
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

export function PostEditor({ first, keepsTime }: { first: Draft; keepsTime?: boolean }): VNode {
  const app = useApp();
  const { server, zone } = app;
  const kept = useKept(postSlot(first), first, (left) => ({
    ...left,
    written: revived(left.written),
    // It may have been kept before an option was added.
    options: { ...asTyped(DEFAULT_OPTIONS), ...first.options, ...left.options },
    ...(keepsTime && { when: first.when, zone: first.zone }),
  }));
  const draft = kept.value;
  const { of, channelId, templateId, written, options } = draft;
  const set = (change: Partial<Draft>): void => kept.set((last) => ({ ...last, ...change }));

  const times = useTimes(draft);
  const template = useLoad(
    () => (templateId ? request("GET /templates/:id", { at: [templateId] }) : undefined),
    [templateId],
  ).value;
  const channel = channelOf(server, channelId);
  const inForum = channel?.kind === "forum";
  const next = times.value?.upcoming[0];

  async function save(anyway: boolean): Promise<void> {
    // The words may have been typed too lately to have been read.
    const read = times.loading ? await readTimes(draft) : times.value;
    if (of?.schedule_type === "recurring" && read?.schedule_type === "once" && !endsRepeat)
      throw new Error("That is one time, which would end the repeat. Nothing was saved yet.");
    const latest = anyway && of ? await request("GET /scheduled/:id", { at: [of.id] }) : undefined;
    const after = await saveDraft(app, draft, read?.schedule_type === "recurring", latest);
    const [at] = after.upcoming;
    const where = `${channelName(server, after.channel_id)}${at ? `, ${moment(at, zone)}` : ""}`;
    done(app, of ? `#${after.id} is saved.` : `Scheduled for ${where}.`, after);
  }

  const repeats = times.value?.schedule_type === "recurring";
  const endsRepeat = of?.schedule_type === "recurring" && times.value?.schedule_type === "once";
  return (
    <Workbench
      title={of ? `Edit #${of.id}${of.schedule_type === "recurring" ? ", every post" : ""}` : "New post"}
      action={endsRepeat ? "Make it one-time" : of ? "Save" : "Schedule"}
      kept={kept}
      value={draft}
      checks={templateId === null}
      warnings={templateId === null ? withTags(server, written).warnings : []}
      preview={{
        message: templateId && template ? templateMessage(template, 0) : messageIn(app, draft),
        at: next ? Date.parse(next) : undefined,
        zone: times.value?.timezone,
        count: (of?.send_count ?? 0) + 1,
        of,
        options,
        inForum,
      }}
      save={save}
      pinned={<WhenForm draft={draft} times={times} onChange={set} />}
      theirs={of && <Theirs id={of.id} />}
    >
      <Target draft={draft} onChange={set} />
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
              `Each post takes the next of this template's ${plural(template.message_count, "message")}. The preview shows the first, and they are edited under Templates.`
            }
          />
          {repeats && (
            <Switch name="loop" options={options} onChange={(changed) => set({ options: changed })} />
          )}
        </>
      )}
      <OptionsForm
        options={options}
        setting={settingOf(app, draft, repeats)}
        onChange={(changed) => set({ options: changed })}
      />
    </Workbench>
  );
}
