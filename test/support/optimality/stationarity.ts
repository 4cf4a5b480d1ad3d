import { nonNegativeResidual } from "./least-squares.js";

/** A figure that the plan chose, and how far it might reasonably move. */
export interface Decision {
  name: string;
  value: number;
  reach: number;
}

/** A smooth function of a few decisions, which reads their current values. */
export interface Expression {
  of: Decision[];
  value: () => number;
}

/** R$ by which a first-order condition is missed. */
export interface Miss {
  name: string;
  amount: number;
}

/** Central differences are most accurate near the cube root of the machine's precision. */
const STEP = 1e-5;

/** The change in an expression over each decision's reach. */
function slopes({ of, value }: Expression): [Decision, number][] {
  return of.map((decision) => {
    const centre = decision.value;
    decision.value = centre + STEP * decision.reach;
    const above = value();
    decision.value = centre - STEP * decision.reach;
    const below = value();
    decision.value = centre;
    return [decision, (above - below) / (2 * STEP)];
  });
}

/**
 * The Karush-Kuhn-Tucker conditions for the least sum of `costs` with every limit at 0 or above.
 * A plan does not state these limits' multipliers, so they are fitted by non-negative least squares:
 * they should cancel the cost's slope, and be 0 where a limit has room. Returns what they leave unexplained.
 */
export function stationarityMisses(costs: Expression[], limits: Expression[], tolerance: number): Miss[] {
  const decisions = [...new Set([...costs, ...limits].flatMap(({ of }) => of))];
  // A row for each decision's slope, then one for each limit's multiplier times its room.
  const names = [
    ...decisions.map(({ name }) => name),
    ...limits.map(({ of }) => `${of[0].name}, at a limit not reached,`),
  ];
  const target = names.map(() => 0);
  for (const [decision, slope] of costs.flatMap(slopes)) target[decisions.indexOf(decision)] += slope;
  const columns = limits.map((limit, index) => {
    const column = new Map(slopes(limit).map(([decision, slope]) => [decisions.indexOf(decision), slope]));
    return column.set(decisions.length + index, Math.max(limit.value(), 0));
  });
  return nonNegativeResidual(columns, target, tolerance).map((amount, row) => ({ name: names[row], amount }));
}
