import { entryCountOf, type Stripes } from "../sparse/pattern.js";
import type { Workspace } from "../wasm/workspace.js";
import type { Derivatives, NonlinearProgram } from "./program.js";

/** The weight of the proximity term: just enough to choose, of many feasible points, the one nearest the start. */
const PROXIMITY = 1e-6;

type Series = readonly [start: number, length: number];
type Stripe = readonly [row: number, column: number, length: number];

/** The indices from `first` to `end`, split at the ends of the leading series, and counted from `first`. */
function splitAtSeries(first: number, end: number, leading: readonly Series[]): Series[] {
  const edges = new Set([first, end, ...leading.flatMap(([start, length]) => [start, start + length])]);
  const inside = [...edges].filter((edge) => edge >= first && edge <= end).sort((left, right) => left - right);
  return inside.slice(1).map((edge, k) => [inside[k] - first, edge - inside[k]]);
}

function withStripes({ rows, columns, lengths }: Stripes, more: readonly Stripe[]): Stripes {
  const joined = (head: Int32Array, field: number) =>
    Int32Array.from([...head, ...more.map((stripe) => stripe[field])]);
  return { rows: joined(rows, 0), columns: joined(columns, 1), lengths: joined(lengths, 2) };
}

/**
 * The program of least violation near `origin`: minimise Σ (excess + shortfall) subject to c(x) − excess + shortfall = 0.
 * Its variables are x, then each constraint's excess, then each one's shortfall.
 */
export function restorationProgram(
  program: NonlinearProgram,
  origin: Float64Array,
  workspace: Workspace,
): NonlinearProgram {
  const { constraintCount } = program;
  const count = origin.length;
  const [firstExcess, firstShortfall] = [count, count + constraintCount];
  const extended = (head: Float64Array, rest: number): Float64Array => {
    const whole = new Float64Array(count + 2 * constraintCount).fill(rest);
    whole.set(head);
    return whole;
  };
  const start = extended(origin, 0);
  const errors = workspace.floats(constraintCount);
  program.evaluate(origin, errors);
  for (const [r, error] of errors.entries()) start[(error > 0 ? firstExcess : firstShortfall) + r] = Math.abs(error);

  const ownLeading = Array.from(program.leading.starts, (first, k): Series => [first, program.leading.lengths[k]]);
  const rowSeries = splitAtSeries(count, count + constraintCount, ownLeading);
  const elastics = [firstExcess, firstShortfall].flatMap((first) =>
    rowSeries.map(([row, length]): Stripe => [row, first + row, length]),
  );
  const leading = [
    ...elastics.map(([, column, length]): Series => [column, length]),
    ...ownLeading.map(([first, length]): Series => [first < count ? first : first + 2 * constraintCount, length]),
  ];
  const proximities = splitAtSeries(0, count, ownLeading).map(([first, length]): Stripe => [first, first, length]);
  const [jacobianCount, hessianCount] = [entryCountOf(program.jacobian), entryCountOf(program.hessian)];
  let inner: Derivatives | undefined;

  return {
    lower: extended(program.lower, 0),
    upper: extended(program.upper, Infinity),
    start,
    constraintCount,
    workspace,
    jacobian: withStripes(program.jacobian, elastics),
    hessian: withStripes(program.hessian, proximities),
    separators: program.separators?.map((index) => (index < count ? index : index + 2 * constraintCount)),
    variableAliases: program.variableAliases,
    constraintAliases: program.constraintAliases,
    leading: {
      starts: Int32Array.from(leading, ([first]) => first),
      lengths: Int32Array.from(leading, ([, length]) => length),
    },

    evaluate(x, constraints) {
      program.evaluate(x.subarray(0, count), constraints);
      let objective = 0;
      for (let i = 0; i < count; i++) objective += (PROXIMITY / 2) * (x[i] - start[i]) ** 2;
      for (let r = 0; r < constraintCount; r++) {
        constraints[r] += x[firstShortfall + r] - x[firstExcess + r];
        objective += x[firstExcess + r] + x[firstShortfall + r];
      }
      return objective;
    },

    differentiate(x, objectiveWeight, multipliers, derivatives) {
      inner ??= {
        gradient: workspace.floats(count),
        jacobian: derivatives.jacobian.subarray(0, jacobianCount),
        hessian: derivatives.hessian.subarray(0, hessianCount),
      };
      program.differentiate(x.subarray(0, count), 0, multipliers, inner);
      for (let i = 0; i < count; i++) derivatives.gradient[i] = PROXIMITY * (x[i] - start[i]);
      derivatives.gradient.fill(1, count);
      derivatives.jacobian.fill(-1, jacobianCount).fill(1, jacobianCount + constraintCount);
      derivatives.hessian.fill(objectiveWeight * PROXIMITY, hessianCount);
    },
  };
}
