import { basename } from 'node:path';
import type { Need } from '../core/need.js';
import { writeOutput } from '../files/output.js';
import type { Chart } from '../report/chart.js';

/** Draws the charts into an SVG file, each with the input's name and need in its title if they are given. */
export async function writeFigure(path: string, charts: Chart[], input?: string, need?: Need): Promise<void> {
  // Loaded only here, since the libraries behind it would slow every command's start.
  const { figureFile } = await import('../report/figure.js');
  const subject = (input ? ` on ${basename(input)}` : '') + (need ? `, with a need of ${need}` : '');
  const titled = charts.map((chart) => ({ ...chart, title: chart.title + subject }));
  await writeOutput(path, [figureFile(titled)]);
}
