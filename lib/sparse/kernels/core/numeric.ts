// AssemblyScript. Right-looking elimination in place: each column, once finished, is taken out of the columns after it.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { Signs } from "../signs";
import { deduct, Factor, SHORT_COLUMN, VALUE, WORD, WordPair } from "./factor";
import { eliminateShortColumns } from "./short-columns";
import { eliminateSupernode } from "./supernode";

/** Stops at the first pivot that is zero or not finite. */
export function factorise(factor: Factor, values: Floats, addends: Floats, counts: Integers): void {
  const diagonal = addends.address(0);
  const signs = Signs.start(counts);
  assemble(factor, values);
  let value = factor.values;
  let update = factor.updates;
  let targets = factor.targets;
  for (let r = 0; r < factor.runCount; r++) {
    const count = factor.runs.offset(r).count;
    const width = factor.runs.offset(r).width;
    const row = factor.rowOf(value);
    if (count > SHORT_COLUMN) {
      if (!eliminateSupernode(count + 1, width, value, row, targets, diagonal, signs, factor.tiles)) return;
      value += (width * (count + 1) - ((width * (width - 1)) >> 1)) * VALUE;
      targets = targets.offset(count + 1);
    } else {
      const end = value + width * (count + 1) * VALUE;
      if (!eliminateShortColumns(count, value, end, row, update, diagonal, signs)) return;
      value = end;
      update += width * ((count * (count + 1)) >> 1) * WORD;
    }
  }
}

function assemble(factor: Factor, values: Floats): void {
  memory.fill(factor.values, 0, factor.valueCount * VALUE);
  let entry = factor.entries;
  let source = values.address(0);
  const end = entry + factor.entryCount * WORD;
  for (; entry + WORD < end; entry += 2 * WORD, source += 2 * VALUE) {
    WordPair.deduct(0, entry, f64x2.neg(v128.load(source)));
  }
  if (entry < end) deduct(load<usize>(entry), -load<f64>(source));
}
