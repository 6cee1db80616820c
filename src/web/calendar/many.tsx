// One change to many announcements. It shows what would happen, and then does just that.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { DAY_MS } from "../../base/instant.ts";
import { plural, sentence } from "../../base/text.ts";
import { isoDate } from "../../time/clock/calendar.ts";
import { useLoad, useSettled } from "../client/hooks.ts";
import { type BodyOf, request } from "../client/http.ts";
import { ChannelOptions } from "../editor/channels.tsx";
import { channelName, useApp } from "../shell/context.ts";
import { today } from "../shell/format.ts";
import { Button, Check, DateInput, Note, Said } from "../ui/controls.tsx";
import { Question } from "../ui/dialog.tsx";
import { WEEK } from "./range.ts";
import type { Choice } from "./selection.tsx";
import { plainWords } from "./title.ts";

const ACTIONS = [
  { action: "pause", label: "Pause", icon: "pause", done: "paused" },
  { action: "resume", label: "Resume", icon: "play", done: "resumed" },
  { action: "skip", label: "Skip", icon: "skip", done: "changed" },
  { action: "shift", label: "Shift", icon: "clock", done: "changed" },
  { action: "move", label: "Move to channel", icon: "hash", done: "moved" },
  { action: "cancel", label: "Cancel", icon: "stop", done: "cancelled" },
] as const;
type Action = (typeof ACTIONS)[number]["action"];

const WHOLE: Partial<Record<Action, string>> = {
  cancel: "This cancels each whole announcement, with all of its posts. To leave out single posts, use Skip.",
  move: "This moves each whole announcement, with all of its coming posts.",
};

interface Props {
  action: Action;
  /** With none, it is all that the member can see. */
  picks?: Choice[] | undefined;
  onDone?: (() => void) | undefined;
}

export function ManyButtons({ picks, onDone }: Omit<Props, "action">): VNode {
  const { show } = useApp();
  return (
    <>
      {ACTIONS.map(({ action, label, icon }) => (
        <Button
          icon={icon}
          disabled={picks?.length === 0}
          onClick={() => show(<ManyQuestion action={action} picks={picks} onDone={onDone} />)}
        >
          {label}
        </Button>
      ))}
    </>
  );
}

export function ManyQuestion({ action, picks, onDone }: Props): VNode {
  const app = useApp();
  const { server, zone } = app;
  const days = picks?.flatMap(({ day }) => day ?? []) ?? [];
  const [start, end] =
    days.length > 0 ? [Math.min(...days), Math.max(...days)] : [today(zone), today(zone) + WEEK - 1];
  const [form, setForm] = useState({
    first: isoDate(start),
    last: isoDate(end),
    ends: true,
    length: "",
    way: "later",
    channelId: "",
  });
  const set = (change: Partial<typeof form>): void => setForm({ ...form, ...change });
  const [unticked, setUnticked] = useState<number[]>([]);
  const { first, last, ends, length, way, channelId } = form;
  const hasDays = action === "pause" || (action === "skip" && days.length !== picks?.length);

  const terms: Record<Action, BodyOf<"POST /changes"> | "" | false> = {
    pause: first &&
      (last || !ends) && { from: first, until: ends ? isoDate(Date.parse(last) / DAY_MS + 1) : undefined },
    skip: hasDays ? first && last && { dates: `${first} to ${last}` } : {},
    shift: length.trim() && { by: `${length} ${way}` },
    move: channelId && { to_channel_id: channelId },
    resume: {},
    cancel: {},
  };
  const chosen = picks && Map.groupBy(picks, ({ id }) => id);
  const timesOf = (id: number): string[] | undefined => {
    const all = chosen?.get(id);
    return (action === "skip" || action === "shift") && all?.every(({ at }) => at)
      ? all.flatMap(({ at }) => at ?? [])
      : undefined;
  };
  const body = terms[action] && { action, timezone: zone, ...terms[action] };
  const asked = JSON.stringify(body);
  const isSettled = useSettled(asked) === asked;
  const announcements = chosen && [...chosen.keys()].map((id) => ({ id, at: timesOf(id) }));
  const tried = useLoad(
    () =>
      body && isSettled
        ? request("POST /changes", { query: { dry_run: true }, body: { ...body, announcements } })
        : undefined,
    [isSettled && asked],
  );
  const shown = isSettled && !tried.loading && !tried.error ? tried.value : undefined;
  const ticked = shown?.changed.filter(({ id }) => !unticked.includes(id)) ?? [];
  const { label = "", done = "" } = ACTIONS.find((each) => each.action === action) ?? {};

  async function act(): Promise<void> {
    const seen = ticked.map(({ id, revision }) => ({ id, revision, at: timesOf(id) }));
    const { changed, left_out } = await request("POST /changes", {
      body: { ...body, announcements: seen },
    }).finally(app.refresh);
    const made = changed.map(({ id, revision }) => ({ id, revision }));
    async function undo(): Promise<{ warnings: string[] }> {
      const undone = await request("POST /changes", { body: { action: "undo", announcements: made } });
      const reasons = undone.left_out.map(({ reason }) => reason);
      if (undone.changed.length === 0) throw new Error(reasons[0] ?? "That can no longer be undone.");
      return { warnings: reasons.slice(0, 5) };
    }
    onDone?.();
    app.tell({
      text: `${plural(made.length, "announcement")} ${done}.`,
      warnings: left_out.map(({ reason }) => reason).slice(0, 5),
      undo,
    });
  }

  const date = (name: "first" | "last", text: string): VNode => (
    // biome-ignore lint/a11y/noLabelWithoutControl: DateInput is one
    <label class="field">
      <span class="label">{text}</span>
      <DateInput
        type="date"
        required
        disabled={name === "last" && !ends}
        value={form[name]}
        onChange={(day) => set({ [name]: day })}
      />
    </label>
  );
  return (
    <Question
      title={picks ? `${label}: ${plural(chosen?.size ?? 0, "announcement")}` : "Take a break"}
      answers={[
        {
          label: `${label.split(" ")[0]} ${plural(ticked.length, "announcement")}`,
          danger: action === "cancel",
          disabled: ticked.length === 0,
          act,
        },
      ]}
      error={isSettled && body ? tried.error : undefined}
      latest={<ManyQuestion action={action} picks={picks} onDone={onDone} />}
    >
      {hasDays && (
        <div class="pair">
          {date("first", "First day with no posts")}
          {date("last", "Last day with no posts")}
        </div>
      )}
      {action === "pause" && (
        <Check checked={ends} onChange={(isOn) => set({ ends: isOn })}>
          Resume by itself
        </Check>
      )}
      {action === "shift" && (
        <div class="pair">
          <input
            type="text"
            aria-label="How far"
            placeholder="Such as 1 week, or 2h"
            autofocus
            value={length}
            onInput={(event) => set({ length: event.currentTarget.value })}
          />
          <select
            aria-label="Which way"
            value={way}
            onChange={(event) => set({ way: event.currentTarget.value })}
          >
            <option>later</option>
            <option>earlier</option>
          </select>
        </div>
      )}
      {action === "move" && (
        <select
          aria-label="New channel"
          value={channelId}
          onChange={(event) => set({ channelId: event.currentTarget.value })}
        >
          <option value="">Choose a channel</option>
          <ChannelOptions channels={server.channels.filter(({ can_post }) => can_post)} />
        </select>
      )}
      <Note kind="info" text={shown?.changed.length === 0 ? "That would change nothing." : WHOLE[action]} />
      <div class="ticks" aria-busy={tried.loading}>
        {shown?.changed.map(({ id, channel_id, summary, outcome, warnings }) => (
          <Check
            key={id}
            checked={!unticked.includes(id)}
            onChange={(isOn) =>
              setUnticked(isOn ? unticked.filter((each) => each !== id) : [...unticked, id])
            }
          >
            {plainWords(app, summary)}
            <small>
              <Said
                text={[`${channelName(server, channel_id)}. ${sentence(outcome)}.`, ...warnings].join(" ")}
              />
            </small>
          </Check>
        ))}
      </div>
      <Note
        kind="warning"
        text={
          shown && shown.left_out.length + shown.hidden > 0
            ? [
                `Left out: ${plural(shown.left_out.length + shown.hidden, "announcement")}.`,
                ...new Set(shown.left_out.slice(0, 3).map(({ reason }) => reason)),
                shown.hidden > 0 ? `${shown.hidden} in channels that you cannot see.` : "",
              ].join(" ")
            : undefined
        }
      />
    </Question>
  );
}
