/** A thousand or a decimal, as 1,234; and a month with its year, as 01.2024. */
const AMBIGUOUS = /^([-+]?[1-9]\d{0,2},\d{3}|0[1-9][.,](19|20)\d\d)$/;

/** Whether it is written as a number, with a decimal point or a decimal comma. */
export function isNumber(text: string): boolean {
  return /^[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text);
}

/** Its value, or NaN if it has none or may have either of two. assembly/scanner/amounts.ts is the fast path. */
export function numberIn(text: string): number {
  return isNumber(text) && !AMBIGUOUS.test(text) ? Number(text.replace(',', '.')) : NaN;
}
