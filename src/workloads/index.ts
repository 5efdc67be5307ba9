export { joinBatches } from '../core/batch.js';
export { generate, type WorkloadKind, type WorkloadOptions } from './generate.js';
