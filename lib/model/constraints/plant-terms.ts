import type { Derivatives } from "../../ipm/program.js";
import type { Grid, GridPlant } from "../../physics/grid.js";
import { least, most } from "../../physics/monthly.js";
import { type Kernels, modelModule } from "../bindings.js";
import type { ProgramBuilder, Row } from "../program/builder.js";
import type { NonlinearTerms } from "../program/scaled-program.js";
import type { PlantLayout } from "./rivers.js";

const ABSENT = -1;
/** How many numbers open a plant's record, before its months and its curves. */
const FIELDS = 20;

/** Where each series of variables and of rows starts, if it has a part in the plant's nonlinear terms. */
type Places = Record<"volume" | "turbined" | "spilled" | "balance" | "generation" | "head" | "water", number>;

/** Lays the plants out as kernels/records.ts reads them, and calls the kernels that hold their nonlinear terms. */
export class PlantTerms implements NonlinearTerms {
  readonly firstJacobianStripe: number;
  readonly firstJacobianEntry: number;
  private readonly kernels: Kernels;
  private readonly monthCount: number;
  /** The address of the first. */
  private readonly plants: number;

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
    let size = hydroPlants.length * (FIELDS + 2 * months.length);
    for (const { physics } of hydroPlants) for (const curve of physics.curves) size += 1 + curve.coefficients.length;
    const records = builder.workspace.floats(size);
    for (let index = 0, at = 0; index < hydroPlants.length; index++) {
      const plant = hydroPlants[index];
      const places = placesOf(plant, layout[index], balanceRows[plant.subsystem]);
      at = this.writeRecord(records, at, plant, layout[index], places);
      this.declareStripes(places, plant.physics.endShare < 1);
    }
    this.kernels = builder.workspace.kernels(modelModule);
    this.plants = this.kernels.readPlants(hydroPlants.length, months.length, records, builder.offsets, builder.scales);
  }

  add(x: Float64Array, constraints: Float64Array): void {
    this.kernels.evaluatePlants(this.plants, this.monthCount, this.builder.rowFactors, x, constraints);
  }

  differentiate(x: Float64Array, multipliers: Float64Array, { jacobian, hessian }: Derivatives): void {
    const { plants, monthCount, builder } = this;
    this.kernels.differentiatePlants(plants, monthCount, builder.rowFactors, x, multipliers, jacobian, hessian);
  }

  /** Returns where the next record goes. */
  private writeRecord(
    records: Float64Array,
    first: number,
    plant: GridPlant,
    layout: PlantLayout,
    places: Places,
  ): number {
    const { physics, evaporation, maxTurbined } = plant;
    const { jacobian, hessian, rowFactors } = this.builder;
    const { months } = this.grid;
    // biome-ignore format: the physics, the quantities, the rows, the stripes
    const fields = [
      physics.productivity, physics.headShare, physics.headLoss, physics.endShare,
      physics.spillShare, physics.ratedHead, physics.flowPower, physics.tailrace.validUpTo,
      layout.volume.first, places.volume,
      layout.releases.turbined.first, places.turbined,
      layout.releases.spilled.first, places.spilled,
      places.balance, places.generation, places.head, places.water,
      jacobian.entryCount, hessian.entryCount,
    ];
    let at = first;
    for (let k = 0; k < FIELDS; k++) records[at++] = fields[k];
    const waterFactor = rowFactors[layout.waterRow.first] / 1000;
    for (let month = 0; month < months.length; month++, at++) {
      if (places.water !== ABSENT) records[at] = (waterFactor * evaporation[month]) / months[month].volumePerFlow;
      if (places.head !== ABSENT && maxTurbined[month] > 0) records[at + months.length] = 1 / maxTurbined[month];
    }
    at += months.length;
    for (const { coefficients } of physics.curves) {
      records[at++] = coefficients.length;
      for (let power = 0; power < coefficients.length; power++) records[at++] = coefficients[power];
    }
    return at;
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
