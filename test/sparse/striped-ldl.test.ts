import { expect, test } from "vitest";
import { StripedLdl } from "../../lib/sparse/striped-ldl.js";
import { seeded, workspace } from "./matrices.js";

type Stripe = [row: number, column: number, length: number];

function analysed(size: number, stripes: Stripe[], leading: [start: number, length: number][]) {
  const field = (lists: number[][], index: number) => Int32Array.from(lists, (list) => list[index]);
  const pattern = { rows: field(stripes, 0), columns: field(stripes, 1), lengths: field(stripes, 2) };
  return new StripedLdl(workspace, {
    size,
    stripes: pattern,
    leading: { starts: field(leading, 0), lengths: field(leading, 1) },
  });
}

const floats = (...values: number[]) => workspace.adopt(Float64Array.from(values));

// The lengths take each of the kernels' paths: whole years, pairs, and an odd one out.
test.each([1, 2, 5, 12, 13, 24, 39])(
  "solves quasi-definite systems of series of %i, and finds their inertia",
  (length) => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(100 * length + seed);
      const below = (limit: number) => Math.floor(random() * limit);
      const leadingCount = below(12);
      const size = (leadingCount + 4) * length;
      // Stripes start anywhere in the core, so there they overlap.
      const start = () =>
        below(leadingCount + 4) < leadingCount
          ? below(leadingCount) * length
          : leadingCount * length + below(3 * length + 1);
      const stripes = Array.from({ length: 3 * leadingCount + 4 }, (): Stripe => [start(), start(), length]);
      const entries = stripes.flatMap(([row, column]) => Array.from({ length }, (_, j) => [row + j, column + j]));
      const ldl = analysed(
        size,
        stripes,
        Array.from({ length: leadingCount }, (_, k) => [(leadingCount - 1 - k) * length, length]),
      );

      for (let round = 0; round < 2; round++) {
        const signs = Array.from({ length: size }, () => (random() < 0.6 ? 1 : -1));
        const values = entries.map(() => 4 * random() - 2);
        const diagonal: number[] = [...signs];
        for (const [entry, [row, column]] of entries.entries()) {
          if (signs[row] !== signs[column]) continue;
          for (const index of [row, column]) diagonal[index] += signs[row] * Math.abs(values[entry]);
        }
        const positive = signs.filter((sign) => sign > 0).length;
        expect(ldl.factorise(floats(...values), floats(...diagonal))).toEqual({
          positive,
          negative: size - positive,
          zero: 0,
        });

        const side = signs.map(() => 2 * random() - 1);
        const solution = floats(...side);
        ldl.solve(solution);
        const errors = side.map((value, index) => diagonal[index] * solution[index] - value);
        for (const [entry, [row, column]] of entries.entries()) {
          errors[row] += values[entry] * solution[column];
          if (row !== column) errors[column] += values[entry] * solution[row];
        }
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
      }
    }
  },
);

test.each([0, Number.NaN, Number.POSITIVE_INFINITY])("reports a pivot of %d anywhere in a series", (pivot) => {
  const ldl = analysed(6, [[3, 0, 3]], [[0, 3]]);
  for (let index = 0; index < 3; index++) {
    expect(ldl.factorise(floats(1, 1, 1), floats(...[1, 1, 1, 5, 5, 5].with(index, pivot))).zero).toBeGreaterThan(0);
  }
  expect(ldl.factorise(floats(1, 1, 1), floats(1, 1, 1, 5, 5, 5))).toEqual({ positive: 6, negative: 0, zero: 0 });
});

test("refuses series that overlap, and stripes that cut a series or leave the matrix", () => {
  expect(() =>
    analysed(
      6,
      [],
      [
        [0, 3],
        [2, 3],
      ],
    ),
  ).toThrow("series 1 overlaps");
  expect(() => analysed(6, [[3, 0, 2]], [[0, 3]])).toThrow("stripe 0 covers part");
  expect(() => analysed(6, [[0, 0, 3]], [[2, 2]])).toThrow("stripe 0 covers part");
  expect(() =>
    analysed(
      6,
      [
        [3, 0, 3],
        [4, 0, 3],
      ],
      [[0, 3]],
    ),
  ).toThrow("stripe 1");
});
