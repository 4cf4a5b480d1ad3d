import { type Grid, type GridPlant, netDemandOf } from "../physics/grid.js";
import { accumulate, difference, type Monthly, product } from "../physics/monthly.js";

// The guess keeps away from the upper bounds, where an interior-point method starts badly.
const MOST_THERMAL_SHARE = 0.8;
const TURBINED_SHARE_OF_FLOW = 0.9;
const MOST_SHARE_OF_TURBINES = 0.6;

/** A rough operation to start from: reservoirs at rest, rivers at their natural flow, thermal plants making up the rest. */
export class FirstGuess {
  /** By plant. */
  readonly turbined: Monthly[];
  readonly spilled: Monthly[];
  readonly thermal: Monthly[];
  /** R$/MWh: half the thermal plants' mean marginal cost, since a guess too low does less harm. */
  readonly price: Monthly;
  /** By hydro plant: MW that 1 m³/s gives on its way from there to the sea. */
  readonly productivityToSea: Float64Array;

  constructor(grid: Grid, naturalFlow: readonly Monthly[]) {
    const { zeros, hydroPlants, thermalPlants } = grid;
    this.turbined = hydroPlants.map((plant, index) => turbinedOf(plant, naturalFlow[index]));
    this.spilled = naturalFlow.map((flow, index) => spilledOf(flow, this.turbined[index]));

    const unserved = zeros.slice();
    for (const subsystem of grid.subsystems) accumulate(unserved, netDemandOf(subsystem));
    this.productivityToSea = new Float64Array(hydroPlants.length);
    for (let plant = hydroPlants.length - 1; plant >= 0; plant--) {
      const { initialVolume, physics, downstream } = hydroPlants[plant];
      physics.operate(initialVolume, initialVolume, this.turbined[plant][0], 0);
      const productivity = physics.productivity * Math.max(physics.head, 0);
      this.productivityToSea[plant] = productivity + (downstream < 0 ? 0 : this.productivityToSea[downstream]);
      accumulate(unserved, this.turbined[plant], -productivity);
    }

    // Every thermal plant runs at the same share of its range.
    const ranges = thermalPlants.map(({ minGeneration, maxGeneration }) => difference(maxGeneration, minGeneration));
    const totalRange = zeros.slice();
    for (const range of ranges) accumulate(totalRange, range);
    for (const { minGeneration } of thermalPlants) accumulate(unserved, minGeneration, -1);
    const share = zeros.slice();
    for (let month = 0; month < share.length; month++)
      share[month] = Math.min(Math.max(unserved[month], 0) / (totalRange[month] || 1), MOST_THERMAL_SHARE);
    const price = zeros.slice();
    this.thermal = thermalPlants.map(({ minGeneration, cost, quadraticCost }, plant) => {
      const output = accumulate(product(ranges[plant], share), minGeneration);
      accumulate(price, accumulate(product(quadraticCost, output), cost), 0.5 / thermalPlants.length);
      return output;
    });
    this.price = price;
  }
}

function turbinedOf({ minTurbined, maxTurbined }: GridPlant, naturalFlow: Monthly): Monthly {
  const turbined = minTurbined.slice();
  for (let month = 0; month < turbined.length; month++) {
    const usual = Math.min(TURBINED_SHARE_OF_FLOW * naturalFlow[month], MOST_SHARE_OF_TURBINES * maxTurbined[month]);
    turbined[month] = Math.max(turbined[month], usual);
  }
  return turbined;
}

function spilledOf(naturalFlow: Monthly, turbined: Monthly): Monthly {
  const spilled = difference(naturalFlow, turbined);
  for (let month = 0; month < spilled.length; month++) if (spilled[month] < 0) spilled[month] = 0;
  return spilled;
}
