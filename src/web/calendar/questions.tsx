// What is asked before a change that needs a choice.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { sentence } from "../../base/text.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";
import type { Loaded } from "../client/hooks.ts";
import { useLoad, useSettled } from "../client/hooks.ts";
import { type BodyOf, messageOf, request } from "../client/http.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { storedMessage } from "../editor/message.ts";
import { Preview } from "../editor/preview.tsx";
import { type App, channelName, channelOf, useApp } from "../shell/context.ts";
import { instantOf, moment, readWall, today, type Wall, wallText, zoneName } from "../shell/format.ts";
import { Check, DateInput, Note, Said } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { change, sending } from "./changes.ts";
import { entryTitle, type PostEntry } from "./entries.ts";
import { WEEK } from "./range.ts";
import { titleOf } from "./title.ts";

/** Which posts go along with the one that is moved. */
type Along = { every?: true; following?: true };

/** In the announcement's own zone the time goes as it was typed, so that a clock change that night alters no other post. */
function moveBody(
  { zone }: App,
  { of, post }: PostEntry,
  to: Wall,
  along: Along,
): BodyOf<"POST /scheduled/:id/move"> {
  return {
    at: post.at,
    to: zone === of.timezone ? wallText(to) : new Date(instantOf(to, zone)).toISOString(),
    ...along,
  };
}

export async function move(app: App, entry: PostEntry, to: Wall, along: Along = {}): Promise<void> {
  if (Number.isNaN(to)) throw new Error("Choose a day and a time.");
  const which = along.every ? "Every post has" : along.following && "This and the following posts have";
  const text = `${which ? `${which} moved, this one` : "Moved"} to ${moment(instantOf(to, app.zone), app.zone)}.`;
  await change(app, entry.of, "move", text, moveBody(app, entry, to, along));
}

interface MoveProps {
  entry: PostEntry;
  to: Wall;
  latest: VNode;
}

/** After a drag, or in place of one. Whether every post can follow is found out before that is offered. */
export function MoveQuestion({ entry, to, latest }: MoveProps): VNode {
  const app = useApp();
  const { id, revision, schedule_type, description } = entry.of;
  const [text, setText] = useState(wallText(to));
  const wall = readWall(text);
  const repeats = schedule_type === "recurring";
  const isSettled = useSettled(text) === text;
  const isAsked = repeats && isSettled && text !== "" && wall !== entry.wall;
  function useTrial(along: Along): Loaded<AnnouncementJson> {
    const call = { at: [id], revision, query: { dry_run: true } };
    const { value, error, loading } = useLoad(
      () =>
        isAsked
          ? request("POST /scheduled/:id/move", { ...call, body: moveBody(app, entry, wall, along) })
          : undefined,
      [isAsked && text],
    );
    return isAsked && !loading ? { value: error ? undefined : value, error, loading } : { loading };
  }
  const [tried, onward] = [useTrial({ every: true }), useTrial({ following: true })];
  const after = tried.value;
  // For the next post, the following ones are all of them.
  const later = onward.value?.description === after?.description ? undefined : onward.value;
  const only = { label: repeats ? "Only this post" : "Move", act: () => move(app, entry, wall) };
  const every = { label: "Every post", disabled: !after, act: () => move(app, entry, wall, { every: true }) };
  const following = {
    label: "This and following",
    disabled: !onward.value,
    act: () => move(app, entry, wall, { following: true }),
  };
  return (
    <Question
      title={repeats ? "Move only this post, or every post?" : "Move this post"}
      answers={repeats ? [every, following, only] : [only]}
      latest={latest}
    >
      <p class="subject">
        <strong class="cut">{entryTitle(app, entry)}</strong>
        <small>
          {moment(entry.at, app.zone)}
          {repeats && <Said text={` · ${sentence(description ?? "")}`} />}
        </small>
      </p>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: DateInput is one */}
      <label class="field">
        <span class="label">
          New time <small>{zoneName(app.zone)}</small>
        </span>
        <DateInput type="datetime-local" required value={text} onChange={setText} />
      </label>
      <Note kind="info" text={later && `With “This and following”, it posts ${later.description}.`} />
      <Note
        kind="info"
        text={
          after
            ? `With “Every post”, it posts ${after.description}.`
            : isAsked && tried.error !== undefined
              ? messageOf(tried.error)
              : undefined
        }
      />
    </Question>
  );
}

/** It shows what would go out, and then sends just that. `at` is the coming post whose message is meant. */
export function SendQuestion({
  of,
  at,
  latest,
}: {
  of: AnnouncementJson;
  at: string | undefined;
  latest: VNode;
}): VNode {
  const app = useApp();
  const { id, revision, channel_id, status } = of;
  const call = { at: [id], revision };
  const { value, error } = useLoad(
    () => request("POST /scheduled/:id/send", { ...call, query: { dry_run: true }, body: { at } }),
    [],
  );
  const extra = value?.extra_post;
  const act = (): Promise<void> =>
    sending(app, request("POST /scheduled/:id/send", { ...call, body: { at, entry: extra?.entry } }));
  return (
    <Question
      title="Send it now?"
      answers={[{ label: "Send now", disabled: !extra, act }]}
      error={error}
      latest={latest}
    >
      <p>
        This goes to {channelName(app.server, channel_id)} at once, with its pings.
        {(status === "pending" || status === "paused") &&
          " It is an extra post: the scheduled ones still go out."}
      </p>
      {extra && (
        <Preview
          message={storedMessage({ ...extra, id })}
          zone={of.timezone ?? undefined}
          count={value.send_count + 1}
          of={of}
          options={of}
          inForum={channelOf(app.server, channel_id)?.kind === "forum"}
        />
      )}
    </Question>
  );
}

/** The pause that it offers covers the post on `day`. */
export function PauseQuestion({ of, day, latest }: { of: AnnouncementJson; day: Day; latest: VNode }): VNode {
  const app = useApp();
  const [ends, setEnds] = useState(true);
  const [date, setDate] = useState(isoDate(Math.max(today(app.zone) + WEEK, day + 1)));
  const [first, setFirst] = useState(isoDate(today(app.zone)));
  const isLater = first > isoDate(today(app.zone));
  const [next] = isLater ? [] : of.upcoming;
  async function pause(): Promise<void> {
    if (!first || (ends && !date))
      throw new Error(`Choose the day on which it ${first ? "goes on" : "begins"}.`);
    const startOf = (typed: string): string => new Date(instantOf(Date.parse(typed), app.zone)).toISOString();
    const [from, until] = [isLater ? startOf(first) : undefined, ends ? startOf(date) : undefined];
    const text = `Paused${from ? ` from ${moment(from, app.zone)}` : ""} until ${until ? moment(until, app.zone) : "someone resumes it"}.`;
    return change(app, of, "pause", text, { from, until });
  }
  return (
    <Question title="Pause this repeat" answers={[{ label: "Pause", act: pause }]} latest={latest}>
      <p class="subject">
        <strong class="cut">{titleOf(app, of)}</strong>
        <small>
          {next && `It begins now, with the post of ${moment(next, app.zone)}. `}
          Posts that fall in the pause are left out, not made up for.
        </small>
      </p>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: DateInput is one */}
      <label class="field">
        <span class="label">First day with no posts</span>
        <DateInput type="date" required min={isoDate(today(app.zone))} value={first} onChange={setFirst} />
      </label>
      <Check checked={ends} onChange={setEnds}>
        Resume by itself
      </Check>
      {/* biome-ignore lint/a11y/noLabelWithoutControl: DateInput is one */}
      <label class="field">
        <span class="label">First day with posts again</span>
        <DateInput
          type="date"
          required
          disabled={!ends}
          min={isoDate(today(app.zone) + 1)}
          value={date}
          onChange={setDate}
        />
      </label>
    </Question>
  );
}
