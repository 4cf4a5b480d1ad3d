// AssemblyScript. A plant's physics in two months at a time. `isUsual` is the plant's own, as a constant that
// inlining folds away.
import { Floats } from "../../wasm/kernels/arrays";
import { pow } from "../../wasm/kernels/math";
import { addTimes, both, larger, subtract, times } from "../../wasm/kernels/pairs";
import { Plant } from "./records";

export class Physics {
  /** The volume that sets the level. */
  @inline
  static volume(plant: Plant, j: i32, x: Floats): v128 {
    const end = plant.volume.read(j, x);
    if (!plant.isHeadAveraged) return end;
    return addTimes(times(plant.endShare, end), plant.startShare, plant.volume.read(j - 1, x));
  }

  /** The outflow that sets the tailrace. */
  @inline
  static outflow(plant: Plant, j: i32, x: Floats, turbined: v128): v128 {
    return addTimes(turbined, plant.spillShare, plant.spilled.read(j, x));
  }

  /** `edge` is the outflow, or the end of the tailrace curve's valid range, past which it follows its tangent. */
  @inline
  static head(isUsual: bool, plant: Plant, level: v128, outflow: v128, edge: v128, tailraceSlope: v128): v128 {
    const tailrace = addTimes(plant.tailrace.value(isUsual, edge), tailraceSlope, subtract(outflow, edge));
    return subtract(times(subtract(level, tailrace), plant.headShare), plant.headLoss);
  }

  /** The least head at which the turbines pass this flow. */
  @inline
  static headNeeded(isUsual: bool, plant: Plant, j: i32, turbined: v128): v128 {
    const share = larger(both(0), times(turbined, plant.inverseCapacities.pair(j)));
    const square = times(share, share);
    if (isUsual) return times(plant.ratedHead, plant.isKaplan ? times(times(square, square), share) : square);
    const power = f64x2.extract_lane(plant.flowPower, 0);
    const raised = f64x2(pow(f64x2.extract_lane(share, 0), power), pow(f64x2.extract_lane(share, 1), power));
    return times(plant.ratedHead, raised);
  }
}
