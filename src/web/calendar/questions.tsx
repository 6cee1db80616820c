// What is asked before a change that needs a choice.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { sentence } from "../../base/text.ts";
import { type Day, isoDate } from "../../time/clock/calendar.ts";
import type { AnnouncementJson } from "../client/types.ts";
import { type App, useApp } from "../shell/context.ts";
import { instantOf, moment, readWall, today, type Wall, wallText, zoneName } from "../shell/format.ts";
import { Check } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { change } from "./changes.ts";
import type { PostEntry } from "./entries.ts";
import { WEEK } from "./range.ts";
import { titleOf } from "./title.ts";

export async function move(app: App, { of, post }: PostEntry, to: Wall, every = false): Promise<void> {
  if (Number.isNaN(to)) throw new Error("Choose a day and a time.");
  const at = instantOf(to, app.zone);
  const text = `${every ? "Every post has moved, this one" : "Moved"} to ${moment(at, app.zone)}.`;
  await change(app, of, "move", text, { at: post.at, to: new Date(at).toISOString(), every });
}

/** After a drag, or in place of one. */
export function MoveQuestion({ entry, to }: { entry: PostEntry; to: Wall }): VNode {
  const app = useApp();
  const [text, setText] = useState(wallText(to));
  const repeats = entry.of.schedule_type === "recurring";
  const only = { label: repeats ? "Only this post" : "Move", act: () => move(app, entry, readWall(text)) };
  const every = { label: "Every post", act: () => move(app, entry, readWall(text), true) };
  return (
    <Question
      title={repeats ? "Move only this post, or every post?" : "Move this post"}
      answers={repeats ? [every, only] : [only]}
    >
      <p class="subject">
        <strong class="cut">{entry.title}</strong>
        <small>
          {moment(entry.at, app.zone)}
          {repeats && ` · ${sentence(entry.of.description ?? "")}`}
        </small>
      </p>
      <label class="field">
        <span class="label">
          New time <small>{zoneName(app.zone)}</small>
        </span>
        <input
          type="datetime-local"
          required
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </label>
    </Question>
  );
}

/** The pause that it offers covers the post on `day`. */
export function PauseQuestion({ of, day }: { of: AnnouncementJson; day: Day }): VNode {
  const app = useApp();
  const [ends, setEnds] = useState(true);
  const [date, setDate] = useState(isoDate(Math.max(today(app.zone) + WEEK, day + 1)));
  const [next] = of.upcoming;
  function pause(): Promise<void> {
    if (!ends) return change(app, of, "pause", "Paused until someone resumes it.");
    const until = instantOf(Date.parse(date), app.zone);
    return change(app, of, "pause", `Paused until ${moment(until, app.zone)}.`, {
      until: new Date(until).toISOString(),
    });
  }
  return (
    <Question title="Pause this repeat" answers={[{ label: "Pause", act: pause }]}>
      <p class="subject">
        <strong class="cut">{titleOf(app, of)}</strong>
        <small>
          {next && `It begins now, with the post of ${moment(next, app.zone)}. `}
          Posts that fall in the pause are left out, not made up for.
        </small>
      </p>
      <Check checked={ends} onChange={setEnds}>
        Resume by itself
      </Check>
      <label class="field">
        <span class="label">First day with posts again</span>
        <input
          type="date"
          required
          disabled={!ends}
          min={isoDate(today(app.zone) + 1)}
          value={date}
          onInput={(event) => setDate(event.currentTarget.value)}
        />
      </label>
    </Question>
  );
}
