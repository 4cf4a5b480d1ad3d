// AssemblyScript. What the plant kernels read: one record a plant.
import { Floats } from "../../wasm/kernels/arrays";
import { allocate } from "../../wasm/kernels/memory";
import { addTimes, both } from "../../wasm/kernels/pairs";
import { Curve } from "./curves";

// The head that a turbine needs grows with this power of its flow.
const FRANCIS_FLOW_POWER = 2;
const KAPLAN_FLOW_POWER = 5;

/** Where a plant's quantity lies in the program, month by month. */
@unmanaged
export class Quantity {
  offsets: Floats;
  scales: Floats;
  /** Its first variable; negative if it is fixed, or has no part in the plant's nonlinear terms. */
  column: i32;

  @inline
  get isVariable(): bool {
    return this.column >= 0;
  }

  /** In its physical unit, in month j and the next. */
  @inline
  read(j: i32, x: Floats): v128 {
    const offset = this.offsets.pair(j);
    return this.isVariable ? addTimes(offset, this.scales.pair(j), x.pair(this.column + j)) : offset;
  }
}

/** The plant's power in a group limit's rows. */
@unmanaged
export class PowerTerm {
  row: i32;
  /** By month: what 1 MW adds to the scaled row. */
  factors: Floats;
  next: PowerTerm;

  /** False past the end of a list. */
  @inline
  get exists(): bool {
    return changetype<usize>(this) !== 0;
  }
}

@unmanaged
export class Plant {
  productivity: v128;
  headShare: v128;
  headLoss: v128;
  startShare: v128;
  endShare: v128;
  spillShare: v128;
  ratedHead: v128;
  flowPower: v128;
  tailraceValidUpTo: v128;
  forebay: Curve;
  tailrace: Curve;
  area: Curve;
  /** At each month's end, with the initial one just before. */
  volume: Quantity;
  turbined: Quantity;
  spilled: Quantity;
  /** The first of each series of rows; negative if the plant has no nonlinear term there. */
  balanceRow: i32;
  generationRow: i32;
  headRow: i32;
  waterRow: i32;
  powerTerms: PowerTerm;
  /** Where its stripes start among the values of the Jacobian and of the Hessian. */
  firstSlope: i32;
  firstCurvature: i32;
  /** By month: what 1 km² of lake adds to the scaled water balance, and 1 / maxTurbined. */
  evaporations: Floats;
  inverseCapacities: Floats;
  isHeadAveraged: bool;
  isKaplan: bool;
  /** Its curves are quartics and its turbines Francis or Kaplan, so it needs no loop and no general power. */
  isUsual: bool;
  /** Zero after the last. */
  next: usize;
}

export function createQuantity(offsets: Floats, scales: Floats, first: i32, column: i32): Quantity {
  const quantity = changetype<Quantity>(allocate(offsetof<Quantity>()));
  quantity.offsets = offsets.from(first);
  quantity.scales = scales.from(first);
  quantity.column = column;
  return quantity;
}

/** A plant with its physics, as `PlantPhysics` names them. It follows `previous` in the list, unless that is zero. */
export function createPlant(
  previous: usize,
  productivity: f64,
  headShare: f64,
  headLoss: f64,
  endShare: f64,
  spillShare: f64,
  ratedHead: f64,
  flowPower: f64,
  tailraceValidUpTo: f64,
): Plant {
  const plant = changetype<Plant>(allocate(offsetof<Plant>()));
  plant.productivity = both(productivity);
  plant.headShare = both(headShare);
  plant.headLoss = both(headLoss);
  plant.startShare = both(1 - endShare);
  plant.endShare = both(endShare);
  plant.spillShare = both(spillShare);
  plant.ratedHead = both(ratedHead);
  plant.flowPower = both(flowPower);
  plant.tailraceValidUpTo = both(tailraceValidUpTo);
  plant.isHeadAveraged = endShare < 1;
  plant.isKaplan = flowPower === KAPLAN_FLOW_POWER;
  plant.isUsual = true;
  if (previous) changetype<Plant>(previous).next = changetype<usize>(plant);
  return plant;
}

export function setCurves(plant: Plant, forebay: Curve, tailrace: Curve, area: Curve): void {
  plant.forebay = forebay;
  plant.tailrace = tailrace;
  plant.area = area;
  if (!(forebay.isQuartic && tailrace.isQuartic && area.isQuartic)) plant.isUsual = false;
}

export function setQuantities(plant: Plant, volume: Quantity, turbined: Quantity, spilled: Quantity): void {
  plant.volume = volume;
  plant.turbined = turbined;
  plant.spilled = spilled;
}

export function setRows(plant: Plant, balanceRow: i32, generationRow: i32, headRow: i32, waterRow: i32): void {
  plant.balanceRow = balanceRow;
  plant.generationRow = generationRow;
  plant.headRow = headRow;
  plant.waterRow = waterRow;
  const isFrancis = f64x2.extract_lane(plant.flowPower, 0) === FRANCIS_FLOW_POWER;
  if (headRow >= 0 && !isFrancis && !plant.isKaplan) plant.isUsual = false;
}

/** The two series lie in `constants`, from these indices on. */
export function setSeries(plant: Plant, constants: Floats, evaporations: i32, inverseCapacities: i32): void {
  plant.evaporations = constants.from(evaporations);
  plant.inverseCapacities = constants.from(inverseCapacities);
}

/** Its factors lie in `constants`, from `first` on. */
export function addPowerTerm(plant: Plant, row: i32, constants: Floats, first: i32): void {
  const term = changetype<PowerTerm>(allocate(offsetof<PowerTerm>()));
  term.row = row;
  term.factors = constants.from(first);
  term.next = plant.powerTerms;
  plant.powerTerms = term;
}

export function setStripes(plant: Plant, firstSlope: i32, firstCurvature: i32): void {
  plant.firstSlope = firstSlope;
  plant.firstCurvature = firstCurvature;
}
