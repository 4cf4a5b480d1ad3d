import type { Case } from "../case/case.js";
import type { SolveOptions } from "../optimise/solve.js";
import { type BacktestOptions, backtestYear, checkBacktest, summariseBacktest } from "./backtest/backtest.js";
import type { Backtest, BacktestMember } from "./backtest/result.js";
import type { Study, StudyMember } from "./study/result.js";
import { checkScenarios } from "./study/scenarios.js";
import { labelOf, type Scenario, solveScenario } from "./study/study.js";
import { summariseStudy } from "./study/summary.js";

/** What an ensemble, a study or a backtest, is asked to do with a case. It is plain JSON, and so is any slice of it. */
export type Order =
  | {
      readonly kind: "study";
      readonly scenarios: readonly Scenario[];
      readonly options: Omit<SolveOptions, "signal" | "onProgress">;
    }
  | {
      readonly kind: "backtest";
      readonly years: readonly number[];
      readonly options: Omit<BacktestOptions, "signal">;
    };

export type Member = StudyMember | BacktestMember;
export type Ensemble = Study | Backtest;

export function sizeOf(order: Order): number {
  return (order.kind === "study" ? order.scenarios : order.years).length;
}

/**
 * @param memoryBytes That of the machine that will solve it; this one's by default.
 * @throws {InputError} if the order does not fit the case, which must be valid.
 */
export function checkOrder(input: Case, order: Order, memoryBytes?: number): void {
  if (order.kind === "study") checkScenarios(input, order.scenarios);
  else checkBacktest(input, order.years, order.options, memoryBytes);
}

export function splitOrder(order: Order, membersEach: number): Order[] {
  return Array.from({ length: Math.ceil(sizeOf(order) / membersEach) }, (_, index) => {
    const range = [index * membersEach, (index + 1) * membersEach];
    return order.kind === "study"
      ? { ...order, scenarios: order.scenarios.slice(...range) }
      : { ...order, years: order.years.slice(...range) };
  });
}

/** The year or the scenario's name of each member that an order asks for. */
export function namesOf(order: Order): (number | string)[] {
  return order.kind === "study" ? order.scenarios.map(({ name }) => name) : [...order.years];
}

export function nameOf(member: Member): number | string {
  return "year" in member ? member.year : member.scenario;
}

/** The policies of a backtest that has any. */
export function policiesOf(order: Order): BacktestOptions["policies"] {
  return order.kind === "backtest" ? order.options.policies : undefined;
}

/** Is told how many of a year's months have been planned, counting each policy's. */
export type YearListener = (year: number, done: number, total: number) => void;

export async function solveMembers(
  input: Case,
  order: Order,
  signal?: AbortSignal,
  onMonth?: YearListener,
): Promise<Member[]> {
  const members: Member[] = [];
  const options = { ...order.options, signal };
  if (order.kind === "study") {
    for (const scenario of order.scenarios) members.push(await solveScenario(input, scenario, options));
  } else {
    for (const year of order.years)
      members.push(await backtestYear(input, year, options, (done, total) => onMonth?.(year, done, total)));
  }
  return members;
}

/** The members of an order that could not be run at all. */
export function failedMembers(order: Order, reason: string): Member[] {
  return order.kind === "study"
    ? order.scenarios.map((scenario) => ({ ...labelOf(scenario), status: "failed", reason }))
    : order.years.map((year) => ({ year, status: "failed", reason }));
}

/** Whether the member is left out of the statistics. */
export function hasFailed({ status }: Member): boolean {
  return status !== "optimal" && status !== "completed";
}

export function summariseMembers(input: Case, order: Order, members: Member[]): Ensemble {
  return order.kind === "study"
    ? summariseStudy(input, members as StudyMember[])
    : summariseBacktest(input, members as BacktestMember[], order.options);
}
