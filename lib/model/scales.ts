import { type Grid, naturalFlowsOf } from "../physics/grid.js";
import { type Monthly, most } from "../physics/monthly.js";

const HOURS_IN_A_MONTH = 730;
/** The unit of power is demand over the number of plants, up to this many: more would make it a small plant's. */
const MOST_SHARES = 50;

/** The sizes that make the program's numbers come out near 1, for a village grid or for Brazil's. */
export interface Scales {
  /** MW: about one large plant. */
  readonly power: number;
  /** R$/MWh: a typical thermal plant's marginal cost. */
  readonly price: number;
  /** R$: a month of that power at that price. */
  readonly cost: number;
  /** m³/s for each hydro plant. */
  readonly flow: readonly number[];
  /** m³/s that would pass each hydro plant in each month if no reservoir moved. */
  readonly naturalFlow: readonly Monthly[];
}

export function scalesOf(grid: Grid): Scales {
  const { months, hydroPlants } = grid;
  const naturalFlow = naturalFlowsOf(grid);
  const flow = hydroPlants.map(({ minVolume, maxVolume, maxTurbined }, plant) => {
    const natural = naturalFlow[plant];
    let total = 0;
    for (let month = 0; month < months.length; month++) total += Math.abs(natural[month]);
    const mean = total / months.length;
    const storage = (maxVolume[0] - minVolume[0]) / months[0].volumePerFlow;
    // A huge maxTurbined is a way to write "no limit", and says nothing of the plant's size.
    return Math.max(mean, Math.min(most(maxTurbined), 10 * mean + storage), 1);
  });
  const power = typicalPower(grid);
  const price = typicalPrice(grid, power);
  return { power, price, cost: power * price * HOURS_IN_A_MONTH, flow, naturalFlow };
}

function typicalPower({ subsystems, months, hydroPlants, thermalPlants }: Grid): number {
  let demand = 0;
  for (const subsystem of subsystems) {
    for (let month = 0; month < months.length; month++) demand += Math.abs(subsystem.demand[month]);
  }
  const shares = Math.min(MOST_SHARES, Math.max(1, hydroPlants.length + thermalPlants.length));
  return demand / months.length / shares || 1;
}

/** A geometric mean, which a few plants that stand for deficit cannot drag far. */
function typicalPrice({ thermalPlants, subsystems }: Grid, power: number): number {
  const thermal = thermalPlants.map(
    ({ maxGeneration, cost, quadraticCost }) => cost[0] + quadraticCost[0] * Math.min(maxGeneration[0] / 2, 5 * power),
  );
  const deficit = subsystems.flatMap(({ deficitTiers }) => deficitTiers.map(({ cost }) => cost[0]));
  for (const candidates of [thermal, deficit]) {
    const prices = candidates.filter((price) => price > 0);
    if (prices.length > 0) return Math.exp(prices.reduce((sum, price) => sum + Math.log(price), 0) / prices.length);
  }
  return 100;
}
