import type { Case } from "../case/case.js";
import type { NonlinearProgram } from "../ipm/program.js";
import { type Grid, gridOf } from "../physics/grid.js";
import { Workspace } from "../wasm/workspace.js";
import { capacityFor } from "./capacity.js";
import type { ElasticPolicy } from "./constraints/limit-writer.js";
import { PlantTerms } from "./constraints/plant-terms.js";
import { ProgramBuilder } from "./program/builder.js";
import { type Scales, scalesOf } from "./scales.js";
import { type SpanLayout, type SpanOptions, writeSpan } from "./span-layout.js";
import { type Span, spansOf } from "./spans.js";

/** A case as a program, and where each part of the case lies in it. */
export interface Model {
  readonly grid: Grid;
  readonly program: NonlinearProgram;
  /** R$ for each unit of the program's objective. */
  readonly costUnit: number;
  readonly builder: ProgramBuilder;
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

export function buildModel(input: Case, workspace = new Workspace(), { presolve = true } = {}): Model {
  const grid = gridOf(input);
  const scales = scalesOf(grid);
  const storageReward = STORAGE_REWARD_ENERGY * scales.price;
  return assemble(grid, scales, workspace, { costUnit: scales.cost, isScaled: true, storageReward, presolve });
}

/** As the thesis poses it: hm³, m³/s and MW, and a cost per hour. */
export function buildThesisModel(input: Case, workspace: Workspace): Model {
  const grid = gridOf(input);
  return assemble(grid, scalesOf(grid), workspace, { costUnit: grid.months[0].hours, isScaled: false });
}

/** With the prices of `policy`, in the objective's own unit, in place of the case's costs. */
export function buildElasticModel(grid: Grid, policy: ElasticPolicy): Model {
  return assemble(grid, scalesOf(grid), new Workspace(), { policy, costUnit: 1, isScaled: true });
}

function assemble(grid: Grid, scales: Scales, workspace: Workspace, formulation: Formulation): Model {
  const { policy, costUnit, isScaled } = formulation;
  const spans = spansOf(grid);
  const builder = new ProgramBuilder(workspace, capacityFor(spans, policy !== undefined), costUnit, isScaled);
  const layouts = new Map<Span | undefined, SpanLayout>();
  for (const span of spans)
    layouts.set(span, writeSpan(builder, scales, span, layouts.get(span.previous), formulation));
  const written = [...layouts.values()];
  return { grid, program: builder.finish(new PlantTerms(builder, written)), costUnit, builder, spans: written };
}
