import type { Derivatives } from "../../ipm/program.js";
import { modelModule } from "../bindings.js";
import type { ProgramBuilder } from "../program/builder.js";
import type { NonlinearTerms } from "../program/scaled-program.js";
import type { SpanLayout } from "../span-layout.js";
import { opensBranch } from "../spans.js";
import { type PlantInPeriod, RecordWriter } from "./plant-records.js";

/** The plants' nonlinear terms. It writes a record of each plant in each period for the kernels, which compute them. */
export class PlantTerms implements NonlinearTerms {
  readonly firstJacobianStripe: number;
  readonly firstJacobianEntry: number;
  /** For each branch and each of its periods, the address of its first plant's record and its number of months. */
  private readonly branches: { first: number; months: number }[][] = [];

  constructor(
    private readonly builder: ProgramBuilder,
    spans: readonly SpanLayout[],
  ) {
    this.firstJacobianStripe = builder.jacobian.count;
    this.firstJacobianEntry = builder.jacobian.entryCount;
    for (const { span, rivers, networks, levelGroups } of spans) {
      if (opensBranch(span)) this.branches.push([]);
      span.periods.forEach(({ hydroPlants }, period) => {
        const plants = hydroPlants.map((plant, index): PlantInPeriod => {
          const { volume, waterRow, releases } = rivers[index];
          const { turbined, spilled, generationRow, headRow } = releases[period];
          // biome-ignore format: the quantities, then the rows
          return {
            plant, volume, turbined, spilled,
            generationRow, headRow, balanceRow: networks[period].balanceRows[plant.subsystem],
            waterRow: period === 0 ? waterRow : undefined,
            powerTerms: levelGroups[period].powerTerms.get(index) ?? [],
          };
        });
        const { months } = span.months;
        this.branches.at(-1)?.push({ first: new RecordWriter(builder, months, plants).first, months: months.length });
      });
    }
  }

  add(x: Float64Array, constraints: Float64Array): void {
    const { workspace, rowFactors } = this.builder;
    workspace.inParallel(modelModule, this.branches, (kernels, periods) => {
      for (const { first, months } of periods) kernels.evaluatePlants(first, months, rowFactors, x, constraints);
    });
  }

  differentiate(x: Float64Array, multipliers: Float64Array, { jacobian, hessian }: Derivatives): void {
    const { workspace, rowFactors } = this.builder;
    workspace.inParallel(modelModule, this.branches, (kernels, periods) => {
      for (const { first, months } of periods)
        kernels.differentiatePlants(first, months, rowFactors, x, multipliers, jacobian, hessian);
    });
  }
}
