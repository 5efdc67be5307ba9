// The help texts of the kernel's policies. They stand apart from its table, so that a page need not load them.
import type { KernelPolicy, ParameterName } from '../kernel/policies.js';

export const POLICY_SUMMARIES: Record<KernelPolicy, string> = {
  dlm: 'the front-most item to the front; the others save up for their turn',
  'mtf-first': 'the front-most item to the front',
  'mtf-last': 'the rear-most item to the front',
  'mtf-all': 'all the items to the front',
  'mtf-random': 'a random item to the front',
  'mtf-relative': 'the items within reach of the access cost to the front',
  'mtf-count': 'the most often requested item to the front',
  mae: 'all the items forward by the same distance',
  lma: 'budgets over chunks of doubling length (a reconstruction)',
  frequency: 'sorted by how often an item was requested',
  'frequency-first': 'sorted by how often an item served a request',
  fixed: 'never moves',
  heat: 'sorted by a heat that requests raise and time cools; for free reordering',
  'lazy-heat': "follows heat's order once a move would have paid; for paid reordering",
  page: 'sorted by an optimistic click rate; for a page that is told only the clicks on what it showed',
};

export const PARAMETER_SUMMARIES: Record<ParameterName, string> = {
  divisor: 'raise budgets by ℓ/divisor instead of ℓ/s',
  reach: 'fetch the items up to position reach·ℓ',
  memory: 'about how many requests a favourite is remembered for',
};
