// AssemblyScript. Inlining with a constant count leaves straight-line code for each of the common counts.
import { Floats } from "../../../wasm/kernels/arrays";
import { add, both, sumOfLanes, times } from "../../../wasm/kernels/pairs";
import { deduct, Factor, SHORT_COLUMN, VALUE, WORD, WordPair } from "./factor";

/** Solves L y = b, which leaves the held columns' right-hand side. */
export function substituteForward(factor: Factor, side: Floats): void {
  const vector = side.address(0);
  let value = factor.values;
  for (let r = 0; r < factor.runCount; r++) {
    const count = factor.runs.offset(r).count;
    const width = factor.runs.offset(r).width;
    const row = factor.rowOf(value);
    switch (count) {
      case 1:
        value = Sweep.forward(1, width, value, row, vector);
        break;
      case 2:
        value = Sweep.forward(2, width, value, row, vector);
        break;
      case 3:
        value = Sweep.forward(3, width, value, row, vector);
        break;
      case 4:
        value = Sweep.forward(4, width, value, row, vector);
        break;
      case 5:
        value = Sweep.forward(5, width, value, row, vector);
        break;
      case 6:
        value = Sweep.forward(6, width, value, row, vector);
        break;
      default:
        value = forwardAnyCount(count, width, value, row, vector);
    }
  }
}

/** Solves D Lᵀ x = y, given the held columns' x. */
export function substituteBackward(factor: Factor, side: Floats): void {
  const vector = side.address(0);
  let value = factor.heldValues;
  for (let r = factor.runCount - 1; r >= 0; r--) {
    const count = factor.runs.offset(r).count;
    const width = factor.runs.offset(r).width;
    const row = factor.rowOf(value);
    switch (count) {
      case 1:
        value = Sweep.backward(1, width, value, row, vector);
        break;
      case 2:
        value = Sweep.backward(2, width, value, row, vector);
        break;
      case 3:
        value = Sweep.backward(3, width, value, row, vector);
        break;
      case 4:
        value = Sweep.backward(4, width, value, row, vector);
        break;
      case 5:
        value = Sweep.backward(5, width, value, row, vector);
        break;
      case 6:
        value = Sweep.backward(6, width, value, row, vector);
        break;
      default:
        value = backwardAnyCount(count, width, value, row, vector);
    }
  }
}

/** Each sweep starts at one end of a run and returns the address of the other. */
class Sweep {
  @inline
  static forward(count: i32, width: i32, first: usize, firstRow: usize, vector: usize): usize {
    const end = first + width * (count + 1) * VALUE;
    for (let value = first, row = firstRow; value < end; value += (count + 1) * VALUE, row += (count + 1) * WORD) {
      const scaled = load<f64>(vector + load<usize>(row)) * load<f64>(value);
      if (count & 1) deduct(vector + load<usize>(row, WORD), load<f64>(value, VALUE) * scaled);
      if (count >= 2) Sweep.scatter(vector, row + (count - 1) * WORD, value + (count - 1) * VALUE, scaled);
      if (count >= 4) Sweep.scatter(vector, row + (count - 3) * WORD, value + (count - 3) * VALUE, scaled);
      if (count >= 6) Sweep.scatter(vector, row + (count - 5) * WORD, value + (count - 5) * VALUE, scaled);
    }
    return end;
  }

  @inline
  static backward(count: i32, width: i32, end: usize, endRow: usize, vector: usize): usize {
    const first = end - width * (count + 1) * VALUE;
    for (let value = end, row = endRow; value > first; ) {
      value -= (count + 1) * VALUE;
      row -= (count + 1) * WORD;
      const unknown = vector + load<usize>(row);
      let sum = load<f64>(unknown);
      if (count & 1) sum -= load<f64>(value, VALUE) * load<f64>(vector + load<usize>(row, WORD));
      if (count >= 2) {
        let sums = Sweep.products(vector, row + (count - 1) * WORD, value + (count - 1) * VALUE);
        if (count >= 4) sums = add(sums, Sweep.products(vector, row + (count - 3) * WORD, value + (count - 3) * VALUE));
        if (count >= 6) sums = add(sums, Sweep.products(vector, row + (count - 5) * WORD, value + (count - 5) * VALUE));
        sum -= sumOfLanes(sums);
      }
      store<f64>(unknown, sum * load<f64>(value));
    }
    return first;
  }

  @inline
  static scatter(vector: usize, row: usize, value: usize, scaled: f64): void {
    WordPair.deduct(vector, row, times(v128.load(value), both(scaled)));
  }

  @inline
  static products(vector: usize, row: usize, value: usize): v128 {
    return times(v128.load(value), WordPair.gather(vector, row));
  }
}

function forwardAnyCount(firstCount: i32, width: i32, first: usize, firstRow: usize, vector: usize): usize {
  const taper = i32(firstCount > SHORT_COLUMN);
  let value = first;
  let row = firstRow;
  for (let k = 0, count = firstCount; k < width; k++, count -= taper) {
    const scaled = load<f64>(vector + load<usize>(row)) * load<f64>(value);
    const end = value + (count + 1) * VALUE;
    value += VALUE;
    row += WORD;
    for (; value + 3 * VALUE < end; value += 4 * VALUE, row += 4 * WORD) {
      Sweep.scatter(vector, row, value, scaled);
      Sweep.scatter(vector, row + 2 * WORD, value + 2 * VALUE, scaled);
    }
    for (; value < end; value += VALUE, row += WORD) deduct(vector + load<usize>(row), load<f64>(value) * scaled);
  }
  return value;
}

/** Sums each column from its end, since the unknowns at its start are the ones found last. */
function backwardAnyCount(firstCount: i32, width: i32, end: usize, endRow: usize, vector: usize): usize {
  const taper = i32(firstCount > SHORT_COLUMN);
  let value = end;
  let row = endRow;
  for (let k = 0, count = firstCount - taper * (width - 1); k < width; k++, count += taper) {
    const first = value - count * VALUE;
    let sums = f64x2.splat(0);
    while (value > first + 4 * VALUE) {
      value -= 4 * VALUE;
      row -= 4 * WORD;
      sums = add(
        sums,
        add(Sweep.products(vector, row, value), Sweep.products(vector, row + 2 * WORD, value + 2 * VALUE)),
      );
    }
    let sum = sumOfLanes(sums);
    while (value > first) {
      value -= VALUE;
      row -= WORD;
      sum += load<f64>(value) * load<f64>(vector + load<usize>(row));
    }
    value -= VALUE;
    row -= WORD;
    const unknown = vector + load<usize>(row);
    store<f64>(unknown, (load<f64>(unknown) - sum) * load<f64>(value));
  }
  return value;
}
