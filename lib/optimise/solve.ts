import { setImmediate } from "node:timers/promises";
import { type Case, levelMonthsOf } from "../case/case.js";
import { InputError, type InputProblem } from "../case/input-error.js";
import { validateCase } from "../case/validation/validation.js";
import { predictorCorrector } from "../ipm/methods/predictor-corrector.js";
import { thesisMethod } from "../ipm/methods/thesis.js";
import { type IterationReport, minimise } from "../ipm/minimise.js";
import { buildModel, buildThesisModel, type Model } from "../model/model.js";
import { readOperation } from "../model/operation.js";
import { readPrices } from "../model/prices.js";
import { assemblePlan } from "../plan/assembly.js";
import type { Plan, PlanStatus, Progress } from "../plan/plan.js";
import { OutOfMemoryError, Workspace } from "../wasm/workspace.js";
import { diagnose } from "./diagnosis.js";

export interface SolveOptions {
  /** `thesis` follows the 2009 thesis's own rules, for comparison. The default is faster and surer. */
  readonly method?: "default" | "thesis";
  /** Checked after each iteration. None by default. */
  readonly timeLimitSeconds?: number;
  /** 1,000 by default. */
  readonly iterationLimit?: number;
  /** Called after each iteration. */
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting ends the solve after the current iteration, with the status `cancelled`. */
  readonly signal?: AbortSignal;
}

/** No plan is called optimal with an equation or a hard limit out by more than this, in MW, m³/s, hm³ or m. */
const LARGEST_RESIDUAL = 5e-3;
const TOO_LARGE =
  "is too large for the solver's memory: plan fewer months or plants, or fewer subsystems that share a river";
/** How long a solve may keep the event loop from timers and signals. */
const TURN_MILLISECONDS = 25;

/**
 * Plans a case at least cost. Whatever stops the solver is the plan's `status`, so check it.
 * @throws InputError if the case or the options are not valid, or the case is too large to solve.
 */
export async function solve(input: Case, options: SolveOptions = {}): Promise<Plan> {
  const problems = optionProblems(options);
  if (problems.length > 0) throw new InputError(problems);
  return solveValid(validateCase(input), options);
}

type PhaseListener = (phase: "assembly" | "iterations" | "diagnosis" | "plan") => void;

/** `solve`, for a case and options that are known to be valid. `onPhase` is told as each phase begins. */
export async function solveValid(
  input: Case,
  options: SolveOptions = {},
  onPhase: PhaseListener = () => {},
): Promise<Plan> {
  const run = new Run(options, onPhase);
  const workspace = Workspace.acquire();
  const plan = await optimise(input, options, run, workspace).catch((error) => {
    throw error instanceof OutOfMemoryError ? new InputError([{ place: "case", cause: TOO_LARGE }]) : error;
  });
  workspace.release();
  return run.sign(plan);
}

async function optimise(input: Case, options: SolveOptions, run: Run, workspace: Workspace): Promise<Plan> {
  run.enter("assembly");
  const isThesis = options.method === "thesis";
  const model = isThesis ? buildThesisModel(input, workspace) : buildModel(input, workspace);
  // A tailrace rises ever more slowly with flow, so each spill that load levels share evenly is at a saddle point.
  const hasManySaddles = levelMonthsOf(input) > 0;
  const method = isThesis
    ? thesisMethod(Math.sqrt(model.builder.constants.reduce((sum, b) => sum + b * b, 0)))
    : predictorCorrector({ hasManySaddles });
  let x = model.program.start;
  run.enter("iterations");
  const solution = await run.follow(minimise(model.program, method), (report) => {
    x = report.x;
    return { objective: report.objective * (report.phase === "restoration" ? 1 : model.costUnit) };
  });
  run.enter("plan");
  if (typeof solution === "string") return unpriced(model, x, solution);

  if (solution.status === "optimal") {
    const operation = readOperation(model, solution.x);
    const plan = assemblePlan(model.grid, "optimal", operation, readPrices(model, solution));
    if (Object.values(plan.residuals).every((residual) => residual <= LARGEST_RESIDUAL)) return plan;
  }
  run.enter("diagnosis");
  const diagnosis = await run.follow(diagnose(model.grid), () => ({ phase: "diagnosis" }));
  run.enter("plan");
  if (typeof diagnosis !== "object") return unpriced(model, solution.x, diagnosis ?? "stalled");
  const { operation, conflicts, opposingLimits } = diagnosis;
  return {
    ...assemblePlan(model.grid, "infeasible", operation),
    conflicts,
    opposingLimits,
  };
}

/** Multipliers are prices only at an optimum. */
function unpriced(model: Model, x: Float64Array, status: PlanStatus): Plan {
  return assemblePlan(model.grid, status, readOperation(model, x));
}

export function optionProblems(options: SolveOptions): InputProblem[] {
  const { method = "default", timeLimitSeconds = Infinity, iterationLimit = 1 } = options;
  return [
    method !== "default" && method !== "thesis" && { place: "method", cause: 'must be "default" or "thesis"' },
    !(timeLimitSeconds > 0) && { place: "timeLimitSeconds", cause: "must be above 0" },
    !(Number.isInteger(iterationLimit) && iterationLimit > 0) && {
      place: "iterationLimit",
      cause: "must be a whole number above 0",
    },
  ].filter((problem) => problem !== false);
}

/** The clock, the limits and the log that all the phases of one solve share. */
class Run {
  private readonly started = performance.now();
  private turnStarted = this.started;
  private readonly convergence: Progress[] = [];

  constructor(
    private readonly options: SolveOptions,
    readonly enter: PhaseListener,
  ) {}

  /** Runs the steps to their end and returns their result, or else the reason to stop early. */
  async follow<Result>(
    steps: Generator<IterationReport, Result>,
    amend: (report: IterationReport) => Partial<Progress>,
  ): Promise<Result | PlanStatus> {
    const { signal, timeLimitSeconds = Infinity, iterationLimit = 1000, onProgress } = this.options;
    while (!signal?.aborted) {
      const step = steps.next();
      if (step.done) return step.value;
      // A phase may begin when the one before has used the last iteration.
      if (this.convergence.length >= iterationLimit) return "iterationLimit";
      const { x: _, isLast, ...figures } = step.value;
      const progress = { iteration: this.convergence.length + 1, ...figures, ...amend(step.value) };
      this.convergence.push(progress);
      onProgress?.(progress);
      if (isLast) continue;
      if (this.convergence.length >= iterationLimit) return "iterationLimit";
      if (this.seconds >= timeLimitSeconds) return "timeLimit";
      if (performance.now() - this.turnStarted >= TURN_MILLISECONDS) {
        await setImmediate();
        this.turnStarted = performance.now();
      }
    }
    return "cancelled";
  }

  sign(plan: Plan): Plan {
    return { ...plan, iterations: this.convergence.length, solveSeconds: this.seconds, convergence: this.convergence };
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
