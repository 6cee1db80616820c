import type { VNode } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import { sentence } from "../../base/text.ts";
import { type Loaded, useLoad, useSettled } from "../client/hooks.ts";
import { ApiError, messageOf, request } from "../client/http.ts";
import type { TimesJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { MY_ZONE, moment, readWall, wallOf, wallText, zoneName } from "../shell/format.ts";
import { Button, Note, Said } from "../ui/controls.tsx";
import type { Draft } from "./draft.ts";
import { ShownFault } from "./faults.ts";
import { Field, PlainField } from "./field.tsx";
import { repeatsFrom, ruleWords, whenWords } from "./repeats.ts";

const AS_TYPED = -1;

export function readTimes({ of, when, zone, language }: Draft): Promise<TimesJson> {
  return request("GET /times", { query: { when, timezone: zone, language, replaces: of && String(of.id) } });
}

/** What the draft's words mean. Until they are changed, that is what the announcement itself says. */
export function useTimes(draft: Draft): Loaded<TimesJson> {
  const { of, when, zone, language } = draft;
  const settled = useSettled(when);
  const isUnchanged = of !== undefined && when === of.words && zone === of.timezone;
  const asks = !isUnchanged && settled === when && when.trim() !== "";
  const last = useRef<TimesJson>(undefined);
  const loaded = useLoad(() => (asks ? readTimes(draft) : undefined), [asks && when, zone, language]);
  last.current = loaded.value ?? last.current;
  if (isUnchanged)
    return {
      loading: false,
      value: { ...of, words: when, description: of.description ?? "", timezone: zone, warnings: [] },
    };
  return { ...loaded, value: last.current, loading: loaded.loading || settled !== when };
}

interface Props {
  draft: Draft;
  times: Loaded<TimesJson>;
  onChange(change: Partial<Draft>): void;
}

/** A date, a time and a repeat. They show what the words were read as, and changing one writes the words anew. */
function Controls({ draft, times, onChange }: Props): VNode {
  const { when, zone } = draft;
  const [own, setOwn] = useState<{ when: string; start: string; repeat: number; until: string }>();
  const first = times.value?.upcoming[0] ?? draft.of?.scheduled_at;
  const firstWall = first ? wallOf(Date.parse(first), zone) : wallOf(Date.now(), zone);
  const [, rule = "", until = ""] =
    /^(.*?)(?: starting [\d-]{10})?(?: until ([\d-]{10}))?$/.exec(times.value?.words ?? "") ?? [];
  const repeat =
    times.value?.schedule_type === "recurring"
      ? repeatsFrom(firstWall).findIndex((_, index) => ruleWords(firstWall, index) === rule)
      : 0;
  const shown = own?.when === when ? own : { start: wallText(firstWall), repeat, until };
  const [date = "", time = ""] = shown.start.split("T");

  function set(change: Partial<typeof shown>): void {
    const next = { ...shown, ...change };
    const wall = readWall(next.start);
    // A date that is being typed is none for a moment.
    if (Number.isNaN(wall) || wall < 0) return;
    const words = whenWords(wall, next.repeat, next.until);
    setOwn({ ...next, when: words });
    onChange({ when: words });
  }

  const isTyped = shown.repeat === AS_TYPED;
  return (
    <>
      <div class="when-controls">
        {!isTyped && (
          <>
            <input
              type="date"
              aria-label="Date"
              max="2999-12-31"
              value={date}
              onChange={(event) => set({ start: `${event.currentTarget.value}T${time}` })}
            />
            <input
              type="time"
              aria-label="Time"
              value={time}
              onChange={(event) => set({ start: `${date}T${event.currentTarget.value}` })}
            />
          </>
        )}
        <select
          aria-label="Repeat"
          value={shown.repeat}
          onChange={(event) => set({ repeat: Number(event.currentTarget.value) })}
        >
          {isTyped && <option value={AS_TYPED}>Repeats as typed above</option>}
          {repeatsFrom(readWall(shown.start)).map(({ label }, index) => (
            <option value={index}>{label}</option>
          ))}
        </select>
      </div>
      {shown.repeat !== 0 && (
        <div class="pair">
          {!isTyped && (
            <Field name="ends" label="Last day">
              {(control) => (
                <input
                  {...control}
                  type="date"
                  value={shown.until}
                  onChange={(event) => set({ until: event.currentTarget.value })}
                />
              )}
            </Field>
          )}
          <PlainField
            name="max_sends"
            label="Most posts"
            placeholder="No limit"
            value={draft.maxSends}
            onChange={(maxSends) => onChange({ maxSends: maxSends.trim() })}
          />
        </div>
      )}
    </>
  );
}

function Reading({ draft, times: { value, error, loading }, onChange }: Props): VNode | null {
  const isAtField = useContext(ShownFault)?.name === "when";
  if (error) {
    return (
      <div class="reading">
        {!isAtField && (
          <p class="wrong">
            <Said text={messageOf(error)} />
          </p>
        )}
        <div class="buttons">
          {error instanceof ApiError &&
            error.meanings.map(({ label, text }) => (
              <Button onClick={() => onChange({ when: text })}>{label}</Button>
            ))}
        </div>
      </div>
    );
  }
  if (!value) return null;
  const repeats = value.schedule_type === "recurring";
  return (
    <div class="reading" aria-busy={loading}>
      {repeats && <strong>{sentence(value.description).replaceAll("`", "")}</strong>}
      <ol aria-label="The next posts">
        {value.upcoming.slice(0, Number(draft.maxSends) || undefined).map((at) => (
          <li>{moment(at, value.timezone)}</li>
        ))}
      </ol>
      {value.timezone !== draft.zone && <small>In {zoneName(value.timezone)}, as typed.</small>}
      {!repeats && draft.of?.schedule_type === "recurring" && (
        <Note
          kind="warning"
          text="This ends the repeat, and posts once. To move a single post, drag it in the calendar."
        />
      )}
      {value.warnings.map((text) => (
        <Note kind="warning" text={text} />
      ))}
    </div>
  );
}

export function WhenForm(props: Props): VNode {
  const { draft, onChange } = props;
  const { server } = useApp();
  if (draft.of?.event) {
    return (
      <Note
        kind="info"
        text={`${sentence(draft.of.description ?? "")}. A reminder follows its event; \`/announce edit\` changes how long before.`}
      />
    );
  }
  const zones = new Set([server.timezone, MY_ZONE, draft.of?.timezone ?? draft.zone, draft.zone]);
  return (
    <div class="when">
      <div class="asides">
        <select
          aria-label="Language of the words"
          value={draft.language ?? server.language}
          onChange={(event) => onChange({ language: event.currentTarget.value })}
        >
          {server.languages.map(({ code, name }) => (
            <option value={code}>{name}</option>
          ))}
        </select>
        <select
          aria-label="Time zone of the post"
          value={draft.zone}
          onChange={(event) => onChange({ zone: event.currentTarget.value })}
        >
          {[...zones].map((zone) => (
            <option value={zone}>{zoneName(zone)}</option>
          ))}
        </select>
      </div>
      <PlainField
        name="when"
        label="When"
        hint="In your own words, such as “tomorrow 6pm” or “every other friday at 19:00”"
        value={draft.when}
        onChange={(when) => onChange({ when })}
      />
      <Controls {...props} />
      <div aria-live="polite">
        <Reading {...props} />
      </div>
    </div>
  );
}
