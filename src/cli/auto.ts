import type { AutoStatus } from '../engine/auto/status.js';
import { candidateTable, switchTable } from '../report/auto-tables.js';
import { print, printTable } from './terminal.js';

const LAST_SWITCHES = 5;

export function printAuto(auto: AutoStatus | undefined): void {
  if (!auto) return;
  const { shown, objective, switches } = auto;
  print('', `auto shows ${shown}, judged by ${objective} cost. Alone, each would have paid:`);
  printTable(candidateTable(auto));
  if (switches.length === 0) return;
  print('');
  if (switches.length > LAST_SWITCHES) print(`The last ${LAST_SWITCHES} of ${switches.length} switches:`);
  printTable(switchTable({ switches: switches.slice(-LAST_SWITCHES) }));
}
