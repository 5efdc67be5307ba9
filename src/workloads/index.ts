export { joinBatches } from '../core/batch.js';
export { generate } from './generate.js';
export type { WorkloadKind, WorkloadOptions } from './recipe.js';
