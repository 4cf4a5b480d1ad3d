import type { Case } from "../../case/case.js";
import { withRecordedInflows } from "../../case/inflow-record.js";
import { type SolveOptions, solveValid } from "../../optimise/solve.js";
import { type Plan, penaltyCostOf } from "../../plan/plan.js";
import type { OptimalMember, StudyMember } from "./result.js";

/** A future for the rivers: a year of the case's record, or inflows of its own. */
export type Scenario = {
  readonly name: string;
  /** For all the scenarios or for none, which makes them equally likely. */
  readonly probability?: number;
} & (
  | { readonly inflowYear: number }
  | {
      /** m³/s, incremental: for each hydro plant in the case's order, one value a month. */
      readonly inflows: number[][];
    }
);

/** What a member keeps of its scenario. */
export function labelOf({ name, probability }: Scenario): Pick<StudyMember, "scenario" | "probability"> {
  return { scenario: name, ...(probability !== undefined && { probability }) };
}

const REASONS = {
  infeasible: "the hard limits cannot all be met",
  iterationLimit: "stopped at the iteration limit",
  timeLimit: "stopped at the time limit",
  cancelled: "cancelled",
  stalled: "the solver stalled",
};

/** Plans a valid case under one valid scenario, and keeps only what a study reports. */
export async function solveScenario(input: Case, scenario: Scenario, options: SolveOptions = {}): Promise<StudyMember> {
  const plan = await solveValid(underScenario(input, scenario), options);
  const { status, cost, costBreakdown, conflicts } = plan;
  if (status === "optimal") {
    const penalties = penaltyCostOf(costBreakdown);
    return { ...labelOf(scenario), status, cost, penalties, subsystems: subsystemFigures(input, plan) };
  }
  if (!(status in REASONS)) throw new Error(`a solve ended as ${status}`);
  const stop = status as keyof typeof REASONS;
  return { ...labelOf(scenario), status: stop, reason: conflicts[0]?.message ?? REASONS[stop] };
}

export function underScenario(input: Case, scenario: Scenario): Case {
  if ("inflowYear" in scenario) return withRecordedInflows(input, scenario.inflowYear);
  const hydroPlants = input.hydroPlants.map((plant, index) => ({ ...plant, inflow: scenario.inflows[index] }));
  return { ...input, hydroPlants };
}

export function subsystemFigures(input: Case, plan: Plan): OptimalMember["subsystems"] {
  return plan.subsystems.map(({ id, marginalCost, storedEnergy, deficit }) => {
    const generation = (plants: readonly { subsystem: string }[], planned: readonly { generation: number[] }[]) => {
      const own = planned.filter((_, index) => plants[index].subsystem === id);
      return deficit.map((_, month) => own.reduce((sum, plant) => sum + plant.generation[month], 0));
    };
    return {
      id,
      marginalCost: rounded(marginalCost),
      storedEnergy: rounded(storedEnergy),
      hydroGeneration: rounded(generation(input.hydroPlants, plan.hydroPlants)),
      thermalGeneration: rounded(generation(input.thermalPlants ?? [], plan.thermalPlants)),
      deficit: rounded(deficit),
    };
  });
}

/** Digits past the third are the solver's tolerance, and would triple a study's size. Adding 0 clears a negative zero. */
export function rounded(values: readonly number[]): number[] {
  return values.map((value) => Math.round(1000 * value) / 1000 + 0);
}
