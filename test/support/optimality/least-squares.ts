/** A column of a sparse matrix, by row. */
export type Column = Map<number, number>;

/** A fit takes about ten passes. One that has not ended by now leaves a residual, which fails the test. */
const MOST_PASSES = 100;
/** Keeps the normal equations solvable when columns depend on each other. */
const RIDGE = 1e-13;

function dot(column: Column, entryAt: (row: number) => number): number {
  let total = 0;
  for (const [row, entry] of column) total += entry * entryAt(row);
  return total;
}

/** Gaussian elimination in place, for a positive definite matrix that is mostly zeros. */
function solveLinear(matrix: number[][], right: number[]): number[] {
  const size = right.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row][pivot] / matrix[pivot][pivot];
      if (factor === 0) continue;
      for (let column = pivot; column < size; column++) matrix[row][column] -= factor * matrix[pivot][column];
      right[row] -= factor * right[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) right[row] -= matrix[row][column] * right[column];
    right[row] /= matrix[row][row];
  }
  return right;
}

/**
 * What is left of `target` after taking off the nearest sum of columns with weights of 0 or more.
 * This is Lawson and Hanson's active-set method, freeing several weights at once. It stops early within `tolerance`.
 */
export function nonNegativeResidual(columns: Column[], target: number[], tolerance: number): number[] {
  const residual = [...target];
  const products = columns.map((): number[] => []);
  const product = (a: number, b: number) => (products[a][b] ??= dot(columns[a], (row) => columns[b].get(row) ?? 0));
  const pull = (index: number) => dot(columns[index], (row) => residual[row]);
  const weights = columns.map(() => 0);

  for (let pass = 0, previous = Infinity; pass < MOST_PASSES; pass++) {
    const length = Math.hypot(...residual);
    if (length <= tolerance || length >= previous) break;
    previous = length;
    let free = [...columns.keys()].filter((index) => weights[index] > 0 || pull(index) > 0);
    while (free.length > 0) {
      const normal = free.map((a) => free.map((b) => product(a, b) * (a === b ? 1 + RIDGE : 1)));
      const step = solveLinear(normal, free.map(pull));
      const room = free.map((index, place) => (step[place] < 0 ? weights[index] / -step[place] : Infinity));
      const share = Math.min(1, ...room);
      for (const [place, index] of free.entries()) {
        const change = room[place] === share ? -weights[index] : share * step[place];
        weights[index] += change;
        for (const [row, entry] of columns[index]) residual[row] -= change * entry;
      }
      if (!(share < 1)) break;
      free = free.filter((_, place) => room[place] > share);
    }
  }
  return residual;
}
