import { BrowserLevel } from 'browser-level';
import { Rankings } from 'mssc/store';

globalThis.rankings = new Rankings(new BrowserLevel('rankings'), { policy: 'auto', objective: 'access' });
