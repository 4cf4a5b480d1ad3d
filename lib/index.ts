/**
 * Least-cost monthly planning of a hydrothermal grid.
 *
 * @example
 * ```ts
 * import { readCase, solve } from "jusante";
 *
 * const plan = await solve(await readCase("case.json"), { timeLimitSeconds: 60 });
 * if (plan.status === "optimal") console.log(plan.cost);
 * ```
 *
 * @packageDocumentation
 */

export type { Case, HydroPlant, Line, LoadLevel, Risk, Series, Subsystem, ThermalPlant } from "./case/case.js";
export type { GroupLimit } from "./case/group-limit.js";
export { InputError, type InputProblem } from "./case/input-error.js";
export { validateCase } from "./case/validation/validation.js";
export { parseCase, readCase } from "./formats/case-file.js";
export { loadCase } from "./formats/loading/load-case.js";
export type { LoadedCase, LoadOptions, Notes, Source } from "./formats/loading/options.js";
export { withOrigin } from "./formats/loading/origin.js";
export { type SolveOptions, solve } from "./optimise/solve.js";
export type { Origin } from "./plan/origin.js";
export type { LimitMiss, PaidPenalty, Plan, PlanStatus, Progress } from "./plan/plan.js";
export type { BacktestOptions } from "./planning/backtest/backtest.js";
export type { Backtest } from "./planning/backtest/result.js";
export type { HedgeOptions } from "./planning/hedge/options.js";
export type { Hedge } from "./planning/hedge/result.js";
export type { Study } from "./planning/study/result.js";
export { yearScenarios } from "./planning/study/scenarios.js";
export type { Scenario } from "./planning/study/study.js";
export { type ReportOptions, renderReport } from "./report/report.js";
export type { ResumeOptions, ThreadOptions } from "./threads/pool.js";
export { type BacktestRunOptions, hedge, runBacktest, runStudy, type StudyOptions } from "./threads/runners.js";
