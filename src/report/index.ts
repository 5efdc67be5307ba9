export { comparisonReport } from './comparison.js';
export { sweepReport } from './sweep.js';
export type { SweepReportOptions } from './sweep-chart.js';
export { comparisonCsv } from './view.js';
