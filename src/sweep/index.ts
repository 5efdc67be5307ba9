export type { Grid } from './grid.js';
export type { Row, Run } from './rows.js';
export { type Estimate, type SummaryRow, summarize } from './summary.js';
export { type SweepOptions, type SweepResult, sweep } from './sweep.js';
