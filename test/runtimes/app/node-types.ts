// A project that has Node's types, and not the DOM's.
import { Blob } from 'node:buffer';
import { MemoryLevel } from 'memory-level';
import { Ranker } from 'mssc';
import { Rankings } from 'mssc/store';
import './types.js';

export const blob = new Blob([new Ranker().snapshot()]);
export const top: string[] = await new Rankings(new MemoryLevel(), { policy: 'auto' }).top('tea', 1);
