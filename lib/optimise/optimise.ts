import { levelMonthsOf } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { ipmModule } from "../ipm/bindings.js";
import type { Method } from "../ipm/methods/method.js";
import { predictorCorrector } from "../ipm/methods/predictor-corrector.js";
import { thesisMethod } from "../ipm/methods/thesis.js";
import { minimise } from "../ipm/minimise.js";
import { modelModule } from "../model/bindings.js";
import { buildThesisModel, buildTreeModel, type Model, pathOf } from "../model/model.js";
import { readOperation } from "../model/operation.js";
import { readPrices, riskWeightOf } from "../model/prices.js";
import type { Future } from "../model/spans.js";
import { periodsOf } from "../physics/periods.js";
import { assemblePlan } from "../plan/assembly.js";
import { idleOperation } from "../plan/operation.js";
import type { Plan, PlanStatus } from "../plan/plan.js";
import { sparseModule } from "../sparse/bindings.js";
import { OutOfMemoryError } from "../wasm/instance.js";
import { Workspace } from "../wasm/workspace.js";
import { diagnose } from "./diagnosis.js";
import type { Run } from "./run.js";

export interface Outcome extends Pick<Plan, "status" | "conflicts" | "opposingLimits"> {
  /** One for each future. */
  readonly plans: readonly Plan[];
  /** At an optimum, each future's risk-adjusted probability. */
  readonly riskWeights?: readonly number[];
}

/** No plan is called optimal with an equation or a hard limit out by more than this, in MW, m³/s, hm³ or m. */
const LARGEST_RESIDUAL = 5e-3;
/** A hedge is most often infeasible because one scenario is, so this many are diagnosed alone before the whole tree. */
const MOST_SUSPECTS = 3;
const TOO_LARGE =
  "is too large for the solver's memory: plan fewer months or plants, or fewer subsystems that share a river";

/**
 * Plans for one future of a case, or for several at once.
 * @throws InputError if the program does not fit in memory.
 */
export async function optimise(futures: readonly Future[], run: Run, threads = 1): Promise<Outcome> {
  const workspace = Workspace.acquire();
  const work = () => optimiseIn(workspace, futures, run);
  const outcome = await workspace.withThreads(threads, [ipmModule, modelModule, sparseModule], work).catch((error) => {
    throw error instanceof OutOfMemoryError ? new InputError([{ place: "case", cause: TOO_LARGE }]) : error;
  });
  workspace.release();
  return outcome;
}

/** The outcome of a run that stopped before its program was built. */
export function unstarted(futures: readonly Future[], status: PlanStatus): Outcome {
  return outcomeOf(futures.map(({ grid }) => assemblePlan(grid, status, idleOperation(grid, periodsOf(grid)))));
}

async function optimiseIn(workspace: Workspace, futures: readonly Future[], run: Run): Promise<Outcome> {
  run.enter("assembly");
  const isThesis = run.options.method === "thesis";
  const model = (isThesis ? buildThesisModel : buildTreeModel)(futures, workspace);
  let x = model.program.start;
  run.enter("iterations");
  const solution = await run.follow(minimise(model.program, methodFor(model, isThesis)), (report) => {
    x = report.x;
    return { objective: report.objective * (report.phase === "restoration" ? 1 : model.costUnit) };
  });
  run.enter("plan");
  // Multipliers are prices only at an optimum.
  const unpriced = (status: PlanStatus): Plan[] =>
    futures.map((future) => assemblePlan(future.grid, status, readOperation(model, x, future)));
  if (typeof solution === "string") return outcomeOf(unpriced(solution));

  x = solution.x;
  if (solution.status === "optimal") {
    const plans = futures.map((future) =>
      assemblePlan(future.grid, "optimal", readOperation(model, x, future), readPrices(model, solution, future)),
    );
    const riskWeights = futures.map((future) => {
      const [last] = pathOf(model, future).slice(-1);
      // Futures that never part share their weight.
      return (riskWeightOf(model, solution, last) * future.probability) / last.span.probability;
    });
    if (plans.every((plan) => errorOf(plan) <= LARGEST_RESIDUAL)) return { ...outcomeOf(plans), riskWeights };
  }
  return explainFailure(futures, unpriced("stalled"), run);
}

function methodFor({ futures, builder }: Model, isThesis: boolean): Method {
  if (isThesis) return thesisMethod(Math.sqrt(builder.constants.reduce((sum, b) => sum + b * b, 0)));
  // A tailrace rises ever more slowly with flow, so each spill that load levels share evenly is at a saddle point.
  // A tree has the few saddle points of each of its futures.
  return predictorCorrector({ hasManySaddles: futures.length > 1 || levelMonthsOf(futures[0].grid.case) > 0 });
}

/** Looks for the limits that conflict, first in the futures whose last plans are furthest out. */
async function explainFailure(futures: readonly Future[], plans: readonly Plan[], run: Run): Promise<Outcome> {
  const withStatus = (status: PlanStatus): Plan[] => plans.map((plan) => ({ ...plan, status }));
  const indices = futures.map((_, index) => index).sort((left, right) => errorOf(plans[right]) - errorOf(plans[left]));
  const suspects = futures.length > 1 ? indices.slice(0, MOST_SUSPECTS).map((index) => [index]) : [];
  for (const chosen of [...suspects, indices]) {
    run.enter("diagnosis");
    // An unlikely future must meet its hard limits as much as any other.
    const alike = chosen.map((index) => ({ ...futures[index], probability: 1 / chosen.length }));
    const diagnosis = await run.follow(diagnose(alike), () => ({ phase: "diagnosis" }));
    run.enter("plan");
    if (typeof diagnosis === "string") return outcomeOf(withStatus(diagnosis));
    if (diagnosis === undefined) continue;
    const { operations, conflicts, opposingLimits } = diagnosis;
    const infeasible = withStatus("infeasible");
    for (const [k, index] of chosen.entries())
      infeasible[index] = assemblePlan(alike[k].grid, "infeasible", operations[k]);
    return { ...outcomeOf(infeasible), conflicts, opposingLimits };
  }
  return outcomeOf(plans);
}

const outcomeOf = (plans: readonly Plan[]): Outcome => ({
  status: plans[0].status,
  plans,
  conflicts: [],
  opposingLimits: [],
});

const errorOf = ({ residuals }: Plan): number => Math.max(...Object.values(residuals));
