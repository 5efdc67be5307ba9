export type { Database } from './database.js';
export { Rankings, type RankingsOptions } from './rankings.js';
