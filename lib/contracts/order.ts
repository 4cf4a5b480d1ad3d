import { InputError } from "../case/input-error.js";
import type { Order } from "../planning/ensemble.js";
import type { Scenario } from "../planning/study/study.js";
import { forecasters } from "./enums.js";
import { Forecaster, type Scenario as ScenarioMessage } from "./generated/jusante/v1/ensemble.js";
import type { SubmitRunRequest } from "./generated/jusante/v1/ingestion.js";
import { optionsFromMessage, optionsToMessage } from "./options.js";

type OrderMessage = Pick<SubmitRunRequest, "options" | "study" | "backtest">;

export function orderToMessage(order: Order): OrderMessage {
  const options = optionsToMessage(order.options);
  if (order.kind === "study") return { options, study: { scenarios: order.scenarios.map(scenarioToMessage) } };
  const { forecaster = "mean", lookAheadMonths } = order.options;
  const backtest = { inflowYears: [...order.years], forecaster: forecasters.toCode(forecaster), lookAheadMonths };
  return { options, backtest };
}

/**
 * Undefined for a request of a single plan.
 * @throws {InputError} for what is wrong whatever the case.
 */
export function orderFromMessage({ study, backtest, ...request }: OrderMessage): Order | undefined {
  // An order is kept as JSON, which has no infinity.
  const { timeLimitSeconds, ...others } = optionsFromMessage(request.options);
  const options = Number.isFinite(timeLimitSeconds) ? { ...others, timeLimitSeconds } : others;
  if (study && backtest) refuse("backtest", "cannot be given together with a study");
  if (study) return { kind: "study", scenarios: study.scenarios.map(scenarioFromMessage), options };
  if (!backtest) return undefined;
  const forecaster =
    forecasters.find(backtest.forecaster || Forecaster.MEAN) ??
    refuse("forecaster", `${backtest.forecaster} is not a known forecaster`);
  const { inflowYears: years, lookAheadMonths } = backtest;
  return { kind: "backtest", years, options: { ...options, forecaster, lookAheadMonths } };
}

export function scenarioToMessage(scenario: Scenario): ScenarioMessage {
  return { ...scenario, inflows: "inflows" in scenario ? scenario.inflows.map((values) => ({ values })) : [] };
}

export function scenarioFromMessage(message: ScenarioMessage, index: number): Scenario {
  const { name, inflowYear, inflows, probability } = message;
  const named = probability === undefined ? { name } : { name, probability };
  if (inflowYear === undefined) return { ...named, inflows: inflows.map(({ values }) => values) };
  return inflows.length > 0
    ? refuse(`scenarios[${index}]`, "has both an inflow year and inflows")
    : { ...named, inflowYear };
}

function refuse(place: string, cause: string): never {
  throw new InputError([{ place, cause }]);
}
