/**
 * DLM, but budgets rise by ℓ / s^power instead of ℓ / s. A power of 1 is the paper's rule.
 *
 * These budgets are floating point, so they miss ties: ten tenths add up to less than 1, and an item that is exactly due
 * waits for its next request. Compare a variant with this class at power 1, not with `dlm`, whose budgets are exact.
 */
export default class PowerDlm {
  static id = 'power-dlm';
  static parameterNames = ['power'];
  #power;

  constructor({ parameters: { power = 1 } }) {
    this.#power = power;
  }

  serve(request, list) {
    const rise = list.position(request[0]) / request.length ** this.#power;
    this.#fetch(request[0], list);
    // From the rear: a fetch pushes the items ahead of it back, which can leave them no longer due.
    for (let i = request.length - 1; i > 0; i--) {
      const budget = list.value(request[i]) + rise;
      if (budget >= list.position(request[i])) this.#fetch(request[i], list);
      else list.setValue(request[i], budget);
    }
  }

  #fetch(item, list) {
    list.move(item, 1);
    list.setValue(item, 0);
  }
}
