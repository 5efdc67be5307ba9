import { basename } from 'node:path';
import { writeOutput } from '../files/output.js';
import type { Chart } from '../report/chart.js';

/** Draws the charts into an SVG file, each with the input's name in its title if that is given. */
export async function writeFigure(path: string, charts: Chart[], input?: string): Promise<void> {
  // Loaded only here, since the libraries behind it would slow every command's start.
  const { figureFile } = await import('../report/figure.js');
  const titled = charts.map((chart) => (input ? { ...chart, title: `${chart.title} on ${basename(input)}` } : chart));
  await writeOutput(path, [figureFile(titled)]);
}
