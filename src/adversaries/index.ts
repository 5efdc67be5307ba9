export { type Attack, type AttackOptions, adversary, attack } from './attack.js';
export { ADVERSARIES, type AdversaryName } from './table.js';
