import { describe, expect, it } from "vitest";
import {
  analysed,
  type Edge,
  gridEdges,
  hubEdges,
  naturalOrder,
  ordered,
  randomEdges,
  seeded,
  shuffledOrder,
} from "./matrices.js";

function entriesOfFactor(size: number, edges: Edge[], separators?: number[]) {
  return analysed(size, edges, ordered(size, edges, separators)).entryCount;
}

describe("pivot order", () => {
  it("is a permutation, with or without separators, and the same each time", () => {
    for (let size = 0; size < 300; size++) {
      const random = seeded(size);
      const edges = randomEdges(size, Math.floor(4 * size * random()), random);
      const hubs = randomEdges(size, size, random).map(([row, column]): Edge => [row, column % 4]);
      const pattern = [...edges, ...hubs];
      const separators = [...shuffledOrder(size, random).slice(0, (size * (size % 5)) / 4)];
      const order = ordered(size, pattern, separators);
      expect(order.toSorted()).toEqual(naturalOrder(size));
      expect(ordered(size, pattern, separators)).toEqual(order);
    }
  });

  it("leaves no fill in a tree", () => {
    const random = seeded(1);
    const edges = Array.from({ length: 499 }, (_, node): Edge => [node + 1, Math.floor(random() ** 4 * node)]);
    expect(entriesOfFactor(500, edges)).toBe(500 + 499);
  });

  it("cuts the fill of a grid to under a third of its band", () => {
    const edges = gridEdges(60, 60);
    const band = analysed(3600, edges, naturalOrder(3600)).entryCount;
    expect(entriesOfFactor(3600, edges)).toBeLessThan(band / 3);
  });

  it("keeps separators for later than it would have", () => {
    // The ends of a path would go first, as they make no fill.
    expect(ordered(100, gridEdges(1, 100)).slice(0, 1)).toEqual(Int32Array.of(99));
    expect(ordered(100, gridEdges(1, 100), [99]).at(-1)).toBe(99);
  });

  it("counts hubs in the degrees, so that long chains are halved rather than swept", () => {
    // Sweeping a chain from one end gathers every hub on the way: 64 entries a column on average.
    const size = 201 * 128;
    expect(entriesOfFactor(size, hubEdges(200, 128))).toBeLessThan(12 * size);
  });

  it("refuses a separator outside the matrix", () => {
    expect(() => ordered(3, [], [3])).toThrow("separator is outside");
  });
});
