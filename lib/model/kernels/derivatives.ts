// AssemblyScript. The exact derivatives of values.ts, in the stripes that plant-records.ts declares.
import { Floats } from "../../wasm/kernels/arrays";
import { addTimes, both, divide, larger, smaller, subtract, times } from "../../wasm/kernels/pairs";
import { Physics } from "./physics";
import { Plant } from "./records";

export function differentiatePlants(
  first: usize,
  months: i32,
  rowFactors: Floats,
  x: Floats,
  multipliers: Floats,
  jacobian: Floats,
  hessian: Floats,
): void {
  for (let address = first; address; address = changetype<Plant>(address).next) {
    const plant = changetype<Plant>(address);
    const slopes = jacobian.from(plant.firstSlope);
    const curvatures = hessian.from(plant.firstCurvature);
    if (plant.isUsual) Derivatives.write(true, plant, months, rowFactors, x, multipliers, slopes, curvatures);
    else Derivatives.write(false, plant, months, rowFactors, x, multipliers, slopes, curvatures);
  }
}

class Derivatives {
  @inline
  static write(
    isUsual: bool,
    plant: Plant,
    months: i32,
    rowFactors: Floats,
    x: Floats,
    multipliers: Floats,
    jacobian: Floats,
    hessian: Floats,
  ): void {
    for (let j = 0; j < months; j += 2) {
      const isPair = j + 1 < months;
      let slopes = jacobian.from(j);
      let curvatures = hessian.from(j);

      // What the Lagrangian pays for a MW, for a metre of spare head, and so for a metre of level.
      let powerWeight = Derivatives.weight(plant.balanceRow, j, rowFactors, multipliers);
      powerWeight = subtract(powerWeight, Derivatives.weight(plant.generationRow, j, rowFactors, multipliers));
      for (let term = plant.powerTerms; term.exists; term = term.next)
        powerWeight = addTimes(powerWeight, term.factors.pair(j), multipliers.pair(term.row + j));
      const limitWeight = Derivatives.weight(plant.headRow, j, rowFactors, multipliers);
      const turbined = plant.turbined.read(j, x);
      const powerByHead = times(plant.productivity, turbined);
      const levelWeight = times(addTimes(limitWeight, powerWeight, powerByHead), plant.headShare);
      const productWeight = times(powerWeight, plant.productivity);

      // By the volumes at the month's start and end.
      const volume = Physics.volume(plant, j, x);
      const level = plant.forebay.value(isUsual, volume);
      if (plant.volume.isVariable) {
        const levelSlope = plant.forebay.slope(isUsual, volume);
        const levelCurvature = plant.forebay.curvature(isUsual, volume);
        let volumeVolume = times(levelWeight, levelCurvature);
        let evaporationSlope = both(0);
        if (plant.waterRow >= 0) {
          const evaporation = plant.evaporations.pair(j);
          const areaSlope = plant.area.slope(isUsual, level);
          const bend = times(plant.area.curvature(isUsual, level), times(levelSlope, levelSlope));
          const weight = times(evaporation, multipliers.pair(plant.waterRow + j));
          evaporationSlope = times(evaporation, times(areaSlope, levelSlope));
          volumeVolume = addTimes(volumeVolume, weight, addTimes(bend, areaSlope, levelCurvature));
        }
        const headSlope = times(plant.headShare, levelSlope);
        const powerSlope = times(powerByHead, headSlope);
        const turbinedVolume = times(times(productWeight, headSlope), plant.turbined.scales.pair(j));
        const end = times(plant.volume.scales.pair(j), plant.endShare);
        if (plant.isHeadAveraged) {
          const start = times(plant.volume.scales.pair(j - 1), plant.startShare);
          slopes = Derivatives.putColumn(slopes, plant, j, months, rowFactors, start, powerSlope, headSlope);
          if (plant.waterRow >= 0) slopes = Derivatives.put(slopes, months, times(evaporationSlope, start), isPair);
          curvatures = Derivatives.put(curvatures, months, times(times(volumeVolume, start), start), isPair);
          curvatures = Derivatives.put(curvatures, months, times(times(volumeVolume, start), end), isPair);
          if (plant.turbined.isVariable)
            curvatures = Derivatives.put(curvatures, months, times(turbinedVolume, start), isPair);
        }
        slopes = Derivatives.putColumn(slopes, plant, j, months, rowFactors, end, powerSlope, headSlope);
        if (plant.waterRow >= 0) slopes = Derivatives.put(slopes, months, times(evaporationSlope, end), isPair);
        curvatures = Derivatives.put(curvatures, months, times(times(volumeVolume, end), end), isPair);
        if (plant.turbined.isVariable)
          curvatures = Derivatives.put(curvatures, months, times(turbinedVolume, end), isPair);
      }

      // By the outflow that sets the tailrace, and by the turbined flow itself.
      const outflow = Physics.outflow(plant, j, x, turbined);
      const edge = smaller(outflow, plant.tailraceValidUpTo);
      const tailraceSlope = plant.tailrace.slope(isUsual, edge);
      const tailraceCurvature = v128.and(
        plant.tailrace.curvature(isUsual, edge),
        f64x2.lt(outflow, plant.tailraceValidUpTo),
      );
      const headByOutflow = f64x2.neg(times(plant.headShare, tailraceSlope));
      const powerByOutflow = times(powerByHead, headByOutflow);
      const outflowOutflow = f64x2.neg(times(levelWeight, tailraceCurvature));
      const turbinedOutflow = addTimes(outflowOutflow, productWeight, headByOutflow);
      if (plant.turbined.isVariable) {
        const scale = plant.turbined.scales.pair(j);
        const head = Physics.head(isUsual, plant, level, outflow, edge, tailraceSlope);
        let spareHeadSlope = headByOutflow;
        let turbinedTurbined = addTimes(turbinedOutflow, productWeight, headByOutflow);
        if (plant.headRow >= 0) {
          const inverse = divide(both(1), larger(both(1e-100), turbined));
          const neededSlope = times(times(plant.flowPower, Physics.headNeeded(isUsual, plant, j, turbined)), inverse);
          const neededCurvature = times(subtract(times(plant.flowPower, neededSlope), neededSlope), inverse);
          spareHeadSlope = subtract(spareHeadSlope, neededSlope);
          turbinedTurbined = subtract(turbinedTurbined, times(limitWeight, neededCurvature));
        }
        const powerSlope = addTimes(powerByOutflow, plant.productivity, head);
        slopes = Derivatives.putColumn(slopes, plant, j, months, rowFactors, scale, powerSlope, spareHeadSlope);
        curvatures = Derivatives.put(curvatures, months, times(times(turbinedTurbined, scale), scale), isPair);
        if (plant.spilled.isVariable) {
          curvatures = Derivatives.put(
            curvatures,
            months,
            times(times(turbinedOutflow, scale), plant.spilled.scales.pair(j)),
            isPair,
          );
        }
      }
      if (plant.spilled.isVariable) {
        const scale = plant.spilled.scales.pair(j);
        Derivatives.putColumn(slopes, plant, j, months, rowFactors, scale, powerByOutflow, headByOutflow);
        Derivatives.put(curvatures, months, times(times(outflowOutflow, scale), scale), isPair);
      }
    }
  }

  /** A row's multiplier, for a physical unit. */
  @inline
  static weight(row: i32, j: i32, rowFactors: Floats, multipliers: Floats): v128 {
    return row < 0 ? both(0) : times(rowFactors.pair(row + j), multipliers.pair(row + j));
  }

  /** Writes two months of a stripe, and returns the same months of the next. */
  @inline
  static put(stripe: Floats, months: i32, values: v128, isPair: bool): Floats {
    stripe.setLanes(0, values, isPair);
    return stripe.from(months);
  }

  /** A variable's stripes in the rows of power and of head, from the derivatives of those by its physical quantity. */
  @inline
  static putColumn(
    stripe: Floats,
    plant: Plant,
    j: i32,
    months: i32,
    rowFactors: Floats,
    scale: v128,
    power: v128,
    head: v128,
  ): Floats {
    const isPair = j + 1 < months;
    const slope = times(power, scale);
    if (plant.balanceRow >= 0)
      stripe = Derivatives.put(stripe, months, times(rowFactors.pair(plant.balanceRow + j), slope), isPair);
    if (plant.generationRow >= 0)
      stripe = Derivatives.put(
        stripe,
        months,
        times(rowFactors.pair(plant.generationRow + j), f64x2.neg(slope)),
        isPair,
      );
    for (let term = plant.powerTerms; term.exists; term = term.next)
      stripe = Derivatives.put(stripe, months, times(term.factors.pair(j), slope), isPair);
    if (plant.headRow >= 0)
      stripe = Derivatives.put(stripe, months, times(rowFactors.pair(plant.headRow + j), times(head, scale)), isPair);
    return stripe;
  }
}
