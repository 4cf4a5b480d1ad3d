import { writeFile } from "node:fs/promises";
import type { Backtest, BacktestOptions } from "../lib/index.js";
import { library } from "./replanning.js";
import { printHead, printRow } from "./table.js";

export interface PolicyOptions extends Pick<BacktestOptions, "policies" | "scenarioCount" | "scenarioModel"> {
  readonly years?: number[];
  readonly lookAhead?: number;
  readonly threads?: number;
  readonly out?: string;
}

const MONTHS = 36;
const YEAR_COUNT = 12;
/** Of the gap between the conditioned mean and the lower bound. */
const LEAST_SHARE_CLOSED = 0.25;

/** The policies side by side, by default from start years that are spread evenly through the record. */
export async function measurePolicies(deck: string, options: PolicyOptions): Promise<string[]> {
  const { loadCase, runBacktest, yearScenarios } = await library();
  const { case: input } = await loadCase(deck, { months: MONTHS });
  const all = yearScenarios(input, "all").map(({ name }) => Number(name));
  const spread = Array.from(
    { length: YEAR_COUNT },
    (_, index) => all[Math.round((index * (all.length - 1)) / (YEAR_COUNT - 1))],
  );
  const { years = spread, lookAhead: lookAheadMonths, out, ...settings } = options;
  const onMember = (done: number, total: number) => console.error(`${done} of ${total} years`);
  const backtest = await runBacktest(input, years, { ...settings, lookAheadMonths, onMember });
  if (out) await writeFile(out, JSON.stringify(backtest));
  printPolicies(backtest);
  return missesOf(backtest);
}

const billions = (cost: number) => (cost / 1e9).toFixed(1);

function printPolicies({ comparison, members }: Backtest): void {
  if (!comparison?.lowerBound) return;
  const { policies, lowerBound } = comparison;
  const costs = ({ cost, costBreakdown: { thermal, deficit, futureCost = 0 }, worstYear }: typeof lowerBound) =>
    [thermal, deficit, cost - thermal - deficit - futureCost, futureCost, cost, worstYear.cost].map(billions);
  const parts = ["Fuel", "Deficit", "Penalties", "Final water", "Total", "Worst year"];
  printHead(["R$ billion", ...parts, "Deficit risk", "Difference (95 %)", "Gap closed"]);
  const percent = (share?: number) => (share === undefined ? "" : `${(100 * share).toFixed(0)} %`);
  for (const each of policies) {
    const { mean = 0, interval } = each.difference ?? {};
    const difference = interval ? `${billions(mean)} (${billions(interval.low)} to ${billions(interval.high)})` : "";
    printRow([each.policy, ...costs(each), percent(each.deficitRisk), difference, percent(each.gapClosed)]);
  }
  printRow(["Lower bound", ...costs(lowerBound), "", "", ""]);

  console.log();
  printHead(["From", ...policies.map(({ policy }) => policy), "Lower bound", "Fallbacks"]);
  for (const member of members) {
    if (member.status !== "completed" || !member.policies || !member.lowerBound) continue;
    const totals = [...member.policies, member.lowerBound].map(({ cost }) => billions(cost));
    printRow([member.year, ...totals, member.policies.flatMap(({ fallbackMonths }) => fallbackMonths).length]);
  }
}

function missesOf({ comparison, members }: Backtest): string[] {
  const misses = members.flatMap((member) => ("reason" in member ? `${member.year}: ${member.reason}` : []));
  const [conditioned, hedge] = ["conditioned", "hedge"].map((name) =>
    comparison?.policies.find(({ policy }) => policy === name),
  );
  if (!conditioned || !hedge) return misses;
  if (!((hedge.gapClosed ?? 0) >= LEAST_SHARE_CLOSED)) misses.push("the hedge closes less than a quarter of the gap");
  if (hedge.worstYear.cost >= conditioned.worstYear.cost) misses.push("the hedge's worst year is no cheaper");
  return misses;
}
