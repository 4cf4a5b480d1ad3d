import type { Derivatives } from "../../ipm/program.js";
import type { Curve } from "../../physics/curve.js";
import type { Grid, GridPlant } from "../../physics/grid.js";
import { least, most } from "../../physics/monthly.js";
import { evaporatedVolume } from "../../physics/plant-physics.js";
import { type Kernels, modelModule } from "../bindings.js";
import type { ProgramBuilder, Row } from "../program/builder.js";
import type { NonlinearTerms } from "../program/scaled-program.js";
import type { PlantLayout } from "./rivers.js";

const ABSENT = -1;

/** Where each series of variables and of rows starts, if it has a part in the plant's nonlinear terms. */
type Places = Record<"volume" | "turbined" | "spilled" | "balance" | "generation" | "head" | "water", number>;

/** The plants' nonlinear terms. It writes a record of each plant for the kernels, which compute them. */
export class PlantTerms implements NonlinearTerms {
  readonly firstJacobianStripe: number;
  readonly firstJacobianEntry: number;
  private readonly kernels: Kernels;
  private readonly monthCount: number;
  /** The address of the first plant's record. */
  private readonly plants: number = 0;
  /** The plants' curves and monthly factors, where the kernels can read them. */
  private readonly constants: Float64Array;
  private constantCount = 0;

  constructor(
    private readonly grid: Grid,
    private readonly builder: ProgramBuilder,
    layout: readonly PlantLayout[],
    balanceRows: readonly Row[],
  ) {
    const { hydroPlants, months } = grid;
    this.firstJacobianStripe = builder.jacobian.count;
    this.firstJacobianEntry = builder.jacobian.entryCount;
    this.monthCount = months.length;
    this.kernels = builder.workspace.kernels(modelModule);
    let size = 2 * hydroPlants.length * months.length;
    for (const { forebay, tailrace, area } of hydroPlants.map(({ physics }) => physics))
      size += forebay.coefficients.length + tailrace.coefficients.length + area.coefficients.length;
    this.constants = builder.workspace.floats(size);
    for (let index = 0, record = 0; index < hydroPlants.length; index++) {
      const plant = hydroPlants[index];
      const places = placesOf(plant, layout[index], balanceRows[plant.subsystem]);
      record = this.writeRecord(record, plant, layout[index], places);
      this.plants ||= record;
      this.declareStripes(places, plant.physics.endShare < 1);
    }
  }

  add(x: Float64Array, constraints: Float64Array): void {
    this.kernels.evaluatePlants(this.plants, this.monthCount, this.builder.rowFactors, x, constraints);
  }

  differentiate(x: Float64Array, multipliers: Float64Array, { jacobian, hessian }: Derivatives): void {
    const { plants, monthCount, builder } = this;
    this.kernels.differentiatePlants(plants, monthCount, builder.rowFactors, x, multipliers, jacobian, hessian);
  }

  /** Returns the record's address. */
  private writeRecord(previous: number, plant: GridPlant, layout: PlantLayout, places: Places): number {
    const { kernels } = this;
    const { physics } = plant;
    const { jacobian, hessian, offsets, scales } = this.builder;
    const record = kernels.createPlant(
      previous,
      physics.productivity,
      physics.headShare,
      physics.headLoss,
      physics.endShare,
      physics.spillShare,
      physics.ratedHead,
      physics.flowPower,
      physics.tailrace.validUpTo,
    );
    kernels.setCurves(record, this.curve(physics.forebay), this.curve(physics.tailrace), this.curve(physics.area));
    kernels.setQuantities(
      record,
      kernels.createQuantity(offsets, scales, layout.volume.first, places.volume),
      kernels.createQuantity(offsets, scales, layout.releases.turbined.first, places.turbined),
      kernels.createQuantity(offsets, scales, layout.releases.spilled.first, places.spilled),
    );
    kernels.setRows(record, places.balance, places.generation, places.head, places.water);
    kernels.setStripes(record, jacobian.entryCount, hessian.entryCount);
    this.writeSeries(record, plant, places);
    return record;
  }

  private writeSeries(record: number, { evaporation, maxTurbined }: GridPlant, { water, head }: Places): void {
    const { constants, monthCount } = this;
    const [evaporations, inverseCapacities] = [this.constantCount, this.constantCount + monthCount];
    this.constantCount += 2 * monthCount;
    for (let month = 0; month < monthCount; month++) {
      if (water !== ABSENT) {
        const scaledVolume = evaporatedVolume(evaporation[month], this.builder.rowFactors[water + month]);
        constants[evaporations + month] = scaledVolume / this.grid.months[month].volumePerFlow;
      }
      if (head !== ABSENT && maxTurbined[month] > 0) constants[inverseCapacities + month] = 1 / maxTurbined[month];
    }
    this.kernels.setSeries(record, constants, evaporations, inverseCapacities);
  }

  private curve({ coefficients }: Curve): number {
    const first = this.constantCount;
    for (let power = 0; power < coefficients.length; power++)
      this.constants[this.constantCount++] = coefficients[power];
    return this.kernels.createCurve(this.constants, first, coefficients.length);
  }

  /** In the order in which kernels/derivatives.ts writes them. */
  private declareStripes(places: Places, isHeadAveraged: boolean): void {
    const { volume, turbined, spilled } = places;
    if (volume !== ABSENT && isHeadAveraged) {
      this.declareColumn(places, volume - 1, places.water);
      this.declareCurvature(volume - 1, volume);
      this.declareCurvature(volume - 1, turbined);
    }
    this.declareColumn(places, volume, places.water);
    this.declareCurvature(volume, turbined);
    this.declareColumn(places, turbined, ABSENT);
    this.declareCurvature(turbined, spilled);
    this.declareColumn(places, spilled, ABSENT);
  }

  /** A variable's stripes in the Jacobian, and on the Hessian's diagonal. */
  private declareColumn({ balance, generation, head }: Places, column: number, water: number): void {
    if (column === ABSENT) return;
    const { jacobian } = this.builder;
    if (balance !== ABSENT) jacobian.add(balance, column, this.monthCount);
    if (generation !== ABSENT) jacobian.add(generation, column, this.monthCount);
    if (head !== ABSENT) jacobian.add(head, column, this.monthCount);
    if (water !== ABSENT) jacobian.add(water, column, this.monthCount);
    this.declareCurvature(column, column);
  }

  private declareCurvature(first: number, second: number): void {
    if (first !== ABSENT && second !== ABSENT) this.builder.hessian.add(first, second, this.monthCount);
  }
}

function placesOf({ physics, maxTurbined, evaporation }: GridPlant, layout: PlantLayout, balanceRow: Row): Places {
  const { volume, waterRow } = layout;
  const { turbined, spilled, generationRow, headRow } = layout.releases;
  const movesLevel = !volume.isFixed && physics.forebay.coefficients.length > 1;
  const movesTailrace = !spilled.isFixed && physics.tailrace.coefficients.length > 1 && physics.spillShare > 0;
  const isIdle = physics.productivity === 0 || (turbined.isFixed && most(maxTurbined) === 0);
  return {
    volume: movesLevel ? volume.first : ABSENT,
    turbined: turbined.isFixed ? ABSENT : turbined.first,
    spilled: movesTailrace ? spilled.first : ABSENT,
    balance: isIdle ? ABSENT : balanceRow.first,
    generation: generationRow?.first ?? ABSENT,
    head: headRow?.first ?? ABSENT,
    water: least(evaporation) < 0 || most(evaporation) > 0 ? waterRow.first : ABSENT,
  };
}
