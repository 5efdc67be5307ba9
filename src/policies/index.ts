export type { PolicyChoice } from './choice.js';
export { findPolicy, type NamedPolicy, POLICIES, type PolicyInfo } from './table.js';
