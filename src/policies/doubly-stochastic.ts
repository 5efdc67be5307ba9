/** Dykstra's method stops once every row sums to 1 within this. Columns and signs are exact after each round. */
const TOLERANCE = 1e-7;
const MOST_ROUNDS = 500;

/**
 * One half-round of Dykstra's method: projects each line of `matrix + correction` onto the simplex, and keeps what
 * that took away as the new correction. Michelot's method finds the threshold that sorting would, without sorting.
 */
function projectLines(
  matrix: Float64Array,
  correction: Float64Array,
  n: number,
  lineStep: number,
  cellStep: number,
): void {
  const line = new Float64Array(n);
  for (let start = 0; start < n * lineStep; start += lineStep) {
    for (let i = 0; i < n; i++) line[i] = matrix[start + i * cellStep] + correction[start + i * cellStep];
    let threshold = -Infinity;
    for (let above = n + 1; ; ) {
      let sum = 0;
      let count = 0;
      for (let i = 0; i < n; i++) {
        if (line[i] <= threshold) continue;
        sum += line[i];
        count++;
      }
      if (count >= above) break;
      above = count;
      threshold = (sum - 1) / count;
    }
    for (let i = 0; i < n; i++) {
      const projected = line[i] > threshold ? line[i] - threshold : 0;
      matrix[start + i * cellStep] = projected;
      correction[start + i * cellStep] = line[i] - projected;
    }
  }
}

function rowsSumToOne(matrix: Float64Array, n: number): boolean {
  for (let start = 0; start < n * n; start += n) {
    let sum = 0;
    for (let at = start; at < start + n; at++) sum += matrix[at];
    if (Math.abs(sum - 1) > TOLERANCE) return false;
  }
  return true;
}

/** Replaces an n×n matrix, stored by rows, with the nearest doubly stochastic one. */
export function projectDoublyStochastic(matrix: Float64Array, n: number): void {
  const rowCorrection = new Float64Array(n * n);
  const columnCorrection = new Float64Array(n * n);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    projectLines(matrix, rowCorrection, n, n, 1);
    projectLines(matrix, columnCorrection, n, 1, n);
    if (rowsSumToOne(matrix, n)) return;
  }
}
