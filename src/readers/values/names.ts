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

const ID_WORD = /^(id|no|nr|num|number|code|key|ref|reference)s?$/;
const ORDER_WORD =
  /^(order|transaction|tid|txn|invoice|basket|cart|session|receipt|ticket|bill|request|cycle|build|commit|query)s?$/;
const PARTY_WORD = /^(user|customer|member|client|buyer|visitor|account|email)s?$/;
const PRODUCT_WORD = /^((line)?item|product|sku|asin|article|stock|label|test|page|url|movie|track|listing)s?$/;
const TITLE_WORD = /^(name|title|description)s?$/;

/** A name is about its last word, short of one such as id: "Order Date" is a date, and order_item_id is no order. */
function topicsOf(name: string): string[] {
  return wordsOf(name).filter((word) => !ID_WORD.test(word));
}

/** How much the name speaks for a column of requests: 4 for an order, 2 for whoever made it, or 0. */
export function keyWeightOf(name: string): number {
  const words = topicsOf(name);
  const last = words.at(-1) ?? '';
  return words.length > 2 ? 0 : ORDER_WORD.test(last) ? 4 : PARTY_WORD.test(last) ? 2 : 0;
}

/** How much it speaks for a column of items: 4 for a product or its name, 2 for a bare "name" or an order's item, or 0. */
export function itemWeightOf(name: string): number {
  const words = topicsOf(name);
  const last = words.findLast((word) => !TITLE_WORD.test(word));
  if (last === undefined) return words.length > 0 ? 2 : 0;
  return !PRODUCT_WORD.test(last) ? 0 : words.some((word) => ORDER_WORD.test(word)) ? 2 : 4;
}
