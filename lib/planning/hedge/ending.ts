// The value of the water that a horizon leaves, from plans of the months after it.
import { monthLabel } from "../../case/calendar.js";
import type { Case, Cut, Risk } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { windowOf } from "../../case/window.js";
import type { TreeScenario } from "../../optimise/tree.js";
import { savedCase } from "../../plan/plan.js";
import { riskWeightsOf } from "../../plan/risk.js";
import { type CostPoint, cutsThrough, highestAt, madeConvex, meanPoint } from "./cuts.js";
import { withLocalValuesFixed } from "./local-values.js";
import { energyPerVolume, storageShareIn, volumesAt } from "./storage.js";
import { type Continuation, type Valuation, type Valuer, type ValuingOptions, valueInTurn } from "./valuation.js";

/** Shares of the useful volume. They lie closer where it is dry, since the value of water climbs fastest there. */
const STORAGE_SHARES = [0.08, 0.2, 0.35, 0.55, 0.8];
/** A scenario counts for the storage shares about this near to the one that it reaches. */
const NEARNESS = 0.12;

export interface Ending {
  readonly futureCost: Cut[];
  /** How many plans were made, and how many of them did not end optimal. */
  readonly plans: number;
  readonly failedPlans: number;
}

/** A scenario with its later months' cost at each storage share. */
interface Future extends TreeScenario {
  readonly points: readonly CostPoint[];
}

/** A scenario's cost up to the far end, and the storage that its first months leave. */
interface Outcome {
  readonly probability: number;
  readonly cost: number;
  readonly storageShare: number;
}

/**
 * Cuts for the water left after a case's first months, one for each share of storage. Each is a mean of the tangents
 * to the later months' cost. Droughts last, so the scenarios that leave the lakes near that share count the most.
 * @param far A valid case from `toFarEnd`. The scenarios span all its months.
 * @throws InputError if no plan of the later months ends optimal, or the signal's reason if it aborts.
 */
export async function computeEnding(
  far: Case,
  months: number,
  scenarios: readonly TreeScenario[],
  { signal, onMember }: ValuingOptions = {},
  valuer: Valuer = valueInTurn,
): Promise<Ending> {
  const made: Valuation[] = [];
  const plan = async (input: Case, all: Continuation[]) => {
    const report = (done: number) => onMember?.(made.length + done, scenarios.length * (STORAGE_SHARES.length + 1));
    const valuations = await valuer(savedCase({ ...input, loadLevelMonths: 0 }), all, { signal, onMember: report });
    made.push(...valuations);
    return valuations;
  };

  const states = STORAGE_SHARES.map((share) => volumesAt(far, months - 1, share));
  const later = await plan(
    windowOf(far, months, far.horizon.months - months),
    scenarios.flatMap((scenario) => {
      const inflows = scenario.inflows.map((flows) => flows.slice(months));
      return states.map((volumes) => ({ volumes, inflows }));
    }),
  );
  const futures = scenarios.flatMap((scenario, index): Future[] => {
    const own = later.slice(index * states.length, (index + 1) * states.length);
    const solved = own.filter((valuation) => "cost" in valuation);
    if (solved.length === 0) return [];
    // Leaving a failed plan out would leave out the hardest futures, so its scenario's highest tangent stands in.
    const points = own.map((each, state) => ("cost" in each ? each : highestAt(states[state], solved)));
    return [{ ...scenario, points }];
  });
  if (futures.length === 0) {
    const [{ reason }] = later.filter((valuation) => "reason" in valuation);
    const span = [months, far.horizon.months - 1].map((month) => monthLabel(far.horizon.start, month)).join(" to ");
    const cause = `cannot be computed, as no plan of ${span} ends optimal (${reason}); give hard limits a penalty, or in a hedge use --ending case`;
    throw new InputError([{ place: "ending", cause }]);
  }

  const energies = energyPerVolume(far);
  const mended = (points: CostPoint[]) => madeConvex(withLocalValuesFixed(points, energies));

  // Planning each scenario's first months alone, under the plain mean of the tangents, shows where it leaves the lakes.
  const probabilities = scaledToOne(futures.map(({ probability }) => probability));
  const plain = mended(states.map((_, state) => meanAt(futures, state, probabilities)));
  const volumes = far.hydroPlants.map(({ initialVolume }) => initialVolume);
  const earlier = await plan(
    { ...windowOf(far, 0, months), futureCost: cutsThrough(far, plain) },
    futures.map(({ inflows }) => ({ volumes, inflows: inflows.map((flows) => flows.slice(0, months)) })),
  );
  const shareOf = storageShareIn(far, months - 1);
  const discount = (1 + (far.annualDiscountRate ?? 0)) ** (-months / 12);
  const outcomes = earlier.map((first, index) => {
    const probability = probabilities[index];
    if ("reason" in first) return { probability, cost: Infinity, storageShare: 0 };
    const [own, charged] = [futures[index].points, plain].map((points) => highestAt(first.finalVolumes, points).cost);
    return { probability, cost: first.cost + discount * (own - charged), storageShare: shareOf(first.finalVolumes) };
  });

  const points = weightedPoints(futures, weightsByState(outcomes, far.risk), plain[plain.length - 1].cost);
  const failedPlans = made.filter((valuation) => "reason" in valuation).length;
  return { futureCost: cutsThrough(far, mended(points)), plans: made.length, failedPlans };
}

/** For each storage share, the scenarios' weights: by their nearness to it, and by the CVaR of their whole costs. */
function weightsByState(outcomes: readonly Outcome[], risk?: Risk): number[][] {
  const riskWeights = riskWeightsOf(outcomes, risk);
  const nearness = outcomes.map(({ storageShare }) =>
    scaledToOne(STORAGE_SHARES.map((share) => Math.exp(-(((share - storageShare) / NEARNESS) ** 2) / 2))),
  );
  return STORAGE_SHARES.map((_, state) =>
    scaledToOne(riskWeights.map((weight, index) => weight * nearness[index][state])),
  );
}

/** The costs rise from the wettest by what less water costs the same scenarios, and not by a change of scenarios. */
function weightedPoints(futures: readonly Future[], weights: readonly number[][], wettestCost: number): CostPoint[] {
  const points: CostPoint[] = [];
  let cost = wettestCost;
  for (let state = weights.length - 1; state >= 0; state--) {
    if (points.length > 0) {
      const between = weights[state].map((weight, index) => (weight + weights[state + 1][index]) / 2);
      cost += meanAt(futures, state, between).cost - meanAt(futures, state + 1, between).cost;
    }
    points.unshift({ ...meanAt(futures, state, weights[state]), cost });
  }
  return points;
}

function meanAt(futures: readonly Future[], state: number, weights: readonly number[]): CostPoint {
  return meanPoint(
    futures.map(({ points }) => points[state]),
    weights,
  );
}

function scaledToOne(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
