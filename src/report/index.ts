export { comparisonReport } from './comparison.js';
export { type SweepReportOptions, sweepReport } from './sweep.js';
export { comparisonCsv } from './view.js';
