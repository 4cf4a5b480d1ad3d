import type { Solution } from "../ipm/minimise.js";
import type { Model } from "../model/model.js";
import { liveEntries } from "../model/program/live-entries.js";
import { counterpartsOf, type Place } from "../plan/limits.js";

/** A limit, and the variable of the program that stands for it. */
export interface NotedLimit extends Place {
  readonly variable: number;
  readonly size: number;
}

export interface NotedBound extends NotedLimit {
  /** +1 for a lower bound, −1 for an upper one. */
  readonly side: number;
}

const MOST_OPPOSING_LIMITS = 10;
/** A multiplier below this share of the least price of a missed limit is only what the barrier leaves. */
const NEGLIGIBLE_SHARE = 1e-3;

const keyOf = ({ limit, id, month, level, scenario }: Place): string => `${scenario} ${month} ${level} ${limit} ${id}`;

/** Of a slack and its multiplier, the barrier leaves one near zero: the smaller one. */
export function isAtBound({ program }: Model, { x, reducedCosts }: Solution, variable: number, side: number): boolean {
  const slack = side > 0 ? x[variable] - program.lower[variable] : program.upper[variable] - x[variable];
  return side * reducedCosts[variable] > slack;
}

/**
 * The limits that hold and whose easing would most reduce the misses.
 * Limits that leave no room between them, such as a final volume at the maximum, have multipliers of any size that
 * only cancel each other. So a limit counts only if prices link it to a miss, and net of its counterpart's price.
 */
export function opposingLimits(model: Model, solution: Solution, bounds: NotedBound[], misses: NotedLimit[]): Place[] {
  const { scales } = model.builder;
  const missed = new Set(misses.map(keyOf));
  const isLinked = linkedByPrices(model, solution, new Set(misses.map(({ variable }) => variable)));
  const binding = bounds
    .filter((bound) => isAtBound(model, solution, bound.variable, bound.side) && !missed.has(keyOf(bound)))
    .filter(({ variable }) => isLinked(variable))
    .map((bound) => ({
      ...bound,
      price: (bound.side * solution.reducedCosts[bound.variable]) / scales[bound.variable],
    }));
  const prices = new Map(binding.map((bound) => [keyOf(bound), bound.price]));
  return binding
    .map((bound) => {
      const against = counterpartsOf(bound.limit).map((limit) => prices.get(keyOf({ ...bound, limit })) ?? 0);
      return { ...bound, relief: (bound.price - Math.max(0, ...against)) * bound.size };
    })
    .filter(({ relief }) => relief > 0)
    .sort((left, right) => right.relief - left.relief)
    .slice(0, MOST_OPPOSING_LIMITS);
}

/** Whether a chain of equations, each with a price, leads from a variable to one of the `sources`. */
function linkedByPrices({ program, builder }: Model, { multipliers }: Solution, sources: Set<number>) {
  const entries = liveEntries(program.jacobian, builder.rowFactors, builder.scales);
  let leastPrice = Infinity;
  for (const { row, column } of entries)
    if (sources.has(column)) leastPrice = Math.min(leastPrice, Math.abs(multipliers[row]));

  // Union-find over the variables, then the equations.
  const variableCount = program.lower.length;
  const parents = Int32Array.from({ length: variableCount + program.constraintCount }, (_, node) => node);
  const rootOf = (start: number): number => {
    let node = start;
    for (; parents[node] !== node; node = parents[node]) parents[node] = parents[parents[node]];
    return node;
  };
  for (const { row, column } of entries)
    if (Math.abs(multipliers[row]) > NEGLIGIBLE_SHARE * leastPrice)
      parents[rootOf(column)] = rootOf(variableCount + row);
  program.variableAliases?.forEach((alias, original) => {
    parents[rootOf(alias)] = rootOf(original);
  });
  const roots = new Set([...sources].map(rootOf));
  return (variable: number): boolean => roots.has(rootOf(variable));
}
