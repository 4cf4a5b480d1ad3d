import { valueAt } from "../../lib/case/series.js";
import { planStatuses } from "../../lib/contracts/enums.js";
import type { HedgeSummary } from "../../lib/contracts/generated/jusante/v1/hedge.js";
import type { Plan } from "../../lib/plan/plan.js";
import { expectedPlanOf } from "../../lib/planning/expected-plan.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";

/** What an attempt hands in. */
export interface Outcome {
  /** For a hedge: its means, with its own cost. */
  readonly plan: Plan;
  /** As bytes, since no service on its way needs to parse its tens of megabytes. */
  readonly hedge?: { readonly summary: HedgeSummary; readonly json: Uint8Array };
}

/** A run travels whole in events and in pages of listings. */
const MOST_BYTES_OF_PRICES = 4000;

export function outcomeOfHedge(hedge: Hedge): Outcome {
  const { cost, iterations, solveSeconds, totalSeconds, expectedCost, scenarios, horizon, sharedMonths } = hedge;
  const all = firstPricesOf(hedge);
  let bytes = 0;
  const prices = all.filter((price) => {
    bytes += Buffer.byteLength(JSON.stringify(price));
    return bytes <= MOST_BYTES_OF_PRICES;
  });
  const omittedPrices = all.length - prices.length;
  return {
    plan: { ...expectedPlanOf(hedge), cost, case: undefined },
    hedge: {
      summary: {
        ...{ status: planStatuses.toCode(hedge.status), cost, iterations, solveSeconds, totalSeconds },
        ...{ expectedCost, scenarios: scenarios.length, horizon, sharedMonths, prices, omittedPrices },
      },
      json: new TextEncoder().encode(JSON.stringify(hedge)),
    },
  };
}

function firstPricesOf({ status, sharedMonths, scenarios, case: input }: Hedge): HedgeSummary["prices"] {
  if (status !== "optimal" || sharedMonths === 0) return [];
  return scenarios[0].plan.subsystems
    .filter((_, index) => valueAt(input.subsystems[index].demand, 0) !== 0)
    .map(({ id, marginalCost, byLevel }) => ({
      id,
      marginalCost: marginalCost[0],
      levels: byLevel
        ? (input.loadLevels ?? []).map(({ id }) => ({ id, marginalCost: byLevel[id].marginalCost[0] }))
        : [],
    }));
}
