import type { CompletedYear, PolicyComparison, PolicyYear } from "../../planning/backtest/result.js";
import { COST_HEADINGS, COST_PARTS } from "./plan-tables.js";
import { type Columns, listTable, type Table } from "./table.js";

type Outcome = Pick<PolicyYear, "cost" | "costBreakdown" | "finalStoredEnergy">;

/** In the column of policies. It has costs, but no months. */
const LOWER_BOUND = "lower-bound";

const outcomeColumns: Columns<Outcome> = {
  "cost (R$)": ({ cost }) => cost,
  ...Object.fromEntries(
    COST_PARTS.map((part) => [COST_HEADINGS[part], ({ costBreakdown }: Outcome) => costBreakdown[part] ?? 0]),
  ),
  "final stored energy (MW-month)": ({ finalStoredEnergy }) => finalStoredEnergy,
};

/** The policies' rows and then the bound's, in which the fields that only a policy has are empty. */
function withBound<Bound extends Outcome, Policy extends Bound & { policy: string }>(
  policies: readonly Policy[],
  bound: Bound | undefined,
): (Bound & { policy: string; own?: Policy })[] {
  return [...policies.map((own) => ({ ...own, own })), ...(bound ? [{ ...bound, policy: LOWER_BOUND }] : [])];
}

/** For the summary. */
export function policySettings({ reference, scenarioCount, scenarioModel, seed, risk }: PolicyComparison) {
  return {
    "reference policy": reference,
    scenarios: scenarioCount,
    "scenario model": scenarioModel,
    seed,
    "risk alpha (0 to 1)": risk?.alpha,
    "risk lambda (0 to 1)": risk?.lambda,
  };
}

/** Means over the completed years. */
export function policiesTable({ policies, lowerBound }: PolicyComparison): Table {
  return listTable("policies", withBound(policies, lowerBound), {
    policy: ({ policy }) => policy,
    ...outcomeColumns,
    "worst year": ({ worstYear }) => worstYear.year,
    "worst year's cost (R$)": ({ worstYear }) => worstYear.cost,
    "deficit risk (0 to 1)": ({ own }) => own?.deficitRisk,
    "difference (R$)": ({ own }) => own?.difference?.mean,
    "interval low (R$)": ({ own }) => own?.difference?.interval?.low,
    "interval high (R$)": ({ own }) => own?.difference?.interval?.high,
    "cheaper years": ({ own }) => own?.difference?.cheaperYears,
    "gap closed (share)": ({ own }) => own?.gapClosed,
  });
}

export function policyYearsTable(completed: readonly CompletedYear[]): Table {
  const rows = completed.flatMap((member) =>
    withBound(member.policies ?? [], member.lowerBound).map((row) => ({ ...row, member })),
  );
  return listTable("policy_years", rows, {
    year: ({ member }) => member.year,
    policy: ({ policy }) => policy,
    ...outcomeColumns,
    "difference (R$)": ({ cost, member }) => cost - member.cost,
    "hard limits missed (months)": ({ own }) => own?.hardLimitsMissed.length,
    "fallbacks (months)": ({ own }) => own?.fallbackMonths.length,
  });
}
