import type { VNode } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import { Refusal } from "../../base/refusal.ts";
import { sentence } from "../../base/text.ts";
import { isBlank } from "../../message/texts.ts";
import { type Loaded, useLoad, useSettled } from "../client/hooks.ts";
import { ApiError, messageOf, request } from "../client/http.ts";
import type { TimesJson } from "../client/types.ts";
import { useApp } from "../shell/context.ts";
import { MY_ZONE, moment, readWall, wallOf, wallText, zoneName } from "../shell/format.ts";
import { Button, DateInput, Note, Said } from "../ui/controls.tsx";
import { ShownFault } from "./faults.ts";
import { Field, PlainField } from "./field.tsx";
import type { PostWork } from "./post-work.ts";
import { repeatsFrom, ruleWords, whenWords } from "./repeats.ts";

const AS_TYPED = -1;

/** All that decides which posts it would make. What has not been changed is left to the announcement itself. */
function timesQuery(work: PostWork): Record<string, string | number | boolean | undefined> {
  const { of, when, zone, language, templateId, maxSends, options, resumes } = work;
  const isOtherTemplate = templateId !== (of?.template_id ?? null);
  return {
    when: of && when === of.words ? undefined : when,
    timezone: zone,
    language,
    replaces: of && String(of.id),
    template_id: isOtherTemplate ? (templateId ?? 0) : undefined,
    max_sends:
      maxSends === String(of?.max_sends ?? "") || !/^\d{0,6}$/.test(maxSends) ? undefined : Number(maxSends),
    loop: templateId === null ? undefined : options.loop,
    resume: resumes,
  };
}

export async function readTimes(work: PostWork): Promise<TimesJson> {
  if (isBlank(work.when))
    throw new Refusal("Say when it is to be posted, or finish the date and time.", { field: "when" });
  return request("GET /times", { query: timesQuery(work) });
}

/** The posts that would be stored, as the API works them out. */
export function useTimes(work: PostWork): Loaded<TimesJson> {
  const asked = JSON.stringify([timesQuery(work), work.of?.revision]);
  const isTyping = useSettled(work.when) !== work.when;
  const last = useRef<TimesJson>(undefined);
  const loaded = useLoad(() => (isTyping ? undefined : readTimes(work)), [!isTyping && asked]);
  last.current = loaded.value ?? last.current;
  return { ...loaded, value: last.current, loading: loaded.loading || isTyping };
}

interface Props {
  work: PostWork;
  times: Loaded<TimesJson>;
  onChange(change: Partial<PostWork>): void;
}

/** A date, a time and a repeat. They show what the words were read as, and changing one writes the words anew. */
function Controls({ work, times, onChange }: Props): VNode {
  const { when, zone } = work;
  const [own, setOwn] = useState<{ when: string; start: string; repeat: number; until: string }>();
  // A post that was moved says nothing of the rule.
  const [next] = times.value?.posts ?? [];
  const first = next?.moved_from ?? next?.at ?? work.of?.scheduled_at;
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
    const changed = { ...shown, ...change };
    const wall = readWall(changed.start);
    // Half a date is no time at all, so that the one before it cannot be saved in its place.
    const words = Number.isNaN(wall) ? "" : whenWords(wall, changed.repeat, changed.until);
    setOwn({ ...changed, when: words });
    onChange({ when: words });
  }

  const isTyped = shown.repeat === AS_TYPED;
  return (
    <>
      <div class="when-controls">
        {!isTyped && (
          <>
            <DateInput
              type="date"
              aria-label="Date"
              value={date}
              onChange={(day) => set({ start: `${day}T${time}` })}
            />
            <DateInput
              type="time"
              aria-label="Time"
              value={time}
              onChange={(clock) => set({ start: `${date}T${clock}` })}
            />
          </>
        )}
        <select
          aria-label="Repeat"
          value={shown.repeat}
          onChange={(event) => set({ repeat: Number(event.currentTarget.value) })}
        >
          {isTyped && <option value={AS_TYPED}>Repeats as typed above</option>}
          {repeatsFrom(readWall(shown.start) || firstWall).map(({ label }, index) => (
            <option value={index}>{label}</option>
          ))}
        </select>
      </div>
      {shown.repeat !== 0 && (
        <div class="pair">
          {!isTyped && (
            <Field name="ends" label="Last day">
              {(control) => (
                <DateInput
                  id={control.id}
                  type="date"
                  value={shown.until}
                  onChange={(day) => set({ until: day })}
                />
              )}
            </Field>
          )}
          <PlainField
            name="max_sends"
            label="Most posts"
            placeholder="No limit"
            value={work.maxSends}
            onChange={(maxSends) => onChange({ maxSends: maxSends.trim() })}
          />
        </div>
      )}
    </>
  );
}

function Reading({ work, times: { value, error, loading }, onChange }: Props): VNode | null {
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
        {value.posts.map(({ at, moved_from, content }) => (
          <li>
            {moment(at, value.timezone)}
            {moved_from && ", moved"}
            {content !== undefined && ", own text"}
          </li>
        ))}
      </ol>
      {value.posts[0]?.status === "paused" && (
        <small>It stays paused. These would follow if it were resumed.</small>
      )}
      {value.timezone !== work.zone && <small>In {zoneName(value.timezone)}, as typed.</small>}
      {!repeats && work.of?.schedule_type === "recurring" && (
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
  const { work, onChange } = props;
  const { server } = useApp();
  if (work.of?.event) {
    return (
      <Note
        kind="info"
        text={`${sentence(work.of.description ?? "")}. A reminder follows its event. How long before it posts is changed in Discord.`}
      />
    );
  }
  const zones = new Set([server.timezone, MY_ZONE, work.of?.timezone ?? work.zone, work.zone]);
  return (
    <div class="when">
      <div class="asides">
        <select
          aria-label="Language of the words"
          value={work.language ?? server.language}
          onChange={(event) => onChange({ language: event.currentTarget.value })}
        >
          {server.languages.map(({ code, name }) => (
            <option value={code}>{name}</option>
          ))}
        </select>
        <select
          aria-label="Time zone of the post"
          value={work.zone}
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
        value={work.when}
        onChange={(when) => onChange({ when })}
      />
      <Controls {...props} />
      <div aria-live="polite">
        <Reading {...props} />
      </div>
    </div>
  );
}
