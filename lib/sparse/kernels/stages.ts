// AssemblyScript. Any sequence with each pivot before those that it updates gives the same factor. Sorted by stage,
// columns with the same count come together, so their loops are predictable, and none waits on its neighbour.
import { Integers } from "../../wasm/kernels/arrays";

/** Stages come in sweeps, with one stage for each count. A power of two. */
const SWEEP = 16;
/** Pivots there keep their own order. */
export const LAST_STAGE = 32 * SWEEP;

/** The first stage for this count from `earliest` on. */
export function stageFor(count: i32, earliest: i32): i32 {
  return min(earliest + ((count - earliest) & (SWEEP - 1)), LAST_STAGE);
}

/** The pivots' numbers, by rising stage. */
export function sortByStage(size: i32, stages: Integers): Integers {
  const start = Integers.zeros(LAST_STAGE + 2);
  for (let k = 0; k < size; k++) start[stages[k] + 1] += 1;
  for (let stage = 0; stage < LAST_STAGE; stage++) start[stage + 1] += start[stage];
  const sequence = Integers.zeros(size);
  for (let k = 0; k < size; k++) {
    const place = start[stages[k]];
    sequence[place] = k;
    start[stages[k]] = place + 1;
  }
  return sequence;
}
