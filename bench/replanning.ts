import { printHead, printRow } from "./table.js";

// Threads run compiled code, so the library that starts them is the compiled one.
const compiled = new URL("../dist/lib/index.js", import.meta.url);
export const library = (): Promise<typeof import("../lib/index.js")> => import(compiled.href);

const BACKTEST_YEAR = 2011;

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
