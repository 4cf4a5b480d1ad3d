import type { Workspace } from "../wasm/workspace.js";
import type { Kernels } from "./bindings.js";
import type { NonlinearProgram } from "./program.js";

/**
 * A program's bounds as one list that runs alongside its variables, so that a pass over both looks up no index.
 * Every variable's lower bound comes first, then spans of upper bounds. The kernels take two at a time, and a bound
 * that is missing there is listed as one so distant, and of so little weight, that it has no effect.
 */
export class Bounds {
  readonly count: number;
  readonly spanCount: number;
  /** A span is a range of consecutive variables. Each is listed as its first variable and the one after its last. */
  readonly spans: Int32Array;
  readonly value: Float64Array;
  /** On the central path, slack × multiplier = weight × μ. */
  readonly weight: Float64Array;
  readonly totalWeight: number;
  readonly runCount: number;
  /** For each run of equal weights, that weight and where it ends. */
  readonly runs: Float64Array;

  constructor(
    private readonly program: NonlinearProgram,
    workspace: Workspace,
    kernels: Kernels,
  ) {
    const [lower, upper] = [workspace.adopt(program.lower), workspace.adopt(program.upper)];
    const weights = workspace.adopt(program.barrierWeights ?? workspace.floats(lower.length).fill(1));
    const spans = workspace.integers((lower.length >> 1) + 4);
    const spanCount = kernels.listSpans(lower.length, upper, spans);
    let count = 0;
    for (let span = 0; span < spanCount; span++) count += spans[2 * span + 1] - spans[2 * span];
    const [value, weight, runs] = [workspace.floats(count), workspace.floats(count), workspace.floats(2 * count)];
    this.runCount = kernels.listBounds(spanCount, spans, lower.length, lower, upper, weights, value, weight, runs);
    this.count = count;
    this.spanCount = spanCount;
    this.spans = spans;
    this.value = value;
    this.weight = weight;
    this.runs = runs;
    this.totalWeight = kernels.oneNorm(count, weight);
  }

  /** Calls `visit` for each bound k that the program has: sign × (x[variable] − value[k]) ≥ 0. */
  forEach(visit: (k: number, variable: number, sign: number) => void): void {
    const { spans, program } = this;
    for (let span = 0, k = 0; span < this.spanCount; span++) {
      const [limits, sign] = span === 0 ? [program.lower, 1] : [program.upper, -1];
      for (let i = spans[2 * span]; i < spans[2 * span + 1]; i++, k++)
        if (Number.isFinite(limits[i])) visit(k, i, sign);
    }
  }
}
