import { setImmediate } from "node:timers/promises";
import type { IterationReport } from "../ipm/minimise.js";
import type { Plan, PlanStatus, Progress } from "../plan/plan.js";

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

export type PhaseListener = (phase: "assembly" | "iterations" | "diagnosis" | "plan") => void;

/** How long a solve may keep the event loop from timers and signals. */
const TURN_MILLISECONDS = 25;

/** The clock, the limits and the log that all the phases of one solve share. */
export class Run {
  private readonly started = performance.now();
  private turnStarted = this.started;
  private readonly convergence: Progress[] = [];

  constructor(
    readonly options: SolveOptions,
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

  /** Why no work should begin, if the run is already cancelled or out of time. */
  get stopped(): PlanStatus | undefined {
    const { signal, timeLimitSeconds = Infinity } = this.options;
    if (signal?.aborted) return "cancelled";
    return this.seconds >= timeLimitSeconds ? "timeLimit" : undefined;
  }

  get effort(): Pick<Plan, "iterations" | "solveSeconds" | "convergence"> {
    return { iterations: this.convergence.length, solveSeconds: this.seconds, convergence: this.convergence };
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }
}
