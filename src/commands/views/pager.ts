import type { Row } from "../../discord/components.ts";
import { button, rows } from "../../discord/components.ts";

/** Nothing, when there is only one page. Pages count from 1. */
export function pager(
  page: number,
  hasNext: boolean,
  idOf: (page: number) => string,
  [previous, next] = ["Previous", "Next"],
): Row[] {
  if (page === 1 && !hasNext) return [];
  return rows(
    button(previous, idOf(page - 1), { disabled: page === 1 }),
    button(next, idOf(page + 1), { disabled: !hasNext }),
  );
}
