import { Curve } from "../../../physics/curve.js";

/**
 * Row k holds the coefficients of the sum of the quartic Bernstein polynomials from k up. The first is the constant 1,
 * and each of the others rises from 0 to 1 as x does, so a sum of them with no negative weight never falls.
 */
const BASIS = [
  [1, 0, 0, 0, 0],
  [0, 4, -6, 4, -1],
  [0, 0, 6, -8, 3],
  [0, 0, 0, 4, -3],
  [0, 0, 0, 0, 1],
];
/** Of coordinate descent, which is slow to converge but has only five unknowns here. */
const SWEEPS = 2000;

/** The least-squares quartic through the levels at these flows, among those that are built never to fall. */
export function risingFit(flows: readonly number[], levels: readonly number[]): Curve {
  const range = flows.reduce((greatest, flow) => Math.max(greatest, flow));
  const columns = BASIS.map((row) => new Curve(row)).map((basis) => flows.map((flow) => basis.at(flow / range)));
  const products = columns.map((one) => columns.map((other) => dot(one, other)));
  const targets = columns.map((column) => dot(column, levels));

  const weights = BASIS.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let k = 0; k < weights.length; k++) {
      const best = weights[k] + (targets[k] - dot(products[k], weights)) / products[k][k];
      weights[k] = k === 0 ? best : Math.max(best, 0);
    }
  }
  const coefficientOf = (power: number) => weights.reduce((sum, weight, k) => sum + weight * BASIS[k][power], 0);
  return new Curve(
    BASIS.map((_, power) => coefficientOf(power) / range ** power),
    range,
  );
}

function dot(one: readonly number[], other: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < one.length; index++) sum += one[index] * other[index];
  return sum;
}
