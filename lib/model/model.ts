import type { Case } from "../case/case.js";
import type { NonlinearProgram } from "../ipm/program.js";
import { type Grid, gridOf } from "../physics/grid.js";
import { Workspace } from "../wasm/workspace.js";
import { capacityFor } from "./capacity.js";
import type { ElasticPolicy } from "./constraints/limit-writer.js";
import { PlantTerms } from "./constraints/plant-terms.js";
import { RiskWriter } from "./constraints/risk.js";
import { ProgramBuilder } from "./program/builder.js";
import { type Scales, scalesOf } from "./scales.js";
import { type SpanLayout, type SpanOptions, writeSpan } from "./span-layout.js";
import { type Future, opensBranch, type Span, spansOf } from "./spans.js";

/** A case's futures as one program, and where each part lies in it. */
export interface Model {
  readonly futures: readonly Future[];
  readonly program: NonlinearProgram;
  /** R$ for each unit of the program's objective. */
  readonly costUnit: number;
  readonly builder: ProgramBuilder;
  /** Each after the one that it goes on from. */
  readonly spans: readonly SpanLayout[];
}

/**
 * A stored hm³ earns this many MWh a month, at the typical price, so that of two equal plans the one that keeps water
 * wins. It is too little to change any other choice, as a hm³ makes some hundreds of MWh.
 */
const STORAGE_REWARD_ENERGY = 1e-3;

/** What sets one way of writing a case apart from another. */
interface Formulation extends SpanOptions {
  readonly costUnit: number;
  readonly isScaled: boolean;
}

export const certain = (grid: Grid): Future[] => [{ grid, probability: 1 }];

export function buildModel(input: Case, workspace = new Workspace(), { presolve = true } = {}): Model {
  return buildTreeModel(certain(gridOf(input)), workspace, presolve);
}

/** One program for all these futures of a case, which weighs their costs by the case's `risk`. */
export function buildTreeModel(futures: readonly Future[], workspace: Workspace, presolve = true): Model {
  const scales = scalesOf(futures[0].grid);
  const storageReward = STORAGE_REWARD_ENERGY * scales.price;
  return assemble(futures, scales, workspace, {
    costUnit: scales.cost / objectiveScaleOf(futures),
    isScaled: true,
    storageReward,
    presolve,
  });
}

/** As the thesis poses it: hm³, m³/s and MW, and a cost per hour. */
export function buildThesisModel(futures: readonly Future[], workspace: Workspace): Model {
  const [{ grid }] = futures;
  return assemble(futures, scalesOf(grid), workspace, { costUnit: grid.months[0].hours, isScaled: false });
}

/** With the prices of `policy`, in the objective's own unit, in place of the case's costs. */
export function buildElasticModel(futures: readonly Future[], policy: ElasticPolicy): Model {
  return assemble(futures, scalesOf(futures[0].grid), new Workspace(), {
    policy,
    costUnit: 1 / objectiveScaleOf(futures),
    isScaled: true,
  });
}

/**
 * The tolerances are absolute, and each future's part of the objective shrinks as they grow in number, while that of
 * the shared months does not. This factor on the objective splits the difference.
 */
const objectiveScaleOf = (futures: readonly Future[]): number => Math.sqrt(futures.length);

function assemble(futures: readonly Future[], scales: Scales, workspace: Workspace, formulation: Formulation): Model {
  const { policy, costUnit, isScaled } = formulation;
  const { grid } = futures[0];
  const spans = spansOf(futures);
  const builder = new ProgramBuilder(
    workspace,
    capacityFor(spans, futures.length, policy !== undefined),
    costUnit,
    isScaled,
  );
  const risk = new RiskWriter(builder, scales, futures.length, policy ? undefined : grid.case.risk);
  const layouts = new Map<Span | undefined, SpanLayout>();
  for (const span of spans) {
    if (layouts.size > 0 && opensBranch(span)) builder.endPart();
    builder.barrierScale = span.probability * objectiveScaleOf(futures);
    risk.openAccount(span);
    const ownScales = span.grid === grid ? scales : scalesOf(span.grid);
    layouts.set(span, writeSpan(builder, ownScales, span, layouts.get(span.previous), formulation));
  }
  const written = [...layouts.values()];
  const program = { ...builder.finish(new PlantTerms(builder, written)), typicalWeight: 1 / objectiveScaleOf(futures) };
  return { futures, program, costUnit, builder, spans: written };
}

/** The spans that one future passes through, in order. */
export const pathOf = ({ spans }: Model, future: Future): SpanLayout[] =>
  spans.filter(({ span }) => span.futures.includes(future));
