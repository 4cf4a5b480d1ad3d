import { availableParallelism } from "node:os";
import { isDeepStrictEqual } from "node:util";
import { printHead, printRow } from "./table.js";

// Threads run compiled code, so the library that starts them is the compiled one.
const compiled = new URL("../dist/lib/index.js", import.meta.url);
export const library = (): Promise<typeof import("../lib/index.js")> => import(compiled.href);

const BACKTEST_YEAR = 2011;

/** Every year on record over 12 months, on one thread and on one a core. */
export async function measureStudy(deck: string): Promise<string[]> {
  const { loadCase, runStudy, yearScenarios } = await library();
  const { case: input } = await loadCase(deck, { months: 12 });
  const scenarios = yearScenarios(input, "all");
  const misses: string[] = [];
  const runs = [];
  printHead(["Threads", "Scenarios", "Optimal", "Seconds", "Plans a second", "÷ one thread"]);
  for (const threads of new Set([1, availableParallelism()])) {
    const run = await timed(() => runStudy(input, scenarios, { threads }));
    runs.push(run);
    const { result, seconds } = run;
    const optimal = result.statistics?.members ?? 0;
    const rates = [(scenarios.length / seconds).toFixed(1), (runs[0].seconds / seconds).toFixed(2)];
    printRow([threads, scenarios.length, optimal, seconds.toFixed(1), ...rates]);
    if (optimal < scenarios.length) misses.push(`${scenarios.length - optimal} scenarios have no optimal plan`);
    if (!isDeepStrictEqual(result, runs[0].result)) misses.push(`${threads} threads give another study than one`);
  }
  return misses;
}

/** One inflow year through the deck's horizon, up to 60 months, with each forecaster. */
export async function measureBacktest(deck: string): Promise<string[]> {
  const { loadCase, runBacktest } = await library();
  const { horizon } = (await loadCase(deck)).case;
  const months = Math.min(60, horizon.months);
  const { case: input } = await loadCase(deck, { months });
  const misses: string[] = [];
  printHead(["Forecaster", "Months", "Seconds", "Cost, R$ billion"]);
  for (const forecaster of ["mean", "autoregressive", "perfect"] as const) {
    const { result, seconds } = await timed(() => runBacktest(input, [BACKTEST_YEAR], { forecaster }));
    const [member] = result.members;
    if (member.status === "completed")
      printRow([forecaster, months, seconds.toFixed(1), (member.cost / 1e9).toFixed(1)]);
    else misses.push(`with the ${forecaster} forecaster, ${BACKTEST_YEAR} ended as ${member.status}`);
  }
  return misses;
}

async function timed<Result>(work: () => Promise<Result>): Promise<{ result: Result; seconds: number }> {
  const started = performance.now();
  return { result: await work(), seconds: (performance.now() - started) / 1000 };
}
