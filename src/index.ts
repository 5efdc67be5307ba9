export type { Batch, Cost, Fraction, Move, Step, Totals } from './core/types.js';
export type { AutoStatus } from './engine/auto/auto-runner.js';
export { Engine } from './engine/engine.js';
export type { Candidate, EngineOptions, PolicyName, PolicyOptions } from './engine/options.js';
export type { Policy, PolicyClass, PolicyContext, PolicyList } from './engine/policy.js';
export { Ranker } from './engine/ranker.js';
export { SnapshotError } from './engine/snapshot.js';
export { kernelBuild, useKernel } from './kernel/module.js';
export type { CostArrays } from './kernel/serving.js';
