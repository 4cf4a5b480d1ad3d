import { availableParallelism } from "node:os";
import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { validateCase } from "../case/validation/validation.js";
import { optionProblems, type SolveOptions } from "../optimise/solve.js";
import type { BacktestOptions } from "../planning/backtest/backtest.js";
import type { Backtest } from "../planning/backtest/result.js";
import { checkOrder, type Ensemble, type Order, summariseMembers } from "../planning/ensemble.js";
import type { HedgeOptions } from "../planning/hedge/options.js";
import type { Hedge } from "../planning/hedge/result.js";
import type { Study } from "../planning/study/result.js";
import type { Scenario } from "../planning/study/study.js";
import { hedgeInThreads } from "./hedge.js";
import { checkThreads, inThreads, type OrderOptions, type ResumeOptions, type ThreadOptions } from "./pool.js";

/** The limits hold for each solve. */
export type StudyOptions = Pick<SolveOptions, "method" | "timeLimitSeconds" | "iterationLimit"> &
  ThreadOptions &
  ResumeOptions<Study["members"][number]>;

export interface BacktestRunOptions extends BacktestOptions, ThreadOptions, ResumeOptions<Backtest["members"][number]> {
  /** With `policies`: called as each month of a year is planned. `done` and `total` count every policy's months. */
  readonly onMonth?: (year: number, done: number, total: number) => void;
}

/**
 * Plans a case once for each scenario, in worker threads. Each plan knows its own future.
 * A member that is not optimal is listed with its reason and left out of the statistics, so check `members`.
 * @throws InputError if the case, the scenarios or the options are not valid.
 */
export async function runStudy(input: Case, scenarios: readonly Scenario[], given: StudyOptions = {}): Promise<Study> {
  const { method, timeLimitSeconds, iterationLimit } = given;
  const options = { method, timeLimitSeconds, iterationLimit };
  const problems = optionProblems(options);
  if (problems.length > 0) throw new InputError(problems);
  return (await runOrder(validateCase(input), { kind: "study", scenarios, options }, given as OrderOptions)) as Study;
}

/**
 * Replans a case month by month through the inflows of each year, in worker threads.
 * A year that is not completed is listed with its reason and left out of the summary, so check `members`.
 * @throws InputError if the case, the years or the options are not valid.
 */
export async function runBacktest(
  input: Case,
  years: readonly number[],
  given: BacktestRunOptions = {},
): Promise<Backtest> {
  const { threads, onMember, onMonth, onFinished, finished, signal, ...options } = given;
  const order = { kind: "backtest", years, options } as const;
  return (await runOrder(validateCase(input), order, given as OrderOptions)) as Backtest;
}

/**
 * Finds one decision for the first month that holds against many scenarios of inflows at once.
 * Whatever stops it, the signal and the time limit included, is the hedge's `status`, so check it.
 * @throws InputError if the case or the options are not valid, or the hedge does not fit in memory.
 */
export async function hedge(
  input: Case,
  { threads = availableParallelism(), ...options }: HedgeOptions & Pick<ThreadOptions, "threads"> = {},
): Promise<Hedge> {
  checkThreads(threads);
  return hedgeInThreads(validateCase(input), { ...options, threads: Math.min(threads, availableParallelism()) });
}

/** Runs a study or a backtest of a case that is known to be valid. */
export async function runOrder(input: Case, order: Order, options: OrderOptions): Promise<Ensemble> {
  checkOrder(input, order);
  return summariseMembers(input, order, await inThreads(input, order, options));
}
