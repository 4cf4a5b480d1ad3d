import { type Stretch, stripesByPart, type View, viewOf } from "../sparse/parts.js";
import { adoptStripes } from "../sparse/pattern.js";
import type { Workspace } from "../wasm/workspace.js";
import { ipmModule } from "./bindings.js";
import type { Bounds, PartBounds } from "./bounds.js";
import { type NonlinearProgram, partsOf } from "./program.js";

/** What the kernels need to pass over one part of a program. */
export interface Part extends Omit<PartBounds, "first" | "end"> {
  /** Each picks the part's share of a vector that has a value for every variable, row or bound. */
  readonly variables: View;
  readonly rows: View;
  readonly bounds: View;
  readonly variableCount: number;
  readonly rowCount: number;
  readonly boundCount: number;
  readonly totalWeight: number;
  /** Shifts a vector of the bounds so that each of the part's variables' numbers finds its lower bound. */
  readonly lowerBounds: View;
  readonly jacobian: readonly Stretch[];
  readonly hessian: readonly Stretch[];
  /** Four numbers for each: see `listSlackSeries`. */
  readonly slackSeries: Int32Array;
  /** Where a kernel with several results leaves them. */
  readonly report: Float64Array;
}

export function listParts(program: NonlinearProgram, bounds: Bounds, workspace: Workspace): Part[] {
  const parts = partsOf(program);
  const [jacobian, hessian] = [adoptStripes(workspace, program.jacobian), adoptStripes(workspace, program.hessian)];
  const jacobians = stripesByPart(
    jacobian,
    parts.map(({ constraints }) => [constraints]),
  );
  const hessians = stripesByPart(
    hessian,
    parts.map(({ variables }) => [variables]),
  );
  const { starts } = program.leading;
  const slackSeries = workspace.integers(4 * starts.length);
  // biome-ignore format: the variables, the leading series, the Hessian, the Jacobian
  const slackCount = workspace.kernels(ipmModule).listSlackSeries(
    program.start.length, workspace.adopt(program.upper),
    starts.length, workspace.adopt(starts),
    hessian.rows.length, hessian.rows, hessian.columns,
    jacobian.rows.length, jacobian.rows, jacobian.columns, jacobian.lengths,
    slackSeries,
  );
  let slack = 0;
  return parts.map(({ variables, constraints }, index) => {
    const { first, end, spans, spanCount, runs, runCount } = bounds.parts[index];
    const firstSlack = slack;
    while (slack < slackCount && slackSeries[4 * slack] < variables.end) slack++;
    return {
      variables: viewOf(variables, program.start.length),
      rows: viewOf(constraints, program.constraintCount),
      bounds: viewOf({ first, end }, bounds.count),
      variableCount: variables.end - variables.first,
      rowCount: constraints.end - constraints.first,
      boundCount: end - first,
      totalWeight: workspace.kernels(ipmModule).oneNorm(end - first, bounds.weight.subarray(first)),
      lowerBounds: viewOf({ first: first - variables.first, end: bounds.count }, bounds.count),
      spans,
      spanCount,
      runs,
      runCount,
      jacobian: jacobians[index],
      hessian: hessians[index],
      slackSeries: slackSeries.subarray(4 * firstSlack, 4 * slack),
      report: workspace.floats(4),
    };
  });
}
