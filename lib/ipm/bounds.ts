import type { Range } from "../sparse/parts.js";
import type { Workspace } from "../wasm/workspace.js";
import type { Kernels } from "./bindings.js";
import { type NonlinearProgram, partsOf } from "./program.js";

/** One part's place in the list of bounds. */
export interface PartBounds extends Range {
  readonly spanCount: number;
  /** A span is a range of the part's variables. Each is listed as its first variable and the one after its last. */
  readonly spans: Int32Array;
  readonly runCount: number;
  /** For each run of equal weights, that weight and where it ends. */
  readonly runs: Float64Array;
}

/**
 * A program's bounds as one list that runs alongside its variables, so that a pass over both looks up no index.
 * In each part, every variable's lower bound comes first, then spans of upper bounds. The kernels take two at a time,
 * and a bound that is missing there is listed as one so distant, and of so little weight, that it has no effect.
 */
export class Bounds {
  readonly count: number;
  readonly parts: readonly PartBounds[];
  readonly value: Float64Array;
  /** On the central path, slack × multiplier = weight × μ. */
  readonly weight: Float64Array;
  readonly totalWeight: number;

  constructor(
    private readonly program: NonlinearProgram,
    workspace: Workspace,
    kernels: Kernels,
  ) {
    const weights = program.barrierWeights ?? workspace.floats(program.lower.length).fill(1);
    const lists = [program.lower, program.upper, weights].map((list) => workspace.adopt(list));
    let count = 0;
    const parts = partsOf(program).map(({ variables }) => {
      const [lower, upper, weights] = lists.map((list) => list.subarray(variables.first, variables.end));
      const spans = workspace.integers((lower.length >> 1) + 4);
      const spanCount = kernels.listSpans(lower.length, upper, spans);
      const first = count;
      for (let span = 0; span < spanCount; span++) count += spans[2 * span + 1] - spans[2 * span];
      return { first, end: count, spans, spanCount, lower, upper, weights };
    });
    this.count = count;
    this.value = workspace.floats(count);
    this.weight = workspace.floats(count);
    this.parts = parts.map(({ first, end, spans, spanCount, lower, upper, weights }) => {
      const [value, weight, runs] = [
        this.value.subarray(first),
        this.weight.subarray(first),
        workspace.floats(2 * (end - first)),
      ];
      const runCount = kernels.listBounds(spanCount, spans, lower.length, lower, upper, weights, value, weight, runs);
      return { first, end, spans, spanCount, runs, runCount };
    });
    this.totalWeight = kernels.oneNorm(count, this.weight);
  }

  /** Calls `visit` for each bound k that the program has: sign × (x[variable] − value[k]) ≥ 0. */
  forEach(visit: (k: number, variable: number, sign: number) => void): void {
    const { program } = this;
    partsOf(program).forEach(({ variables: { first } }, part) => {
      const { spans, spanCount } = this.parts[part];
      for (let span = 0, k = this.parts[part].first; span < spanCount; span++) {
        const [limits, sign] = span === 0 ? [program.lower, 1] : [program.upper, -1];
        for (let i = first + spans[2 * span]; i < first + spans[2 * span + 1]; i++, k++)
          if (Number.isFinite(limits[i])) visit(k, i, sign);
      }
    });
  }
}
