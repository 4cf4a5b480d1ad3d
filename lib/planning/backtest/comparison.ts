// Policies beside each other, paired by year.
import { mean } from "../../case/sums.js";
import { LEAST_DEFICIT } from "../study/summary.js";
import type { BacktestSettings } from "./options.js";
import type { CompletedYear, ForecasterName, PolicyComparison, PolicyName, PolicyYear } from "./result.js";

type Figures = Pick<PolicyYear, "cost" | "costBreakdown" | "finalStoredEnergy"> & { readonly year: number };

export const NEAREST_FORECASTERS: Record<PolicyName, ForecasterName> = {
  mean: "mean",
  conditioned: "autoregressive",
  hedge: "autoregressive",
  "hedge-cvar": "autoregressive",
  perfect: "perfect",
  grfr: "mean",
  "grfr-hcbi": "mean",
};

/** The share of a cost within which the solver cannot tell two apart. */
const ROUNDING = 1e-5;

export const referenceOf = (policies: readonly PolicyName[]): PolicyName =>
  policies.includes("conditioned") ? "conditioned" : policies[0];

export function comparePolicies(
  members: readonly CompletedYear[],
  names: readonly PolicyName[],
  { draw, risk }: BacktestSettings,
): PolicyComparison {
  const reference = referenceOf(names);
  const settings = { reference, ...draw, ...(names.includes("hedge-cvar") && { risk }) };
  if (members.length === 0) return { ...settings, policies: [] };

  const yearsOf = (name: PolicyName) =>
    members.flatMap(({ year, policies = [] }) =>
      policies.filter(({ policy }) => policy === name).map((operated) => ({ ...operated, year })),
    );
  const lowerBound = meanFigures(
    members.flatMap(({ year, lowerBound }) => (lowerBound ? { ...lowerBound, year } : [])),
  );
  const references = yearsOf(reference).map(({ cost }) => cost);
  const gap = mean(references) - lowerBound.cost;
  const policies = names.map((policy) => {
    const years = yearsOf(policy);
    const shortYears = years.filter(({ subsystems }) =>
      subsystems.some(({ deficit }) => Math.max(...deficit) >= LEAST_DEFICIT),
    );
    const figures = { policy, ...meanFigures(years), deficitRisk: shortYears.length / years.length };
    if (policy === reference) return figures;
    const differences = years.map(({ cost }, index) => cost - references[index]);
    const cheaperYears = differences.filter((each, index) => each < -ROUNDING * Math.abs(references[index])).length;
    return {
      ...figures,
      difference: {
        mean: mean(differences),
        ...(years.length > 1 && { interval: intervalOfMean(differences) }),
        cheaperYears,
      },
      ...(gap > ROUNDING * Math.abs(lowerBound.cost) && { gapClosed: -mean(differences) / gap }),
    };
  });
  return { ...settings, policies, lowerBound };
}

function meanFigures(years: readonly Figures[]): NonNullable<PolicyComparison["lowerBound"]> {
  const costBreakdown = { ...years[0].costBreakdown };
  for (const part of Object.keys(costBreakdown) as (keyof typeof costBreakdown)[])
    costBreakdown[part] = mean(years.map((each) => each.costBreakdown[part] ?? 0));
  const { year, cost } = years.reduce((worst, each) => (each.cost > worst.cost ? each : worst));
  return {
    cost: mean(years.map((each) => each.cost)),
    costBreakdown,
    finalStoredEnergy: mean(years.map((each) => each.finalStoredEnergy)),
    worstYear: { year, cost },
  };
}

/** At 95 %, for two values or more. */
export function intervalOfMean(values: readonly number[]): { low: number; high: number } {
  const centre = mean(values);
  const freedom = values.length - 1;
  const variance = values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / freedom;
  const margin = studentQuantile(freedom) * Math.sqrt(variance / values.length);
  return { low: centre - margin, high: centre + margin };
}

/** The 97.5 % point of Student's t, to three decimals: from a table, and then by Fisher's expansion about the normal's. */
function studentQuantile(freedom: number): number {
  const table = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447];
  return table[freedom - 1] ?? 1.95996 + 2.37227 / freedom + 2.8225 / freedom ** 2 + 2.5558 / freedom ** 3;
}
