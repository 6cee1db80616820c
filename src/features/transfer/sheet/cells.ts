// What spreadsheets do to cells. An apostrophe before one makes them keep it as text.

/** What would run as a formula, or lose its apostrophe or its spaces. */
const RISKY_EDGE = /^[=+\-@＝＋－＠'\s]|\s$/;
/** What would be rewritten or rounded as a number, a date, a time or a truth value. */
const VALUE_LIKE =
  /^(?:true|false|(?=.*\d)(?:[\d\s.,:/%$€£()e+-]|[ap]m|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}(?![a-z]))+)$/i;
const LONGEST_VALUE = 400;
/** What a formula leaves when it fails, in the five languages, and a column that is too narrow. */
const ERROR =
  /^(?:#[¿¡]?(?:NAME|NOMBRE|NOME?|REF|BEZUG|VALUE|VALOR|VALEUR|WERT|DIV\/0|N[UÚ]M|ZAHL|NULL?O?|ERROR|ERRO|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ÜBERLAUF)[?!]|#N\/[AD]|#NV|#GETTING_DATA|#{4,}|Err:5\d\d)$/;
const YES = /^(?:yes|y|true|1|x|paused|s[ií]|sim|oui|ja|verdadero|verdadeiro|vrai|wahr)$/i;
const NO =
  /^(?:|no|n|false|0|-|none|never|once|n[aã]o|non|nein|falso|faux|falsch|nunca|jamais|nie|keine|aucune|einmalig)$/i;

export function isError(cell: string): boolean {
  return ERROR.test(cell.trim());
}

export function isYes(text: string): boolean {
  return YES.test(text);
}

/** An empty cell is a no too. */
export function isNo(text: string): boolean {
  return NO.test(text);
}

export function protectCell(text: string): string {
  return needsProtection(text) ? `'${text}` : text;
}

/** Undoes `protectCell`, and leaves the apostrophe of a text such as "'Tis the season". */
export function restoreCell(cell: string): string {
  return cell.startsWith("'") && needsProtection(cell.slice(1)) ? cell.slice(1) : cell.trim();
}

function needsProtection(text: string): boolean {
  return RISKY_EDGE.test(text) || ERROR.test(text) || VALUE_LIKE.test(text.slice(0, LONGEST_VALUE));
}
