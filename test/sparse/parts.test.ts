import { expect, test } from "vitest";
import { Aliases } from "../../lib/sparse/aliases.js";
import { sparseModule } from "../../lib/sparse/bindings.js";
import { StripedLdl } from "../../lib/sparse/striped-ldl.js";
import { Workspace } from "../../lib/wasm/workspace.js";
import { seeded } from "./matrices.js";

const workspace = new Workspace();
const floats = (values) => workspace.adopt(Float64Array.from(values));
const NO_SERIES = { starts: new Int32Array(), lengths: new Int32Array() };
const stripesOf = (entries) => ({
  rows: Int32Array.from(entries, ([row]) => row),
  columns: Int32Array.from(entries, ([, column]) => column),
  lengths: Int32Array.from(entries, () => 1),
});

/** Indefinite parts, each of whose first `shared` indices are aliases of the first part's. One has two aliases. */
function joinedParts(seed, count, size, shared) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  const parts = Array.from({ length: count }, (_, part) => [{ first: part * size, end: (part + 1) * size }]);
  const aliases = new Aliases();
  const entries = parts.flatMap(([{ first }]) => {
    for (let k = 0; first > 0 && k <= shared; k++) aliases.add(first + k, k % shared);
    return Array.from({ length: 4 * size }, () => [first + below(size), first + shared + 1 + below(size - shared - 1)]);
  });
  const vector = (length, value) => Array.from({ length }, value);
  return {
    matrix: { size: count * size, stripes: stripesOf(entries), leading: NO_SERIES, aliases },
    parts,
    values: vector(entries.length, () => random() - 0.5),
    diagonal: vector(count * size, (_, index) => (index % size <= shared || random() < 0.5 ? 20 : -20)),
    side: vector(count * size, random),
  };
}

function solved({ matrix, values, diagonal, side }, parts) {
  const ldl = new StripedLdl(workspace, { ...matrix, parts });
  const inertia = ldl.factorise(floats(values), floats(diagonal));
  const solution = floats(side);
  ldl.solve(solution);
  return { inertia, solution: [...solution] };
}

// The last has supernodes that reach into the held columns.
test.each([
  [2, 6, 1],
  [5, 20, 4],
  [3, 150, 40],
])("%i parts of %i that share %i indices give what one matrix gives", (count, size, shared) => {
  for (let seed = 0; seed < 10; seed++) {
    const system = joinedParts(seed, count, size, shared);
    const [whole, apart] = [solved(system), solved(system, system.parts)];
    expect(apart.inertia).toEqual({ ...whole.inertia, zero: 0 });
    expect(apart.solution).toEqual(whole.solution.map((value) => expect.closeTo(value, 12)));
  }
});

test("threads give the same digits, with more parts than one round of tasks holds", async () => {
  const system = joinedParts(1, 300, 30, 5);
  const alone = solved(system, system.parts);
  await workspace.withThreads(3, [sparseModule], async () => {
    for (let round = 0; round < 20; round++)
      expect(solved(system, system.parts).solution.join()).toBe(alone.solution.join());
  });
});

test("a stripe that joins two parts is refused", () => {
  const parts = [[{ first: 0, end: 1 }], [{ first: 1, end: 2 }]];
  const matrix = { size: 2, stripes: stripesOf([[1, 0]]), leading: NO_SERIES, parts };
  expect(() => new StripedLdl(workspace, matrix)).toThrow("stripe 0 joins two parts");
});
