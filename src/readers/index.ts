export type { ByteSource } from './bytes/blocks.js';
export type { Format, ReadOptions } from './options.js';
export { type Advice, type ReadInfo, TraceError } from './outcome.js';
export { type NamedSource, readTrace, type Trace, TraceReader } from './reader.js';
export type { Labels } from './scan/vocabulary.js';
