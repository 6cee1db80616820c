// 04/03/2027 has two readings, but a spreadsheet writes a whole column in one order, which 25/03/2027 shows.
import { code } from "../../../base/text.ts";

const NUMERIC_DATE =
  /(?<![\d/:.,*-])(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?![\d/:.-])|^(\d\d?)\/(\d\d?)(?=$| (?![*\d]+ [*\d]+ ))/;
const MONTHS_IN_YEAR = 12;
const MONTH_NAMES = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

export const DATE_ORDERS = ["day", "month"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

interface Settled {
  rewrite(text: string): string;
  /** Some date has two readings, and nothing in the sheet decides between them. */
  isOpen: boolean;
  notes: string[];
}

/**
 * Rewrites the dates in the order that was chosen, that other rows allow, or that the heading spells out.
 * Otherwise they stay as they are, and the time reader goes by its languages or refuses them.
 */
export function settleDateOrder(
  rows: readonly { label: string; text: string }[],
  { thisYear, heading, chosen }: { thisYear: number; heading: string; chosen: DateOrder | undefined },
): Settled {
  const dates = rows.flatMap(({ label, text }) => {
    const match = NUMERIC_DATE.exec(text);
    return match ? { label, typed: match[0], ...readingsOf(match, thisYear) } : [];
  });
  const witness = dates.find(({ order }) => order);
  const agree = dates.every(({ order }) => !order || order === witness?.order);
  const proven = agree ? (witness?.order ?? orderIn(heading)) : undefined;
  const doubtful = dates.find(({ hasTwo }) => hasTwo);
  const isOpen = !proven && doubtful !== undefined;
  const order = proven ?? chosen;
  if (!order) {
    const notes = doubtful
      ? [
          `Nothing in the sheet says whether ${code(doubtful.typed)} has its day or its month first. Choose which.`,
        ]
      : [];
    return { rewrite: (text) => text, isOpen, notes };
  }

  const reason = witness
    ? `${code(witness.typed)} in ${witness.label.toLowerCase()} must be`
    : "the heading says";
  return {
    rewrite: (text) =>
      text.replace(NUMERIC_DATE, (typed) => {
        const [first = "", second = "", year] = typed.split(/[/.-]/);
        const [day, month] = order === "day" ? [first, second] : [second, first];
        const monthName = MONTH_NAMES[Number(month) - 1];
        if (!monthName) return typed;
        return year ? [year.padStart(4, "20"), month, day].join("-") : `${day} ${monthName}`;
      }),
    isOpen,
    notes: doubtful
      ? [`Dates are read with the **${order} first**, as ${proven ? reason : "you chose"}.`]
      : [],
  };
}

function readingsOf(match: RegExpExecArray, thisYear: number): { order?: DateOrder; hasTwo: boolean } {
  const [, first = match[5], separator, second = match[6], year] = match;
  // 27/04/30 may begin with its year.
  if (year?.length === 2 && separator !== "." && Number(first) >= thisYear % 100) return { hasTwo: true };
  if (Number(first) > MONTHS_IN_YEAR) return { order: "day", hasTwo: false };
  if (Number(second) > MONTHS_IN_YEAR) return { order: "month", hasTwo: false };
  // With dots, the day comes first unless other rows show that it does not.
  return { hasTwo: separator !== "." && Number(first) !== Number(second) };
}

/** "Date (DD/MM/YYYY)", "Datum (TT.MM.JJJJ)". */
function orderIn(heading: string): DateOrder | undefined {
  if (/(?<![a-z/.-])(?:dd?|jj|tt)[/.-]mm?(?![a-z])/i.test(heading)) return "day";
  return /(?<![a-z/.-])mm?[/.-](?:dd?|jj|tt)(?![a-z])/i.test(heading) ? "month" : undefined;
}
