import { BrowserLevel } from 'browser-level';
import { Rankings } from 'mssc/store';

/** Gives the page a store, on a sublevel if one is named. */
globalThis.openStore = ({ sublevel, ...options } = {}) => {
  const db = new BrowserLevel('rankings');
  globalThis.rankings = new Rankings(sublevel ? db.sublevel(sublevel) : db, options);
};
