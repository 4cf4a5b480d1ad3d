// The value of the water that a horizon leaves, from plans of the months after it.
import { setImmediate } from "node:timers/promises";
import { monthLabel } from "../../case/calendar.js";
import type { Case, Cut } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { windowOf } from "../../case/window.js";
import { solveValid } from "../../optimise/solve.js";
import type { TreeScenario } from "../../optimise/tree.js";
import { savedCase } from "../../plan/plan.js";
import { type CostPoint, costAlong, cutsThrough, volumesAt } from "./cuts.js";

/** Shares of the useful volume. They lie closer where it is dry, since the value of water climbs fastest there. */
const STORAGE_SHARES = [0.08, 0.2, 0.35, 0.55, 0.8];

/** One plan of the later months. Lists are by hydro plant, in the case's order. */
export interface Continuation {
  readonly volumes: readonly number[];
  readonly inflows: number[][];
}

/** The reason stands for a plan that is not optimal. */
export type Valuation = CostPoint | { readonly reason: string };

export interface ValuingOptions {
  readonly signal?: AbortSignal;
  readonly onMember?: (done: number, total: number) => void;
}

/** Values continuations of a case, in their order. Aborting rejects with the signal's reason. */
export type Valuer = (later: Case, all: readonly Continuation[], options: ValuingOptions) => Promise<Valuation[]>;

export interface Ending {
  readonly futureCost: Cut[];
  /** How many plans were made, and how many of them did not end optimal. */
  readonly plans: number;
  readonly failedPlans: number;
}

/**
 * Cuts for the water left after a case's first months: one for each level of storage, which is the mean of the
 * tangents to the cost of the remaining months under each scenario.
 * @param far A valid case from `toFarEnd`. The scenarios span all its months.
 * @throws InputError if none of the plans ends optimal, or the signal's reason if it aborts.
 */
export async function computeEnding(
  far: Case,
  months: number,
  scenarios: readonly TreeScenario[],
  options: ValuingOptions = {},
  valuer: Valuer = valueInTurn,
): Promise<Ending> {
  const later = savedCase({ ...windowOf(far, months, far.horizon.months - months), loadLevelMonths: 0 });
  const states = STORAGE_SHARES.map((share) => volumesAt(far, months - 1, share));
  const continuations = scenarios.flatMap((scenario) => {
    const inflows = scenario.inflows.map((flows) => flows.slice(months));
    return states.map((volumes) => ({ volumes, inflows }));
  });
  const valuations = await valuer(later, continuations, options);

  const failures = valuations.filter((valuation) => "reason" in valuation);
  if (failures.length === valuations.length) {
    const span = `${later.horizon.start} to ${monthLabel(far.horizon.start, far.horizon.months - 1)}`;
    const cause = `cannot be computed, as no plan of ${span} ends optimal (${failures[0].reason}); use --ending case`;
    throw new InputError([{ place: "ending", cause }]);
  }
  const futures = scenarios
    .map(({ probability }, index) => ({
      probability,
      points: valuations.slice(index * states.length, (index + 1) * states.length).filter((each) => "cost" in each),
      own: valuations.slice(index * states.length, (index + 1) * states.length),
    }))
    .filter(({ points }) => points.length > 0);
  const total = futures.reduce((sum, { probability }) => sum + probability, 0);
  const means = states.map((volumes, state) =>
    meanPoint(
      volumes,
      futures.map(({ probability, points, own }) => ({
        weight: probability / total,
        // Leaving a failed plan out would leave out the hardest futures, so its scenario's highest tangent stands in.
        point: "cost" in own[state] ? own[state] : highestAt(volumes, points),
      })),
    ),
  );
  return { futureCost: cutsThrough(far, months - 1, means), plans: valuations.length, failedPlans: failures.length };
}

function highestAt(volumes: readonly number[], points: readonly CostPoint[]): CostPoint {
  return points.reduce((best, point) => (costAlong(point, volumes) > costAlong(best, volumes) ? point : best));
}

function meanPoint(volumes: readonly number[], parts: readonly { weight: number; point: CostPoint }[]): CostPoint {
  const meanOf = (figure: (point: CostPoint) => number) =>
    parts.reduce((sum, { weight, point }) => sum + weight * figure(point), 0);
  return {
    volumes,
    cost: meanOf((point) => costAlong(point, volumes)),
    waterValues: volumes.map((_, plant) => meanOf(({ waterValues }) => waterValues[plant])),
  };
}

/** The first month's water value is the cost's slope by the initial volume, but for half a month's gain in head. */
export async function valueContinuation(
  later: Case,
  { volumes, inflows }: Continuation,
  signal?: AbortSignal,
): Promise<Valuation> {
  const hydroPlants = later.hydroPlants.map((plant, index) => ({
    ...plant,
    initialVolume: volumes[index],
    inflow: inflows[index],
  }));
  const plan = await solveValid({ ...later, hydroPlants }, { signal });
  if (plan.status !== "optimal") return { reason: plan.conflicts[0]?.message ?? plan.status };
  return { volumes, cost: plan.cost, waterValues: plan.hydroPlants.map(({ waterValue }) => waterValue[0]) };
}

const valueInTurn: Valuer = async (later, all, { signal, onMember }) => {
  const valuations: Valuation[] = [];
  for (const continuation of all) {
    // A small plan ends before it gives timers and signals a turn.
    await setImmediate();
    valuations.push(await valueContinuation(later, continuation, signal));
    signal?.throwIfAborted();
    onMember?.(valuations.length, all.length);
  }
  return valuations;
};
