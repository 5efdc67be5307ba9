import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ArgumentError } from '../core/errors.js';
import { printable } from '../core/text.js';
import { findPolicy, type NamedPolicy } from '../policies/table.js';

/** A policy of the table by its name, or the class that a module exports, by the module's path. */
export async function loadPolicy(name: string): Promise<NamedPolicy> {
  if (!/[\\/]|\.[cm]?[jt]s$/.test(name)) return findPolicy(name);
  if (!existsSync(name)) throw new ArgumentError(`There is no policy module ${printable(name)}`);
  const exports = await import(pathToFileURL(name).href).catch((error: Error) => {
    throw new Error(`Cannot load ${printable(name)}: ${error.message}`, { cause: error });
  });
  const classes = Object.values(exports).filter((value) => typeof value === 'function');
  const policy = exports.default ?? (classes.length === 1 ? classes[0] : undefined);
  if (typeof policy !== 'function')
    throw new ArgumentError(`${printable(name)} must export a policy class as its default`);
  return { name, policy };
}
