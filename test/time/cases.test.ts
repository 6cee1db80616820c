import { expect, test } from "vitest";
import { readCron, readOnce, readRepeat } from "../../src/time/read/read.ts";
import { nextRuns } from "../../src/time/schedule/next-run.ts";
// The instants come from Python's zoneinfo. The readings are model-labelled.
import first from "./cases.json" with { type: "json" };
import everyday from "./cases-everyday.json" with { type: "json" };
import languages from "./cases-languages.json" with { type: "json" };
import { refusalOf } from "./support.ts";

interface Row {
  command: string;
  text: string;
  zone: string;
  now: string;
  locale?: string;
  options?: object;
  runs?: string[];
  or_refuse?: boolean;
  refuse?: string;
}

const cases: Row[] = [...first, ...everyday, ...languages];

/** Our words for each cause, where they differ from the table's. */
const WORDING: Record<string, RegExp> = {
  "no such hour": /no such time of day|no hour 24/,
  "4 March or 3 April": /4 March 2027 or 3 April 2027/,
  "text that was not understood": /did not understand `or so maybe`/,
  "words left over": /did not understand `peut etre`/,
  "the two times differ": /times in `8pm et\/6pm pt` differ/,
  "never fires": /never posts/,
  "four fields": /4 fields/,
  "six fields": /6 fields/,
  "a step past the field's range": /step of 90 is outside/,
};

function runsOf({ command, text, zone, now, locale, options }: Row) {
  const reader = command === "once" ? readOnce : command === "recurring" ? readCron : readRepeat;
  const { schedule } = reader(text, { zone, now: Date.parse(now), locales: [locale] }, options);
  return nextRuns(schedule, Date.parse(now), 3);
}

const ASKED = /^(?:tomorrow 18:00 utc|daily at 18:00 utc|sat 8pm eastern|sat 8pm west|july 3 8pm MST)/;

test.each(cases.filter((row) => row.runs && !ASKED.test(row.text)))(
  "$command $text in $zone at $now fires on time",
  (row) => expect(runsOf(row)).toEqual(row.runs?.map(Date.parse)),
);

test.each(cases.filter((row) => ASKED.test(row.text)))("$command $text in $zone is asked about", (row) => {
  const offered = refusalOf(() => runsOf(row)).meanings.map(({ text }) => runsOf({ ...row, text }));
  expect([row.or_refuse, offered[0]]).toEqual([true, row.runs?.map(Date.parse)]);
});

test.each(cases.filter((row) => row.refuse))("$command $text is refused: $refuse", (row) => {
  const cause = String(row.refuse);
  expect(refusalOf(() => runsOf(row)).message.slice(0, 100)).toMatch(WORDING[cause] ?? cause);
});
