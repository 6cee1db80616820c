import * as v from "valibot";
import type { Instant } from "../../base/instant.ts";
import { listed } from "../../base/text.ts";

const PER_PAGE = 20;
const MAX_PAGE = 1_000_000;
export const MAX_ID = 2 ** 31 - 1;
const FLAGS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

export const text = v.string("must be text");

/** Digits in quotes will do, as a query or a form has nothing else. */
export function wholeNumber(min: number, max: number): v.GenericSchema<unknown, number> {
  const rule = `must be a whole number from ${min} to ${max}`;
  return v.pipe(
    v.unknown(),
    v.transform((given) => (typeof given === "string" && /^\s*\d+\s*$/.test(given) ? Number(given) : given)),
    v.number(rule),
    v.integer(rule),
    v.minValue(min, rule),
    v.maxValue(max, rule),
  );
}

export function oneOf<const Word extends string>(words: readonly Word[]): v.GenericSchema<unknown, Word> {
  return v.pipe(
    v.unknown(),
    v.transform((given) => (typeof given === "string" ? given.trim().toLowerCase() : given)),
    v.picklist(words, `must be ${listed(words, "or")}`),
  );
}

/** As a query or a form spells it, too. */
export const flag = v.pipe(
  v.unknown(),
  v.transform((given) =>
    typeof given === "string" ? (FLAGS.get(given.trim().toLowerCase()) ?? given) : given,
  ),
  v.boolean("must be true or false"),
);

export function matching(pattern: RegExp, what: string): v.GenericSchema<unknown, string> {
  const rule = `must be ${what}`;
  return v.pipe(v.string(rule), v.trim(), v.string(), v.regex(pattern, rule));
}

export function described<T>(schema: v.GenericSchema<unknown, T>, about: string): typeof schema {
  return v.pipe(schema, v.description(about));
}

/** Fields of an answer that a request may carry back, so that an object can be read, changed and PUT. */
export function readOnly(...names: string[]): Record<never, v.GenericSchema> {
  const ignored = v.optional(v.pipe(v.unknown(), v.metadata({ readOnly: true })));
  return Object.fromEntries(names.map((name) => [name, ignored]));
}

export const idField = wholeNumber(1, MAX_ID);
export const snowflakeField = matching(/^\d{1,20}$/, "a Discord id, in quotes");
export const pageField = v.optional(wholeNumber(1, MAX_PAGE), 1);
export const pageQuery = v.object({ page: pageField });

export const countJson = v.pipe(v.number(), v.integer());
export const timeJson = v.pipe(v.string(), v.isoTimestamp());
export const stampsJson = { created_at: timeJson, updated_at: timeJson };
export const warningsJson = v.optional(v.pipe(v.array(v.string()), v.description("Only after a change")));
export const repeatedJson = v.optional(
  v.pipe(v.boolean(), v.description("True if an earlier request with this key had done it already")),
);
export const errorJson = v.object({
  message: v.string(),
  errors: v.record(v.string(), v.array(v.string())),
  confirm: v.optional(
    v.pipe(v.string(), v.description("To do it anyway, send the request again with this as `confirm`")),
  ),
  may_follow: v.optional(
    v.pipe(v.boolean(), v.description("With `following=true` in place of `confirm`, those posts stay")),
  ),
  done: v.optional(
    v.pipe(
      v.object({ id: countJson, revision: countJson, entry_id: v.nullable(countJson) }),
      v.description("For a key that was used with another body: what that request made or changed"),
    ),
  ),
  meanings: v.optional(
    v.pipe(
      v.array(v.object({ label: v.string(), text: v.string() })),
      v.description("What unclear words could mean. Each `text` is accepted in their place"),
    ),
  ),
});

export type ErrorJson = v.InferOutput<typeof errorJson>;

export interface PageJson<Item> {
  data: Item[];
  current_page: number;
  per_page: number;
  total: number;
}

export function pageJson<Item>(item: v.GenericSchema<Item>): v.GenericSchema<PageJson<Item>> {
  return v.object({ data: v.array(item), current_page: countJson, per_page: countJson, total: countJson });
}

export function windowOf(page: number): { limit: number; offset: number } {
  return { limit: PER_PAGE, offset: (page - 1) * PER_PAGE };
}

export function showPage<Item>(page: number, data: Item[], total: number): PageJson<Item> {
  return { data, current_page: page, per_page: PER_PAGE, total };
}

export function showTime(at: Instant): string {
  return new Date(at).toISOString();
}

export function showStamps(row: {
  createdAt: Instant;
  updatedAt: Instant;
}): Record<keyof typeof stampsJson, string> {
  return { created_at: showTime(row.createdAt), updated_at: showTime(row.updatedAt) };
}
