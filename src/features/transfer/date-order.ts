// 04/03/2027 has two readings, but a spreadsheet writes a whole column in one order, which 25/03/2027 shows.
import { code } from "../../base/text.ts";

const NUMERIC_DATE = /(?<![\d/:.,*-])(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)(?![\d/:.-])/;
const MONTHS_IN_YEAR = 12;

type Order = "day" | "month";

/**
 * Rewrites the dates that have two readings, if other rows allow just one order, and says so in a note.
 * Otherwise they stay as they are, and the time reader refuses them.
 */
export function settleDateOrder(
  rows: readonly { label: string; text: string }[],
  thisYear: number,
): { rewrite(text: string): string; notes: string[] } {
  const dates = rows.flatMap(({ label, text }) => {
    const match = NUMERIC_DATE.exec(text);
    return match ? { label, typed: match[0], order: orderOf(match, thisYear) } : [];
  });
  const witness = dates.find(({ order }) => order);
  const isSettled = witness && dates.every(({ order }) => !order || order === witness.order);
  if (!isSettled || dates.every(({ order }) => order)) return { rewrite: (text) => text, notes: [] };

  const toIso = (_: string, first: string, _separator: string, second: string, year: string): string =>
    [year.padStart(4, "20"), ...(witness.order === "day" ? [second, first] : [first, second])].join("-");
  return {
    rewrite: (text) => text.replace(NUMERIC_DATE, toIso),
    notes: [
      `Dates are read with the **${witness.order} first**, as ${code(witness.typed)} in ${witness.label.toLowerCase()} must be.`,
    ],
  };
}

function orderOf([, first, , second, year]: RegExpExecArray, thisYear: number): Order | undefined {
  // 27/04/30 may begin with its year.
  if (year?.length === 2 && Number(first) >= thisYear % 100) return undefined;
  if (Number(first) > MONTHS_IN_YEAR) return "day";
  return Number(second) > MONTHS_IN_YEAR ? "month" : undefined;
}
