import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError, type InputProblem } from "../../lib/case/input-error.js";
import type { BacktestOptions } from "../../lib/planning/backtest/backtest.js";
import { FORECASTERS, POLICIES, type PolicyName } from "../../lib/planning/backtest/result.js";
import { type InputFlags, positiveInteger, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { type DrawFlags, riskOption, withDrawFlags } from "../hedge/flags.js";

export interface BacktestFlags
  extends InputFlags,
    SolverFlags,
    DrawFlags,
    Pick<BacktestOptions, "policies" | "forecaster" | "risk"> {
  lookAhead?: number;
}

export function withBacktestFlags(command: Command): Command {
  const policies = new Option("--policies [names]", `compare all, or some of ${POLICIES.join(",")}`);
  const forecaster = new Option(
    "--forecaster <name>",
    "without --policies: fix each month's releases on this forecast; mean by default",
  );
  return withDrawFlags(command.addOption(policies.preset("all").argParser(policyNames)))
    .addOption(riskOption("in hedge-cvar (default: the case's, or 0.25,0.35)"))
    .addOption(forecaster.choices(FORECASTERS))
    .option(
      "--look-ahead <months>",
      "the months in each plan (default: 12), or with --policies the least (default: 13)",
      positiveInteger,
    );
}

/** @throws {InputError} for flags that would have no effect together. */
export function backtestOptionsOf(flags: BacktestFlags): BacktestOptions {
  const { policies, forecaster, lookAhead: lookAheadMonths, scenarioModel, scenarioCount, seed, risk } = flags;
  const problems: InputProblem[] = [];
  const refuse = (place: string, value: unknown, cause: string) =>
    value === undefined || problems.push({ place, cause });
  if (policies) {
    refuse("--forecaster", forecaster, "cannot be used with --policies, as each policy makes its own forecast");
    refuse(
      "--final-storage",
      flags.finalStorage,
      "has no effect with --policies, which puts a price on the final water",
    );
    if (!policies.includes("hedge-cvar"))
      refuse("--risk", risk, "applies to hedge-cvar, which is not among the policies");
  } else {
    const ofHedges = {
      "--scenario-model": scenarioModel,
      "--scenario-count": scenarioCount,
      "--seed": seed,
      "--risk": risk,
    };
    for (const [flag, value] of Object.entries(ofHedges)) refuse(flag, value, "needs --policies");
  }
  if (problems.length > 0) throw new InputError(problems);
  const mode = policies ? { policies, scenarioModel, scenarioCount, seed, risk } : { forecaster: forecaster ?? "mean" };
  return { ...solveOptionsOf(flags), ...mode, lookAheadMonths };
}

function policyNames(text: string): PolicyName[] {
  if (text === "all") return [...POLICIES];
  const names = text.split(",").map((name) => name.trim());
  return names.map((name, index) => {
    const policy = POLICIES.find((known) => known === name);
    if (!policy) throw new InvalidArgumentError(`It must be all, or some of ${POLICIES.join(",")}.`);
    if (names.indexOf(name) < index) throw new InvalidArgumentError(`It names ${name} twice.`);
    return policy;
  });
}
