import { minimumDegreeOrder, SparseLdl } from "../../lib/sparse/ldl.js";
import { Workspace } from "../../lib/wasm/workspace.js";

export const workspace = new Workspace();

export type Edge = [row: number, column: number];

/** Numbers in [0, 1) that repeat from run to run. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function patternOf(edges: Edge[]) {
  return { rows: Int32Array.from(edges, ([row]) => row), columns: Int32Array.from(edges, ([, column]) => column) };
}

export function ordered(size: number, edges: Edge[], separators?: number[]) {
  return minimumDegreeOrder(workspace, size, patternOf(edges), separators);
}

export function analysed(size: number, edges: Edge[], order = ordered(size, edges)) {
  return new SparseLdl(workspace, patternOf(edges), order);
}

export function naturalOrder(size: number) {
  return Int32Array.from({ length: size }, (_, index) => index);
}

export function shuffledOrder(size: number, random: () => number) {
  const keys = Array.from({ length: size }, random);
  return naturalOrder(size).sort((left, right) => keys[left] - keys[right]);
}

/** Entries anywhere: in both triangles, on the diagonal, and some of them twice. */
export function randomEdges(size: number, count: number, random: () => number) {
  return Array.from({ length: count }, (): Edge => [Math.floor(random() * size), Math.floor(random() * size)]);
}

export function gridEdges(width: number, height: number) {
  const edges: Edge[] = [];
  for (let node = 0; node < width * height; node++) {
    if (node % width > 0) edges.push([node, node - 1]);
    if (node >= width) edges.push([node, node - width]);
  }
  return edges;
}

/** Chains through time, and after them one hub a period that touches every chain. */
export function hubEdges(chains: number, periods: number) {
  const edges: Edge[] = [];
  for (let node = 0; node < chains * periods; node++) {
    if (node % periods > 0) edges.push([node, node - 1]);
    edges.push([node, chains * periods + (node % periods)]);
  }
  return edges;
}
