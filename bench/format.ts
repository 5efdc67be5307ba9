/** Three significant digits, or a whole number. */
export function figure(value: number): string {
  return value.toLocaleString('en-US', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

export function times(ratio: number): string {
  return Number.isNaN(ratio) ? '' : `${ratio < 100 ? ratio.toFixed(1) : figure(Number(ratio.toPrecision(3)))}×`;
}

/** Starts a Markdown table, and returns what prints a row of it. Rows come slowly, so they print as they come. */
export function table(title: string, head: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void => {
    const texts = cells.map((cell, i) =>
      (typeof cell === 'number' ? figure(cell) : cell).padStart(Math.max(10, head[i].length)),
    );
    console.log(`| ${texts.join(' | ')} |`);
  };
  console.log(`\n${title}\n`);
  row(...head);
  row(...head.map((name) => ':'.padStart(Math.max(10, name.length), '-')));
  return row;
}

export function millisecondsOf(action: () => unknown): number {
  const started = performance.now();
  action();
  return performance.now() - started;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
