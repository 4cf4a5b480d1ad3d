// AssemblyScript. All that is nonlinear in the model, two months at a time.
// After an odd horizon's last month the second lane holds nonsense, and is never stored.
import { Floats } from "../../wasm/kernels/arrays";
import { addTimes, smaller, subtract, times } from "../../wasm/kernels/pairs";
import { Physics } from "./physics";
import { Plant } from "./records";

/** Adds power to its balance, cap and groups, evaporation to the water balance, and spare head to the turbine limit. */
export function evaluatePlants(first: usize, months: i32, rowFactors: Floats, x: Floats, constraints: Floats): void {
  for (let address = first; address; address = changetype<Plant>(address).next) {
    const plant = changetype<Plant>(address);
    if (plant.isUsual) Values.add(true, plant, months, rowFactors, x, constraints);
    else Values.add(false, plant, months, rowFactors, x, constraints);
  }
}

class Values {
  @inline
  static add(isUsual: bool, plant: Plant, months: i32, rowFactors: Floats, x: Floats, constraints: Floats): void {
    for (let j = 0; j < months; j += 2) {
      const isPair = j + 1 < months;
      const turbined = plant.turbined.read(j, x);
      const level = plant.forebay.value(isUsual, Physics.volume(plant, j, x));
      const outflow = Physics.outflow(plant, j, x, turbined);
      const edge = smaller(outflow, plant.tailraceValidUpTo);
      const head = Physics.head(isUsual, plant, level, outflow, edge, plant.tailrace.slope(isUsual, edge));
      const power = times(times(plant.productivity, turbined), head);
      if (plant.balanceRow >= 0) Values.addTerm(constraints, rowFactors, plant.balanceRow + j, power, isPair);
      if (plant.generationRow >= 0) {
        Values.addTerm(constraints, rowFactors, plant.generationRow + j, f64x2.neg(power), isPair);
      }
      for (let term = plant.powerTerms; term.exists; term = term.next) {
        const row = term.row + j;
        constraints.setLanes(row, addTimes(constraints.pair(row), term.factors.pair(j), power), isPair);
      }
      if (plant.headRow >= 0) {
        const spareHead = subtract(head, Physics.headNeeded(isUsual, plant, j, turbined));
        Values.addTerm(constraints, rowFactors, plant.headRow + j, spareHead, isPair);
      }
      if (plant.waterRow >= 0) {
        const row = plant.waterRow + j;
        const surface = plant.area.value(isUsual, level);
        constraints.setLanes(row, addTimes(constraints.pair(row), plant.evaporations.pair(j), surface), isPair);
      }
    }
  }

  @inline
  static addTerm(constraints: Floats, rowFactors: Floats, row: i32, term: v128, isPair: bool): void {
    constraints.setLanes(row, addTimes(constraints.pair(row), rowFactors.pair(row), term), isPair);
  }
}
