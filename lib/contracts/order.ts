import type { Risk } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import type { BacktestOptions } from "../planning/backtest/backtest.js";
import { POLICIES } from "../planning/backtest/result.js";
import type { Order } from "../planning/ensemble.js";
import { SCENARIO_MODELS } from "../planning/inflows/model.js";
import type { Scenario } from "../planning/study/study.js";
import { forecasters } from "./enums.js";
import { BacktestRequest, Forecaster, type Scenario as ScenarioMessage } from "./generated/jusante/v1/ensemble.js";
import type { SubmitRunRequest } from "./generated/jusante/v1/ingestion.js";
import { LARGEST_UINT32, optionsFromMessage, optionsToMessage } from "./options.js";

type OrderMessage = Pick<SubmitRunRequest, "options" | "study" | "backtest">;

export function orderToMessage(order: Order): OrderMessage {
  const options = optionsToMessage(order.options);
  if (order.kind === "study") return { options, study: { scenarios: order.scenarios.map(scenarioToMessage) } };
  const { policies, forecaster = policies ? undefined : "mean", ...others } = order.options;
  // An empty list would arrive as none, and run a forecaster.
  if (policies?.length === 0) refuse("policies", "must hold at least one");
  const { lookAheadMonths, scenarioModel, scenarioCount, seed, risk } = others;
  const backtest = BacktestRequest.create({
    inflowYears: [...order.years],
    forecaster: forecaster && forecasters.toCode(forecaster),
    policies: policies && [...policies],
    scenarioCount: scenarioCount && Math.min(scenarioCount, LARGEST_UINT32),
    ...{ lookAheadMonths, scenarioModel, seed, risk },
  });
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
  return { kind: "backtest", years: backtest.inflowYears, options: { ...options, ...backtestOptionsOf(backtest) } };
}

function backtestOptionsOf(request: BacktestRequest): BacktestOptions {
  const { forecaster: code, lookAheadMonths, policies, scenarioModel, scenarioCount, seed, risk } = request;
  const forecaster =
    forecasters.find(code || Forecaster.MEAN) ?? refuse("forecaster", `${code} is not a known forecaster`);
  const shares = riskFromMessage(risk);
  // JSON would keep any other as null, which compares as 0.
  if (shares && !Number.isFinite(shares.alpha + shares.lambda))
    refuse("risk", "needs a number for alpha and for lambda");
  const hasPolicies = policies.length > 0;
  return {
    forecaster: hasPolicies && !code ? undefined : forecaster,
    lookAheadMonths,
    policies: hasPolicies ? policies.map((name, index) => oneOf(POLICIES, name, `policies[${index}]`)) : undefined,
    scenarioModel: scenarioModel === undefined ? undefined : oneOf(SCENARIO_MODELS, scenarioModel, "scenarioModel"),
    scenarioCount,
    seed,
    risk: shares,
  };
}

/** A share that is missing is left for the check of the settings to refuse. */
export function riskFromMessage(risk: BacktestRequest["risk"]): Risk | undefined {
  return risk && { alpha: risk.alpha ?? Number.NaN, lambda: risk.lambda ?? Number.NaN };
}

function oneOf<Word extends string>(words: readonly Word[], given: string, place: string): Word {
  return words.find((word) => word === given) ?? refuse(place, `must be one of ${words.join(", ")}`);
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
