import type { Derivatives } from "../../ipm/program.js";
import { type Kernels, modelModule } from "../bindings.js";
import type { ProgramBuilder } from "../program/builder.js";
import type { NonlinearTerms } from "../program/scaled-program.js";
import type { SpanLayout } from "../span-layout.js";
import { type PlantInPeriod, RecordWriter } from "./plant-records.js";

/** The plants' nonlinear terms. It writes a record of each plant in each period for the kernels, which compute them. */
export class PlantTerms implements NonlinearTerms {
  readonly firstJacobianStripe: number;
  readonly firstJacobianEntry: number;
  private readonly kernels: Kernels;
  /** For each period, the address of its first plant's record and its number of months. */
  private readonly lists: { first: number; months: number }[] = [];

  constructor(
    private readonly builder: ProgramBuilder,
    spans: readonly SpanLayout[],
  ) {
    this.firstJacobianStripe = builder.jacobian.count;
    this.firstJacobianEntry = builder.jacobian.entryCount;
    this.kernels = builder.workspace.kernels(modelModule);
    for (const { span, rivers, networks, levelGroups } of spans) {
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
        this.lists.push({ first: new RecordWriter(builder, months, plants).first, months: months.length });
      });
    }
  }

  add(x: Float64Array, constraints: Float64Array): void {
    for (const { first, months } of this.lists)
      this.kernels.evaluatePlants(first, months, this.builder.rowFactors, x, constraints);
  }

  differentiate(x: Float64Array, multipliers: Float64Array, { jacobian, hessian }: Derivatives): void {
    for (const { first, months } of this.lists)
      this.kernels.differentiatePlants(first, months, this.builder.rowFactors, x, multipliers, jacobian, hessian);
  }
}
