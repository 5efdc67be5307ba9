export type { Grid, Row, Run } from './grid.js';
export { type Estimate, type SummaryRow, summarize } from './summary.js';
export { type SweepOptions, type SweepResult, sweep } from './sweep.js';
