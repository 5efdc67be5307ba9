import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** An entry of a built checkout, such as the one that --against names. */
export function importBuild<Entry = typeof import('mssc')>(root: string, entry = 'index.js'): Promise<Entry> {
  return import(pathToFileURL(resolve(root, 'dist', entry)).href);
}
