/** XML cannot hold this character, so no sheet's own text starts with it. */
const MARK = '\uffff';
const LONG_FROM = 512;

/**
 * Short texts that stand for a workbook's cells while those are scanned. A long shared string goes by its number, so it
 * costs nothing however many cells use it. The scanner puts the real text back wherever it makes a string.
 */
export class StandIns {
  readonly #long: string[] = [];
  #isInUse = false;

  /** So that a row stays on the line of its number. */
  onOneLine(text: string): string {
    if (!/[\r\n\uffff]/.test(text)) return text;
    this.#isInUse = true;
    return MARK + JSON.stringify(text);
  }

  forShared(text: string): string {
    if (text.length < LONG_FROM) return this.onOneLine(text);
    this.#isInUse = true;
    return MARK + (this.#long.push(text) - 1);
  }

  realTextOf(text: string): string {
    if (!this.#isInUse || text[0] !== MARK) return text;
    try {
      return text[1] === '"' ? JSON.parse(text.slice(1)) : (this.#long[Number(text.slice(1))] ?? text);
    } catch {
      return text;
    }
  }
}
