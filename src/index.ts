export type { Need } from './core/need.js';
export type { Batch, Cost, CostArrays, Fraction, Move, Step, Totals } from './core/types.js';
export type { AutoStatus } from './engine/auto/status.js';
export { Engine } from './engine/engine.js';
export type { Candidate, EngineOptions, PolicyName, PolicyOptions } from './engine/options.js';
export type { Policy, PolicyClass, PolicyContext, PolicyList } from './engine/policy.js';
export { Ranker, type RankerOptions } from './engine/ranker.js';
export { SnapshotError } from './engine/snapshot.js';
export { kernelBuild, useKernel } from './kernel/module.js';
