import { predictorCorrector } from "../ipm/methods/predictor-corrector.js";
import { type IterationReport, minimise } from "../ipm/minimise.js";
import type { ElasticPolicy, LimitSeries, Sizes } from "../model/constraints/limit-writer.js";
import { buildElasticModel } from "../model/model.js";
import { readOperation } from "../model/operation.js";
import type { Quantity } from "../model/program/series.js";
import type { Future } from "../model/spans.js";
import type { Monthly } from "../physics/monthly.js";
import { describeBinding, describeMiss } from "../plan/limit-words.js";
import { LIMITS, type Place } from "../plan/limits.js";
import type { Operation } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import { isAtBound, type NotedBound, type NotedLimit, opposingLimits } from "./opposing-limits.js";

export interface Diagnosis extends Pick<Plan, "conflicts" | "opposingLimits"> {
  /** One for each future, that breaks only the limits in `conflicts`. */
  readonly operations: readonly Operation[];
}

/** A soft limit cannot conflict, but with no price at all its shortfall would drift without bound. */
const SOFT_WEIGHT = 1e-5;
/**
 * What prices are multiplied by once a limit is blamed, so that it takes all the violation that it can.
 * The last to be blamed is cheapest, since it was missed even while those before it were cheap.
 */
const PREMIUM = { lastBlamed: 0.1, blamedBefore: 3, unblamed: 100 };
/** Each round is a whole solve, and blames one more limit. */
const MOST_ROUNDS = 4;
/** In the limit's own unit. A smaller miss is the solver's tolerance. */
const SMALLEST_CONFLICT = 1e-4;

const culpritOf = ({ limit, id }: Omit<Place, "month">): string => `${limit} ${id}`;

/** A limit that is missed although others would go first is the likelier cause. */
const severityOf = ({ limit, amount, size }: NotedLimit & { amount: number }): number =>
  (LIMITS[limit].weight * amount) / size;

/** Makes every limit soft, at a price for the share of it that is missed. */
class ElasticLimits implements ElasticPolicy {
  readonly shortfalls: NotedLimit[] = [];
  readonly bounds: NotedBound[] = [];

  constructor(private readonly blamed: readonly string[]) {}

  priceShortfall(series: LimitSeries, shortfall: Quantity, sizes: Sizes): Monthly {
    const weight = series.penalties ? SOFT_WEIGHT : LIMITS[series.limit].weight * this.premiumOf(culpritOf(series));
    const noted = byMonth(series, shortfall, sizes);
    if (!series.penalties) this.shortfalls.push(...noted);
    return noted.map(({ size }) => weight / size);
  }

  noteBound(series: LimitSeries, quantity: Quantity, side: number, sizes: Sizes): void {
    if (quantity.isFixed || series.penalties) return;
    for (const noted of byMonth(series, quantity, sizes)) this.bounds.push({ ...noted, side });
  }

  private premiumOf(culprit: string): number {
    if (this.blamed.length === 0) return 1;
    if (culprit === this.blamed.at(-1)) return PREMIUM.lastBlamed;
    return this.blamed.includes(culprit) ? PREMIUM.blamedBefore : PREMIUM.unblamed;
  }
}

function byMonth(
  { limit, id, month, level, scenario }: LimitSeries,
  { first, length }: Quantity,
  sizes: Sizes,
): NotedLimit[] {
  return Array.from({ length }, (_, k) => ({
    limit,
    id,
    month: month + k,
    level,
    scenario,
    variable: first + k,
    size: sizes(k),
  }));
}

/**
 * Finds the hard limits that cannot all be met; undefined if none must, or if the search fails.
 * The least total violation spreads one fault over many limits, so each round makes the worst limit so far cheap to
 * miss and solves again, until those already blamed explain everything.
 */
export function* diagnose(futures: readonly Future[]): Generator<IterationReport, Diagnosis | undefined> {
  const { grid } = futures[0];
  const blamed: string[] = [];
  let diagnosis: Diagnosis | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const policy = new ElasticLimits(blamed);
    const model = buildElasticModel(futures, policy);
    const solution = yield* minimise(model.program, predictorCorrector());
    if (solution.status !== "optimal") break;
    const misses = policy.shortfalls
      .map((noted) => ({ ...noted, amount: model.builder.scales[noted.variable] * solution.x[noted.variable] }))
      .filter(({ variable, amount }) => amount > SMALLEST_CONFLICT && !isAtBound(model, solution, variable, 1))
      .sort((left, right) => severityOf(right) - severityOf(left));
    if (misses.length === 0) return undefined;
    const unexplained = new Set(misses.map(culpritOf).filter((culprit) => !blamed.includes(culprit)));
    // Once every miss is known to be needed, a shortage of power beside a plant's own fault is its effect.
    if (unexplained.size === 0)
      misses.sort((left, right) => Number(left.limit === "demand") - Number(right.limit === "demand"));
    diagnosis = {
      operations: futures.map((future) => readOperation(model, solution.x, future)),
      conflicts: misses.map((miss) => describeMiss(grid, miss, miss.amount)),
      opposingLimits: opposingLimits(model, solution, policy.bounds, misses).map((place) =>
        describeBinding(grid, place),
      ),
    };
    if (unexplained.size === 0 || (round === 0 && unexplained.size === 1)) break;
    blamed.push([...unexplained][0]);
  }
  return diagnosis;
}
