import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";

type ColumnType = "int" | "bigint" | "text" | "boolean" | "jsonb" | "int[]" | "timestamptz";

export function at(instant: Instant): SQL {
  return sql`${new Date(instant).toISOString()}::timestamptz`;
}

/** A timestamptz expression as an `Instant`, for statements whose rows Drizzle does not map. */
export function instantOf(expression: SQL): SQL {
  return sql`(extract(epoch from ${expression}) * 1000)::float8`;
}

/**
 * Many rows as one parameter and one `from` item, so that a whole batch costs one statement.
 * Columns take the snake_case of their keys.
 */
export function table<Row extends object>(
  alias: string,
  columns: { [Key in keyof Row]?: ColumnType },
  rows: readonly Row[],
): SQL {
  const types = new Map<string, unknown>(Object.entries(columns));
  const records = rows.map((row) =>
    Object.fromEntries(
      Object.entries(row)
        .filter(([key]) => types.has(key))
        .map(([key, value]) => [
          snakeCase(key),
          types.get(key) === "timestamptz" && typeof value === "number" ? new Date(value) : value,
        ]),
    ),
  );
  const definition = [...types].map(([key, type]) => `${snakeCase(key)} ${type}`).join(", ");
  return sql`jsonb_to_recordset(${JSON.stringify(records)}::jsonb) as ${sql.raw(`${alias}(${definition})`)}`;
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** Enough of a message for a summary, as text. Formatting takes some of it. */
export function firstWords(message: SQL): SQL<string> {
  const paths = [
    "$.content",
    "strict $.layout.**.content",
    "$.embeds[0].title",
    "$.embeds[0].description",
    "$.poll.question.text",
    "$.files[*].name",
    "strict $.embeds.**",
    "$.buttons[*].label",
  ];
  const texts = paths.map(
    (path) => `jsonb_path_query_first(given, '${path} ? (@ like_regex "\\\\S")', '{}', true)`,
  );
  return sql`(select coalesce(left(coalesce(${sql.raw(texts.join())}) #>> '{}', 240), '') from (select ${message} offset 0) m (given))`;
}

/** The values of a column that begins an index, or follows those that `where` fixes. `distinct` would read every row. */
export function distinctValues(column: string, rows: SQL, where: SQL = sql`true`): SQL {
  const name = sql.raw(column);
  return sql`(
    with recursive hop(value) as (
      select min(${name}) from ${rows} where ${where}
      union all
      select (select min(${name}) from ${rows} where ${where} and ${name} > hop.value) from hop where hop.value is not null
    ) select value as ${name} from hop where value is not null)`;
}
export interface Page<T> {
  items: T[];
  total: number;
}
