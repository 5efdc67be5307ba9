// What the name of a column or of a JSON field says of it.

export const REQUEST_WORDS =
  /^(order|transaction|tid|txn|invoice|basket|cart|session|receipt|request|cycle|query|user|customer|member)s?$/;
export const ITEM_WORDS = /^(item|product|sku|article|stock|label|test|page|url|movie|name|description)s?$/;
const OTHER_WORDS = /^(id|no|number|code|date|time|timestamp|quantity|qty|price|count|size|rating|type)s?$/;

/** The words of a name such as InvoiceNo or order_id. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return spaced
    .replace(/(?<=[a-z]{4})(id|no|code|date|name)\b/g, ' $1')
    .split(/[^\p{L}\d]+/u)
    .filter((word) => word.length > 1 || /\d/.test(word));
}

export function isColumnName(cell: string): boolean {
  const words = wordsOf(cell);
  return (
    words.length > 0 && words.every((word) => [REQUEST_WORDS, ITEM_WORDS, OTHER_WORDS].some((list) => list.test(word)))
  );
}
