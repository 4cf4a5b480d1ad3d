// AssemblyScript. What the plant kernels read: one record a plant.
import { Floats } from "../../wasm/kernels/arrays";
import { allocate } from "../../wasm/kernels/memory";
import { addTimes, both } from "../../wasm/kernels/pairs";
import { Curve } from "./curves";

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

/** Reads the plants as plant-terms.ts writes them, and returns the address of the first. */
export function readPlants(plantCount: i32, monthCount: i32, source: Floats, offsets: Floats, scales: Floats): usize {
  let first: usize = 0;
  let last: usize = 0;
  for (let p = 0; p < plantCount; p++) {
    const plant = changetype<Plant>(allocate(offsetof<Plant>()));
    plant.productivity = both(source[0]);
    plant.headShare = both(source[1]);
    plant.headLoss = both(source[2]);
    plant.startShare = both(1 - source[3]);
    plant.endShare = both(source[3]);
    plant.spillShare = both(source[4]);
    plant.ratedHead = both(source[5]);
    plant.flowPower = both(source[6]);
    plant.tailraceValidUpTo = both(source[7]);
    plant.isHeadAveraged = source[3] < 1;
    plant.isKaplan = source[6] === 5;
    const hasUsualTurbines = plant.isKaplan || source[6] === 2;
    plant.volume = readQuantity(source.from(8), offsets, scales);
    plant.turbined = readQuantity(source.from(10), offsets, scales);
    plant.spilled = readQuantity(source.from(12), offsets, scales);
    plant.balanceRow = i32(source[14]);
    plant.generationRow = i32(source[15]);
    plant.headRow = i32(source[16]);
    plant.waterRow = i32(source[17]);
    plant.firstSlope = i32(source[18]);
    plant.firstCurvature = i32(source[19]);
    plant.evaporations = source.from(20);
    plant.inverseCapacities = plant.evaporations.from(monthCount);
    plant.forebay = changetype<Curve>(allocate(offsetof<Curve>()));
    plant.tailrace = changetype<Curve>(allocate(offsetof<Curve>()));
    plant.area = changetype<Curve>(allocate(offsetof<Curve>()));
    source = plant.area.read(plant.tailrace.read(plant.forebay.read(plant.inverseCapacities.from(monthCount))));
    const isQuartic = plant.forebay.isQuartic && plant.tailrace.isQuartic && plant.area.isQuartic;
    plant.isUsual = isQuartic && (plant.headRow < 0 || hasUsualTurbines);
    if (last) changetype<Plant>(last).next = changetype<usize>(plant);
    else first = changetype<usize>(plant);
    last = changetype<usize>(plant);
  }
  return first;
}

function readQuantity(source: Floats, offsets: Floats, scales: Floats): Quantity {
  const quantity = changetype<Quantity>(allocate(offsetof<Quantity>()));
  quantity.offsets = offsets.from(i32(source[0]));
  quantity.scales = scales.from(i32(source[0]));
  quantity.column = i32(source[1]);
  return quantity;
}
