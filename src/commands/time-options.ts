// Options that take a time, a repeat or a zone, and show while typing how the text is read.

import * as v from "valibot";
import { type Context, readContext, rememberedZone } from "../access/context.ts";
import { MINUTE_MS } from "../base/instant.ts";
import { orRefusal, Refusal } from "../base/refusal.ts";
import { firstRun } from "../features/announcements/create.ts";
import {
  type Autocomplete,
  type Choice,
  type Option,
  optional,
  stringOption,
  type Typing,
} from "../interactions/options.ts";
import { formatLocal, toInstant, toWallClock } from "../time/clock/wall-clock.ts";
import { describeSchedule } from "../time/describe/describe.ts";
import { newTimeReader } from "../time/edit/change.ts";
import { ownLanguage } from "../time/read/interpret.ts";
import type { Language } from "../time/read/languages/language.ts";
import type { Reader } from "../time/read/read.ts";
import { type ReadContext, readCron, readOnce, readRepeat, readWhen } from "../time/read/read.ts";
import { readZone, suggestZones } from "../time/read/zone.ts";
import type { Schedule } from "../time/schedule/schedule.ts";

/** Finds the schedule that the text is to replace. */
type FindOld = (context: Context, typing: Typing) => Promise<Schedule | undefined>;

interface Suggester {
  read: Reader;
  /** For an option that is still empty. */
  examples(own: Language["examples"]): string[];
  /** Whether the command offers a button for a repeat where one time belongs, or the reverse. */
  takesOtherKind?: boolean;
}

interface Described {
  label: string;
  /** Whether the label, read as a time, means the same. */
  saysAll: boolean;
}

const MAX_CHOICE_LENGTH = 100;
const LEADS = ["1d before", "1h before", "at the start"];
/** Discord sometimes sends a choice's label in place of its value. So a label begins with its value, or reads as a time. */
const LABEL_PARTS = /^⚠️ |\s*(?:→|\(now ).*$| \(\S+, unless the server has a zone\)$/gs;
const REFUSED = "❌";

export function timeOption(description: string): Option<string> {
  return readingOption(description, { read: readOnce, examples: ({ time }) => time, takesOtherKind: true });
}

export function whenOption(description: string, findOld?: FindOld): Option<string> {
  const examples: Suggester["examples"] = ({ time, repeat }) => [...time.slice(0, 2), ...repeat.slice(0, 2)];
  return readingOption(description, { read: readWhen, examples }, findOld);
}

export const cronOption = readingOption("Minute, hour, day, month, weekday: 0 9 * * 1-5", {
  read: readCron,
  examples: () => ["0 9 * * *", "0 17 * * fri", "0 12 1 * *"],
  takesOtherKind: true,
});

export const repeatOption = readingOption("Such as: weekdays at 9am, other friday at 19:00, 90 minutes", {
  read: readRepeat,
  examples: ({ repeat }) => repeat,
  takesOtherKind: true,
});

export function zoneOption(description: string): Option<string> {
  return labelledOption(description, { suggest: zoneChoices, offline: zoneChoices });
}

export const timezoneOption = optional(zoneOption("A zone or city, if not the server's"));

function labelledOption(description: string, autocomplete: Autocomplete): Option<string> {
  const option = stringOption(description, { autocomplete });
  const schema = v.pipe(
    option,
    v.check(
      (text) => !text.startsWith(REFUSED),
      "holds my note on what you typed. Type it again, and mind the note",
    ),
    v.transform(withoutLabel),
  );
  return { ...schema, json: option.json, autocomplete };
}

function withoutLabel(text: string): string {
  return text.replace(LABEL_PARTS, "");
}

function readingOption(description: string, suggester: Suggester, findOld?: FindOld): Option<string> {
  return labelledOption(description, {
    async suggest(context, typing) {
      const old = await findOld?.(context, typing);
      const where = await readContext(context, old?.zone ?? (await rememberedZone(context)));
      if (!old) return readings(typing, suggester, where);
      const examples = old.rule.kind === "event" ? () => LEADS : suggester.examples;
      return readings(typing, { read: newTimeReader(old), examples }, where);
    },
    offline: ({ now, policy, locale }, typing) =>
      readings(typing, suggester, { zone: policy.defaultZone, now, locales: [locale] }, true),
  });
}

/** `where` has the zone that applies when none is typed. Without Postgres, that is a guess. */
function readings(
  { text, others }: Typing,
  suggester: Suggester,
  where: ReadContext,
  isGuess = false,
): Choice[] {
  const { timezone, starts, ends } = others;
  const describe = (read: Reader, value: string): Described => {
    const zone = timezone ? readZone(withoutLabel(timezone), where.zone) : where.zone;
    const { schedule, warnings, namesZone } = read(value, { ...where, zone }, { starts, ends });
    const at = firstRun(where, schedule);
    const unsure = isGuess && !timezone && !namesZone;
    const when = `${formatLocal(at, schedule.zone)} (${schedule.zone}${unsure ? ", unless the server has a zone" : ""})`;
    const isOnce = schedule.rule.kind === "once";
    // The next post comes first, because a long description is cut off.
    const reading = isOnce ? when : `Next ${when}: ${describeSchedule(schedule)}`;
    // A label has no seconds, and cannot tell the passes of a repeated hour apart.
    const saysAll =
      isOnce && at % MINUTE_MS === 0 && toInstant(toWallClock(at, schedule.zone), schedule.zone) === at;
    return { label: `${warnings.length > 0 ? "⚠️ " : ""}${reading}`, saysAll };
  };
  const choicesFor = (value: string): Choice[] => {
    const reading = orRefusal(() => describe(suggester.read, value));
    if (!(reading instanceof Refusal)) {
      return [
        reading.saysAll && text.trim() ? { name: reading.label, value } : labelled(value, reading.label),
      ];
    }
    const meanings = reading.meanings.filter(
      ({ typed, text }) => typed === value && text.length <= MAX_CHOICE_LENGTH,
    );
    if (meanings.length > 0) return meanings.flatMap(({ text }) => choicesFor(text));
    const other = suggester.takesOtherKind && orRefusal(() => describe(readWhen, value));
    if (!other || other instanceof Refusal) return [refused(value, reading)];
    return [labelled(value, `${suggester.read === readOnce ? "A repeat" : "One time"}: ${other.label}`)];
  };
  const typed = withoutLabel(text);
  return (typed.trim() ? [typed] : suggester.examples(ownLanguage(where.locales).examples)).flatMap(
    choicesFor,
  );
}

function zoneChoices({ now }: Pick<Context, "now">, typing: Typing): Choice[] {
  const text = withoutLabel(typing.text);
  const named = (zone: string): Choice => ({ name: `${zone} (now ${formatLocal(now, zone)})`, value: zone });
  const suggested = suggestZones(text);
  if (suggested.length > 0) return suggested.map(named);
  const zone = orRefusal(() => readZone(text));
  return [typeof zone === "string" ? named(zone) : refused(text, zone)];
}

/** A choice is plain text, so it loses its markdown. A label is never cut before its arrow. */
function labelled(value: string, reading: string): Choice {
  const hasRoom = `${value} → …`.length <= MAX_CHOICE_LENGTH;
  return { name: hasRoom ? `${value} → ${reading.replaceAll("`", '"')}` : value, value };
}

function refused(value: string, { message }: Refusal): Choice {
  return { name: `${REFUSED} ${message.replaceAll("`", '"')}`, value };
}
