export const IN_FLIGHT = 64;

export function keysOf(i: number): string[] {
  return [`sku-${(i * i) % 97}`, `sku-${i % 89}`];
}

export async function callsPerSecond(calls: number, call: (i: number) => Promise<unknown>): Promise<number> {
  let next = 0;
  const started = performance.now();
  const lane = async (): Promise<void> => {
    while (next < calls) await call(next++);
  };
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
  return (1000 * calls) / (performance.now() - started);
}
