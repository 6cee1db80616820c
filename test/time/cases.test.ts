import { expect, test } from "vitest";
import { nextRuns } from "../../src/time/next-run.ts";
import { readCron, readOnce, readRepeat } from "../../src/time/read.ts";
// The instants come from Python's zoneinfo. The readings are model-labelled.
import cases from "./cases.json" with { type: "json" };
import { refusalOf } from "./support.ts";

/** Our words for each cause, where they differ from the table's. */
const WORDING: Record<string, RegExp> = {
  "no such hour": /no such time of day|no hour 24/,
  "4 March or 3 April": /4 March 2027 or 3 April 2027/,
  "text that was not understood": /did not understand `or so maybe`/,
  "never fires": /never posts/,
  "four fields": /4 fields/,
  "six fields": /6 fields/,
  "a step past the field's range": /step of 90 is outside/,
};

function read({ command, text, zone, now, options }: (typeof cases)[number]) {
  const reader = command === "once" ? readOnce : command === "recurring" ? readCron : readRepeat;
  return reader(text, { zone, now: Date.parse(now) }, options);
}

test.each(cases.filter((row) => row.runs))("$command $text in $zone at $now fires on time", (row) => {
  expect(nextRuns(read(row).schedule, Date.parse(row.now), 3)).toEqual(row.runs?.map(Date.parse));
});

test.each(cases.filter((row) => row.refuse))("$command $text is refused: $refuse", (row) => {
  const cause = String(row.refuse);
  expect(refusalOf(() => read(row)).message.slice(0, 100)).toMatch(WORDING[cause] ?? cause);
});
