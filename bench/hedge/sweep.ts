import { solveTree } from "../../lib/optimise/tree.js";
import { USUAL_RISK } from "../../lib/planning/backtest/options.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { drawScenarios } from "../../lib/planning/inflows/scenarios.js";
import { STARTS, soundDecks, startingAt, startName } from "../sweep/cases.js";
import { SweepLog } from "../sweep/log.js";

/** For the seeds after the first, which has the default count. */
const FEW_SCENARIOS = 10;

export interface HedgeSweepOptions {
  readonly checker?: string;
  readonly seeds: number;
}

/**
 * Hedges every deck in a folder from each start, with and without CVaR, on each seed. The value of the final water is
 * that of the deck's default hedge, worked out once, since it is the tree's convergence that is on trial.
 */
export async function measureHedgeSweep(folder: string, { checker, seeds }: HedgeSweepOptions): Promise<string[]> {
  const log = new SweepLog(checker);
  for await (const { deck, whole } of soundDecks(folder)) {
    const usual = await hedgeValid(whole);
    await log.add({ name: deck, group: "The default hedge" }, usual.case, usual);
    for (let seed = 1; seed <= seeds; seed++) {
      const count = seed === 1 ? usual.scenarios.length : FEW_SCENARIOS;
      const { scenarios } = drawScenarios(whole, { months: usual.horizon.months, count, seed });
      for (const start of STARTS) {
        for (const risk of [undefined, usual.case.risk ?? USUAL_RISK]) {
          const input = { ...startingAt(usual.case, start), risk };
          const group = `From ${startName(start)}, ${risk ? "with" : "without"} CVaR`;
          const hedge = { kind: "hedge", ...(await solveTree(input, scenarios)) };
          await log.add({ name: `${deck}, seed ${seed}: ${group}`, group }, input, hedge);
        }
      }
    }
    console.error(`Hedged ${deck}`);
  }
  return log.conclude("Start and risk");
}
