export type { Database } from './level/database.js';
export { inPostgres, type PostgresDatabase } from './postgres/index.js';
export { Rankings, type RankingsOptions } from './rankings.js';
