// An apostrophe before a cell makes a spreadsheet keep it as text.

/** What would run as a formula, or lose its apostrophe or its spaces. */
const RISKY_EDGE = /^[=+\-@＝＋－＠'\s]|\s$/;
/** What would be rewritten or rounded as a number, a date, a time or a truth value. */
const VALUE_LIKE =
  /^(?:true|false|(?=.*\d)(?:[\d\s.,:/%$€£()e+-]|[ap]m|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}(?![a-z]))+)$/i;
const LONGEST_VALUE = 400;

export function protectCell(text: string): string {
  return needsProtection(text) ? `'${text}` : text;
}

/** Undoes `protectCell`, and leaves the apostrophe of a text such as "'Tis the season". */
export function restoreCell(cell: string): string {
  return cell.startsWith("'") && needsProtection(cell.slice(1)) ? cell.slice(1) : cell.trim();
}

function needsProtection(text: string): boolean {
  return RISKY_EDGE.test(text) || VALUE_LIKE.test(text.slice(0, LONGEST_VALUE));
}
