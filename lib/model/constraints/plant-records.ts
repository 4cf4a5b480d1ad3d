import type { Month } from "../../case/calendar.js";
import type { Curve } from "../../physics/curve.js";
import type { GridPlant } from "../../physics/grid.js";
import { least, most } from "../../physics/monthly.js";
import { evaporatedVolume } from "../../physics/plant-physics.js";
import { type Kernels, modelModule } from "../bindings.js";
import type { ProgramBuilder } from "../program/builder.js";
import type { Quantity, Row } from "../program/series.js";
import type { PowerTerm } from "./level-groups.js";
import type { Releases } from "./releases.js";

const ABSENT = -1;

/** Where each series of variables and of rows starts, if it has a part in the plant's nonlinear terms. */
interface Places
  extends Record<"volume" | "turbined" | "spilled" | "balance" | "generation" | "head" | "water", number> {
  readonly groups: readonly PowerTerm[];
}

/** One hydro plant in one period. */
export interface PlantInPeriod extends Releases {
  readonly plant: GridPlant;
  readonly volume: Quantity;
  readonly balanceRow: Row;
  /** For the span's first period alone, since a lake evaporates once a month. */
  readonly waterRow: Row | undefined;
  readonly powerTerms: readonly PowerTerm[];
}

/** Writes the records of one period's plants, as a list, and declares their stripes. */
export class RecordWriter {
  /** The address of the first plant's record. */
  readonly first: number = 0;
  private readonly kernels: Kernels;
  private readonly monthCount: number;
  /** The plants' curves and monthly factors, where the kernels can read them. */
  private readonly constants: Float64Array;
  private constantCount = 0;

  /** @param months Whole, even where the period is one load level of them. */
  constructor(
    private readonly builder: ProgramBuilder,
    private readonly months: readonly Month[],
    plants: readonly PlantInPeriod[],
  ) {
    this.kernels = builder.workspace.kernels(modelModule);
    this.monthCount = months.length;
    let size = 0;
    for (const { plant, powerTerms } of plants) {
      const { forebay, tailrace, area } = plant.physics;
      size += forebay.coefficients.length + tailrace.coefficients.length + area.coefficients.length;
      size += (2 + powerTerms.length) * months.length;
    }
    this.constants = builder.workspace.floats(size);
    let record = 0;
    for (const plant of plants) {
      const places = placesOf(plant);
      record = this.writeRecord(record, plant, places);
      this.first ||= record;
      this.declareStripes(places, plant.plant.physics.endShare < 1);
    }
  }

  /** Returns the record's address. */
  private writeRecord(previous: number, { plant, volume, turbined, spilled }: PlantInPeriod, places: Places): number {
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
      kernels.createQuantity(offsets, scales, volume.first, places.volume),
      kernels.createQuantity(offsets, scales, turbined.first, places.turbined),
      kernels.createQuantity(offsets, scales, spilled.first, places.spilled),
    );
    kernels.setRows(record, places.balance, places.generation, places.head, places.water);
    kernels.setStripes(record, jacobian.entryCount, hessian.entryCount);
    this.writeSeries(record, plant, places);
    // Each term goes in at the head of the plant's list.
    for (const term of places.groups.toReversed()) this.writePowerTerm(record, term);
    return record;
  }

  private writePowerTerm(record: number, { row, coefficients }: PowerTerm): void {
    this.kernels.addPowerTerm(record, row.first, this.constants, this.constantCount);
    for (let month = 0; month < this.monthCount; month++)
      this.constants[this.constantCount++] = coefficients[month] * this.builder.rowFactors[row.first + month];
  }

  private writeSeries(record: number, { evaporation, maxTurbined }: GridPlant, { water, head }: Places): void {
    const { constants, monthCount } = this;
    const [evaporations, inverseCapacities] = [this.constantCount, this.constantCount + monthCount];
    this.constantCount += 2 * monthCount;
    for (let month = 0; month < monthCount; month++) {
      if (water !== ABSENT) {
        const scaledVolume = evaporatedVolume(evaporation[month], this.builder.rowFactors[water + month]);
        constants[evaporations + month] = scaledVolume / this.months[month].volumePerFlow;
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
  private declareColumn({ balance, generation, head, groups }: Places, column: number, water: number): void {
    if (column === ABSENT) return;
    const { jacobian } = this.builder;
    if (balance !== ABSENT) jacobian.add(balance, column, this.monthCount);
    if (generation !== ABSENT) jacobian.add(generation, column, this.monthCount);
    for (const { row } of groups) jacobian.add(row.first, column, this.monthCount);
    if (head !== ABSENT) jacobian.add(head, column, this.monthCount);
    if (water !== ABSENT) jacobian.add(water, column, this.monthCount);
    this.declareCurvature(column, column);
  }

  private declareCurvature(first: number, second: number): void {
    if (first !== ABSENT && second !== ABSENT) this.builder.hessian.add(first, second, this.monthCount);
  }
}

function placesOf(inPeriod: PlantInPeriod): Places {
  const { volume, turbined, spilled, balanceRow, generationRow, headRow, waterRow } = inPeriod;
  const { physics, maxTurbined, evaporation } = inPeriod.plant;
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
    water: waterRow && (least(evaporation) < 0 || most(evaporation) > 0) ? waterRow.first : ABSENT,
    groups: inPeriod.powerTerms,
  };
}
