// A question's list of ticks, a page at a time. What has been unticked, and the page, travel among its answers.

import { type Question, untickedIn } from "../access/ask.ts";
import type { Context } from "../access/context.ts";
import { type Row, rows, stringSelect } from "../discord/components.ts";

/** With their lines, so many fit a message. */
const PAGE_SIZE = 15;

type Answers = Context["answers"];

export interface TickPage {
  lines: string[];
  /** Those on this page. */
  values: string[];
  /** With no choice in them, so that no tick can make one. */
  answers: Answers;
  turns: [label: string, Answers][];
  select(customId: string): Row[];
}

export function tickPage(ticks: NonNullable<Question<string>["ticks"]>, given: Answers): TickPage {
  const unticked = untickedIn({ answers: given });
  const pages = Math.ceil(ticks.length / PAGE_SIZE);
  const page = Math.min(Number(given.page ?? 1), pages);
  const shown = ticks.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  const values = shown.map(({ value }) => value);
  const chosen = values.filter((value) => !unticked.includes(value));
  const on = (number: number): Answers => ({ unticked: unticked.join(), page: String(number) });
  const turns: TickPage["turns"] = [
    ["Previous", on(page - 1)],
    ["Next", on(page + 1)],
  ];
  return {
    values,
    answers: on(page),
    turns: turns.slice(page > 1 ? 0 : 1, page < pages ? 2 : 1),
    lines: [
      ...shown.map(({ value, line }) => `${chosen.includes(value) ? "☑️" : "⬜"} ${line}`),
      ...(pages > 1 ? [`Page ${page} of ${pages}`] : []),
    ],
    select: (customId) =>
      rows({
        ...stringSelect(customId, shown, { chosen, min: 0, max: shown.length }),
        placeholder: "None of these is ticked",
      }),
  };
}

/** After the select of a page that held `values` has been used. */
export function withTicks(answers: Answers, values: readonly string[], chosen: readonly string[]): Answers {
  const others = untickedIn({ answers }).filter((value) => !values.includes(value));
  return { ...answers, unticked: [...others, ...values.filter((value) => !chosen.includes(value))].join() };
}
