import type { Case } from "../case/case.js";
import type { TermQuantity } from "../case/group-limit.js";
import type { SolveOptions } from "../optimise/solve.js";
import type { LimitMiss, PlanStatus, Progress } from "../plan/plan.js";
import type { ForecasterName } from "../planning/backtest/result.js";
import type { Order } from "../planning/ensemble.js";
import type { ENDINGS } from "../planning/hedge/result.js";
import type { SCENARIO_MODELS } from "../planning/inflows/model.js";
import { HeadAt, Quantity } from "./generated/jusante/v1/case.js";
import { EnsembleKind, Forecaster } from "./generated/jusante/v1/ensemble.js";
import { Ending, ScenarioModel } from "./generated/jusante/v1/hedge.js";
import { Limit, Phase, PlanStatus as Status } from "./generated/jusante/v1/plan.js";
import { Method, RunKind, RunState } from "./generated/jusante/v1/run.js";
import type { RUN_KINDS, RUN_STATES } from "./run-states.js";

/** Pairs the words that files and the store use with the numbers of a protobuf enum. */
export class Vocabulary<Word extends string, Code extends number> {
  private readonly words: readonly Word[];

  constructor(private readonly codes: Record<Word, Code>) {
    this.words = Object.keys(codes) as Word[];
  }

  toCode(word: Word): Code {
    return this.codes[word];
  }

  /** Undefined for an unspecified or unknown code. */
  find(code: Code): Word | undefined {
    return this.words.find((word) => this.codes[word] === code);
  }

  toWord(code: Code): Word {
    const word = this.find(code);
    if (word === undefined) throw new Error(`the code ${code} stands for none of ${this.words.join(", ")}`);
    return word;
  }
}

export type RunStateWord = (typeof RUN_STATES)[number];

export const runStates = new Vocabulary<RunStateWord, RunState>({
  accepted: RunState.ACCEPTED,
  queued: RunState.QUEUED,
  solving: RunState.SOLVING,
  finished: RunState.FINISHED,
  rejected: RunState.REJECTED,
  failed: RunState.FAILED,
  cancelled: RunState.CANCELLED,
});

export type RunKindWord = (typeof RUN_KINDS)[number];

export const runKinds = new Vocabulary<RunKindWord, RunKind>({
  plan: RunKind.PLAN,
  hedge: RunKind.HEDGE,
  study: RunKind.STUDY,
  backtest: RunKind.BACKTEST,
});

export const methods = new Vocabulary<NonNullable<SolveOptions["method"]>, Method>({
  default: Method.DEFAULT,
  thesis: Method.THESIS,
});

export const ensembleKinds = new Vocabulary<Order["kind"], EnsembleKind>({
  study: EnsembleKind.STUDY,
  backtest: EnsembleKind.BACKTEST,
});

export const forecasters = new Vocabulary<ForecasterName, Forecaster>({
  mean: Forecaster.MEAN,
  autoregressive: Forecaster.AUTOREGRESSIVE,
  perfect: Forecaster.PERFECT,
});

export const scenarioModels = new Vocabulary<(typeof SCENARIO_MODELS)[number], ScenarioModel>({
  parpa: ScenarioModel.PARPA,
  years: ScenarioModel.YEARS,
});

export const endings = new Vocabulary<(typeof ENDINGS)[number], Ending>({
  computed: Ending.COMPUTED,
  case: Ending.CASE,
});

export const headVolumes = new Vocabulary<NonNullable<Case["headAt"]>, HeadAt>({
  average: HeadAt.AVERAGE,
  end: HeadAt.END,
});

export const quantities = new Vocabulary<TermQuantity, Quantity>({
  hydroGeneration: Quantity.HYDRO_GENERATION,
  thermalGeneration: Quantity.THERMAL_GENERATION,
  flow: Quantity.FLOW,
  forwardFlow: Quantity.FORWARD_FLOW,
  backwardFlow: Quantity.BACKWARD_FLOW,
  turbined: Quantity.TURBINED,
  spilled: Quantity.SPILLED,
  volume: Quantity.VOLUME,
});

export const planStatuses = new Vocabulary<PlanStatus, Status>({
  optimal: Status.OPTIMAL,
  infeasible: Status.INFEASIBLE,
  iterationLimit: Status.ITERATION_LIMIT,
  timeLimit: Status.TIME_LIMIT,
  cancelled: Status.CANCELLED,
  stalled: Status.STALLED,
  simulated: Status.SIMULATED,
});

export const phases = new Vocabulary<Progress["phase"], Phase>({
  adaptive: Phase.ADAPTIVE,
  monotone: Phase.MONOTONE,
  restoration: Phase.RESTORATION,
  diagnosis: Phase.DIAGNOSIS,
});

export const limits = new Vocabulary<LimitMiss["limit"], Limit>({
  finalVolume: Limit.FINAL_VOLUME,
  minOutflow: Limit.MIN_OUTFLOW,
  water: Limit.WATER,
  demand: Limit.DEMAND,
  surplus: Limit.SURPLUS,
  minVolume: Limit.MIN_VOLUME,
  maxVolume: Limit.MAX_VOLUME,
  minTurbined: Limit.MIN_TURBINED,
  maxTurbined: Limit.MAX_TURBINED,
  maxSpilled: Limit.MAX_SPILLED,
  maxGeneration: Limit.MAX_GENERATION,
  turbineLimit: Limit.TURBINE_LIMIT,
  minFlow: Limit.MIN_FLOW,
  maxFlow: Limit.MAX_FLOW,
  groupMin: Limit.GROUP_MIN,
  groupMax: Limit.GROUP_MAX,
});
