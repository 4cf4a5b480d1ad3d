import { describe, expect, it } from "vitest";
import type { SparseLdl } from "../../lib/sparse/ldl.js";
import {
  analysed,
  type Edge,
  gridEdges,
  hubEdges,
  naturalOrder,
  randomEdges,
  seeded,
  shuffledOrder,
  workspace,
} from "./matrices.js";

function factorise(ldl: SparseLdl, values: Float64Array, diagonal: Float64Array) {
  return ldl.factorise(workspace.adopt(values), workspace.adopt(diagonal));
}

/** The largest entry of A x − b, for the x that the factor gives for a random b. */
function residual(ldl: SparseLdl, edges: Edge[], values: Float64Array, diagonal: Float64Array, random: () => number) {
  const rightSide = diagonal.map(() => 2 * random() - 1);
  const solution = workspace.adopt(rightSide);
  ldl.solve(solution);
  const difference = diagonal.map((value, index) => value * solution[index] - rightSide[index]);
  edges.forEach(([row, column], entry) => {
    difference[row] += values[entry] * solution[column];
    if (row !== column) difference[column] += values[entry] * solution[row];
  });
  return difference.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

/** Factorises a quasi-definite matrix: each sign's block is diagonally dominant, and the coupling is not. */
function checkQuasiDefinite(ldl: SparseLdl, size: number, edges: Edge[], random: () => number) {
  const signs = Float64Array.from({ length: size }, () => (random() < 0.6 ? 1 : -1));
  const values = Float64Array.from(edges, () => 4 * random() - 2);
  const diagonal = signs.slice();
  edges.forEach(([row, column], entry) => {
    if (signs[row] !== signs[column]) return;
    diagonal[row] += signs[row] * Math.abs(values[entry]);
    diagonal[column] += signs[row] * Math.abs(values[entry]);
  });
  const positive = signs.filter((sign) => sign > 0).length;
  expect(factorise(ldl, values, diagonal)).toEqual({ positive, negative: size - positive, zero: 0 });
  expect(residual(ldl, edges, values, diagonal, random)).toBeLessThan(1e-11);
}

function denseEdges(size: number) {
  const edges: Edge[] = [];
  for (let row = 0; row < size; row++) for (let column = 0; column <= row; column++) edges.push([row, column]);
  return edges;
}

function inNaturalOrder(size: number, edges: Edge[]) {
  return analysed(size, edges, naturalOrder(size));
}

describe("sparse LDLᵀ", () => {
  it("solves random quasi-definite systems in any order, and again with new values", () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = seeded(seed);
      const size = 1 + seed;
      const edges = randomEdges(size, Math.floor(6 * size * random()), random);
      for (const order of [shuffledOrder(size, random), undefined]) {
        const ldl = analysed(size, edges, order);
        checkQuasiDefinite(ldl, size, edges, random);
        checkQuasiDefinite(ldl, size, edges, random);
      }
    }
  });

  it.each([
    ["a grid", 1600, gridEdges(40, 40)],
    ["chains tied by hubs", 61 * 30, hubEdges(60, 30)],
    ["a dense matrix", 131, denseEdges(131)],
  ])("solves %s, with its wide supernodes", (_, size, edges) => {
    const ldl = analysed(size, edges);
    checkQuasiDefinite(ldl, size, edges, seeded(size));
  });

  it("solves a band, whose short columns all wait on one another", () => {
    const edges = gridEdges(5, 200);
    checkQuasiDefinite(inNaturalOrder(1000, edges), 1000, edges, seeded(1));
  });

  it("finds the inertia of indefinite matrices built from their eigenvalues", () => {
    for (let size = 2; size < 40; size++) {
      const random = seeded(size);
      const eigenvalues = Array.from({ length: size }, () => (random() < 0.5 ? 1 : -1) * (0.5 + random()));
      const normal = eigenvalues.map(() => random() - 0.5);
      const scale = 2 / Math.hypot(...normal) ** 2;
      const reflection = (row: number, column: number) => Number(row === column) - scale * normal[row] * normal[column];
      const edges = denseEdges(size);
      const values = Float64Array.from(edges, ([row, column]) =>
        eigenvalues.reduce((sum, eigenvalue, k) => sum + reflection(row, k) * eigenvalue * reflection(column, k), 0),
      );
      const diagonal = new Float64Array(size);
      const ldl = analysed(size, edges, shuffledOrder(size, random));
      const positive = eigenvalues.filter((eigenvalue) => eigenvalue > 0).length;
      expect(factorise(ldl, values, diagonal)).toEqual({ positive, negative: size - positive, zero: 0 });
      expect(residual(ldl, edges, values, diagonal, random)).toBeLessThan(1e-9);
    }
  });

  it("adds up repeated entries, mirrored entries and both kinds of diagonal", () => {
    const edges: Edge[] = [
      [0, 1],
      [1, 0],
      [1, 0],
      [0, 0],
    ];
    const ldl = analysed(2, edges, Int32Array.of(1, 0));
    // The matrix is [4 2; 2 −1].
    const inertia = factorise(ldl, Float64Array.of(1, 0.5, 0.5, 3), Float64Array.of(1, -1));
    expect(inertia).toEqual({ positive: 1, negative: 1, zero: 0 });
    const vector = workspace.adopt(Float64Array.of(10, -1));
    ldl.solve(vector);
    expect([...vector]).toEqual([1, 3]);
  });

  it.each([0, 1])("takes a matrix of size %i", (size) => {
    checkQuasiDefinite(inNaturalOrder(size, []), size, [], seeded(1));
  });

  it("reports a singular matrix", () => {
    const ldl = inNaturalOrder(2, [[1, 0]]);
    expect(factorise(ldl, Float64Array.of(2), Float64Array.of(1, 4))).toEqual({ positive: 1, negative: 0, zero: 1 });
  });

  it.each([0, Number.NaN, Number.POSITIVE_INFINITY])("reports a pivot of %d in any column, then recovers", (pivot) => {
    for (let size = 1; size < 16; size++) {
      const edges = denseEdges(size);
      const ldl = inNaturalOrder(size, edges);
      for (let column = 0; column < size; column++) {
        const diagonal = new Float64Array(size).fill(1).with(column, pivot);
        expect(factorise(ldl, new Float64Array(edges.length), diagonal).zero).toBe(size - column);
      }
      checkQuasiDefinite(ldl, size, edges, seeded(size));
    }
  });

  it("counts entries and operations", () => {
    expect(inNaturalOrder(3, denseEdges(3))).toMatchObject({ entryCount: 3 + 2 + 1, flopCount: 9 + 4 + 1 });
  });

  it("refuses a repeated pivot, and an entry outside the matrix", () => {
    expect(() => analysed(2, [], Int32Array.of(1, 1))).toThrow("pivot 1 is repeated");
    expect(() => inNaturalOrder(2, [[2, 0]])).toThrow("entry 0 is outside");
  });
});
