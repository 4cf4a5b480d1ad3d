/** Largest absolute errors at a solution, in the program's scaled units. */
export const TOLERANCES = { primal: 1e-7, dual: 1e-6, complementarity: 1e-8 } as const;

/** Well below the tolerance, since that applies to the largest slack × multiplier and μ only sets their mean. */
export const SMALLEST_BARRIER = TOLERANCES.complementarity / 20;
