export { findPolicy, type NamedPolicy, POLICIES, type PolicyChoice, type PolicyInfo } from './table.js';
