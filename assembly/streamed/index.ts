// Passes over an input that is never held. Each instance makes one kind of pass, and keeps a record for each item.
// src/offline/streamed/ hands in the requests a window at a time, and docs/offline.md has the methods.
export { certifyLevels, LEVEL_LANES, raiseLevels } from './levels';
export { PRICE_LANES, price } from './loads';
export { count, serveFixed } from './order';
