import type { Row } from "../../discord/components.ts";
import { button, rows } from "../../discord/components.ts";

/** Nothing, when there is only one page. Pages count from 1. */
export function pager(page: number, hasNext: boolean, idOf: (page: number) => string): Row[] {
  if (page === 1 && !hasNext) return [];
  return rows(
    button("Previous", idOf(page - 1), { disabled: page === 1 }),
    button("Next", idOf(page + 1), { disabled: !hasNext }),
  );
}
