// AssemblyScript. The list of bounds that ../bounds.ts describes. Bound k has a slack t and a multiplier z.
import { Floats, Integers } from "../../wasm/kernels/arrays";

/** A missing bound is one this far away, and with a weight this many times smaller. */
const FAR = 1e30;

/** The lower bounds as one span, then the pairs of variables that have an upper bound. Returns the number of spans. */
export function listSpans(variableCount: i32, upper: Floats, spans: Integers): i32 {
  spans[1] = max(2, (variableCount + 1) & ~1);
  let count = 1;
  for (let i = 0; i < variableCount; i += 2) {
    if (!isFinite(upper[i]) && (i + 1 === variableCount || !isFinite(upper[i + 1]))) continue;
    if (count === 1 || spans[2 * count - 1] !== i) spans[2 * count++] = i;
    spans[2 * count - 1] = i + 2;
  }
  return count;
}

/** Sets each bound's value and weight, and lists the runs of equal weights. Returns how many runs there are. */
export function listBounds(
  spanCount: i32,
  spans: Integers,
  variableCount: i32,
  lower: Floats,
  upper: Floats,
  variableWeights: Floats,
  value: Floats,
  weight: Floats,
  runs: Floats,
): i32 {
  let runCount = 0;
  for (let span = 0, k = 0; span < spanCount; span++) {
    const limits = span === 0 ? lower : upper;
    for (let i = spans[2 * span], end = spans[2 * span + 1]; i < end; i++, k++) {
      const isReal = i < variableCount && isFinite(limits[i]);
      const ownWeight = i < variableCount ? variableWeights[i] : 0;
      value[k] = isReal ? limits[i] : span === 0 ? -FAR : FAR;
      weight[k] = isReal ? ownWeight : 1 / FAR;
      // A missing bound's slack never changes, so it may count with any weight, and need not break a run.
      if (runCount === 0 || runs[2 * runCount - 2] !== ownWeight) runs[2 * runCount++] = ownWeight;
      runs[2 * runCount - 1] = k + 1;
    }
  }
  return runCount;
}

/** x ← start, at least `share` of each variable's range, or of 1 if that is less, inside its bounds. */
export function moveInside(count: i32, start: Floats, lower: Floats, upper: Floats, share: f64, x: Floats): void {
  for (let i = 0; i < count; i++) {
    const range = upper[i] - lower[i];
    const margin = range < 1 ? share * range : share;
    const raised = start[i] > lower[i] + margin ? start[i] : lower[i] + margin;
    x[i] = raised < upper[i] - margin ? raised : upper[i] - margin;
  }
}

/** Sets each slack to its bound's distance from x, and keeps it positive. */
export function placeSlacks(spanCount: i32, spans: Integers, value: Floats, x: Floats, t: Floats): void {
  for (let span = 0, k = 0; span < spanCount; span++) {
    const sign = span === 0 ? 1.0 : -1.0;
    for (let i = spans[2 * span], end = spans[2 * span + 1]; i < end; i++, k++) {
      const distance = sign * (x[i] - value[k]);
      t[k] = distance > F64.EPSILON ? distance : F64.EPSILON;
    }
  }
}

/** Sets each multiplier to its value on the central path, plus any reduced cost that pushes x against its bound. */
export function centreMultipliers(
  spanCount: i32,
  spans: Integers,
  weight: Floats,
  costs: Floats,
  barrier: f64,
  t: Floats,
  z: Floats,
): void {
  for (let span = 0, k = 0; span < spanCount; span++) {
    const sign = span === 0 ? 1.0 : -1.0;
    for (let i = spans[2 * span], end = spans[2 * span + 1]; i < end; i++, k++) {
      const resisted = weight[k] > 1 / FAR ? sign * costs[i] : 0;
      z[k] = (resisted + abs(resisted)) / 2 + (barrier * weight[k]) / t[k];
    }
  }
}
