// AssemblyScript. Schedules the pivots. Any sequence gives the same factor if each pivot comes before those that it
// updates. So each pivot gets a stage, later than the stages of the pivots that update it, and shared only with
// columns that have as many entries. Within a stage the loops are then predictable, and no column waits for another.
import { Integers } from "../../wasm/kernels/arrays";

/** Stages repeat in sweeps of this many, one for each count of entries. A power of two, so that a mask finds it. */
const SWEEP = 16;
/** Every pivot that fits in no earlier stage goes here, in its original order. */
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
