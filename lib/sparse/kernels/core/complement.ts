// AssemblyScript. The Schur complement that a factorisation leaves in its held columns.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { Factor, VALUE } from "./factor";

export function countComplement(factor: Factor): i32 {
  return factor.valueCount - i32((factor.heldValues - factor.values) / VALUE);
}

export function listComplement(factor: Factor, rows: Integers, columns: Integers): void {
  const offsets = changetype<Integers>(factor.rowOf(factor.heldValues));
  for (let k = 0, entry = 0; k < factor.heldCount; k++) {
    const column = factor.held.offset(k);
    for (const end = entry + column.count; entry <= end; entry++) {
      rows[entry] = offsets[entry] / VALUE;
      columns[entry] = column.index;
    }
  }
}

/** It lacks the held columns' own part of the added diagonal. */
export function copyComplement(factor: Factor, values: Floats): void {
  memory.copy(values.address(0), factor.heldValues, countComplement(factor) * VALUE);
}
