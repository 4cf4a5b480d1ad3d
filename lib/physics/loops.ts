/** An edge between two numbered nodes. */
export interface Edge {
  readonly from: number;
  readonly to: number;
}

/** The edges around a loop, each with +1 if the loop follows it and −1 if it goes against it. */
export type Loop<E extends Edge> = readonly { readonly edge: E; readonly sign: number }[];

/** A basis of the graph's loops: one for each edge outside a breadth-first spanning forest, which keeps them short. */
export function findLoops<E extends Edge>(nodeCount: number, edges: readonly E[]): Loop<E>[] {
  const incident = Array.from({ length: nodeCount }, (): E[] => []);
  for (const edge of edges) {
    incident[edge.from].push(edge);
    incident[edge.to].push(edge);
  }
  const depth = new Int32Array(nodeCount).fill(-1);
  const towardsRoot: E[] = [];
  const otherEnd = (edge: E, node: number): number => (edge.from === node ? edge.to : edge.from);
  for (let root = 0; root < nodeCount; root++) {
    if (depth[root] >= 0) continue;
    depth[root] = 0;
    const queue = [root];
    for (const node of queue) {
      for (const edge of incident[node]) {
        const next = otherEnd(edge, node);
        if (depth[next] >= 0) continue;
        depth[next] = depth[node] + 1;
        towardsRoot[next] = edge;
        queue.push(next);
      }
    }
  }

  const forest = new Set(towardsRoot);
  const closeLoop = (chord: E): Loop<E> => {
    const loop = [{ edge: chord, sign: 1 }];
    let ahead = chord.to;
    let behind = chord.from;
    while (ahead !== behind) {
      if (depth[ahead] >= depth[behind]) {
        const edge = towardsRoot[ahead];
        loop.push({ edge, sign: edge.from === ahead ? 1 : -1 });
        ahead = otherEnd(edge, ahead);
      } else {
        const edge = towardsRoot[behind];
        loop.push({ edge, sign: edge.to === behind ? 1 : -1 });
        behind = otherEnd(edge, behind);
      }
    }
    return loop;
  };
  return edges.filter((edge) => !forest.has(edge)).map(closeLoop);
}
