import type { Case } from "../../../lib/case/case.js";
import type { Plan } from "../../../lib/plan/plan.js";
import { byId } from "../audit.js";
import { at, deficitByTier, discountIn, hoursIn, sum } from "../equations.js";
import { hydroMisses } from "./hydro.js";
import type { Miss } from "./stationarity.js";

/** The share of the plan's cost by which one condition may be missed: ten times the solver's dual tolerance. */
const TOLERANCE = 1e-5;

/**
 * The first-order conditions that a plan misses at its own prices. Each miss is weighed in R$, as what it would be
 * worth to move the decision. With a clean audit, an empty list shows that the plan is a stationary point.
 */
export function optimalityFaults(system: Case, plan: Plan): string[] {
  const tolerance = TOLERANCE * plan.cost;
  const misses = system.hydroPlants.flatMap((plant) => hydroMisses(system, plan, plant, tolerance));
  for (let month = 0; month < system.horizon.months; month++) {
    const hours = discountIn(system, month) * hoursIn(system.horizon, month);
    for (const hourlyMisses of [thermalMisses, balanceMisses, networkMisses]) {
      for (const [id, what, amount] of hourlyMisses(system, plan, month)) {
        misses.push({ name: `${id}, month ${month}: ${what}`, amount: hours * amount });
      }
    }
  }
  const isMet = ({ amount }: Miss) => Math.abs(amount) <= tolerance;
  return misses.filter((miss) => !isMet(miss)).map(({ name, amount }) => `${name} is off by R$ ${Math.abs(amount)}`);
}

type HourlyMiss = [id: string, what: string, amount: number];

/** What moving to the better limit would save, when each unit more adds `slope` to the cost. */
function saving(slope: number, value: number, low: number, high: number): number {
  return slope * (value - (slope > 0 ? low : high));
}

function thermalMisses(system: Case, plan: Plan, month: number): HourlyMiss[] {
  return (system.thermalPlants ?? []).map((plant) => {
    const power = byId(plan.thermalPlants, plant.id).generation[month];
    const price = byId(plan.subsystems, plant.subsystem).marginalCost[month];
    const slope = at(plant.cost, month) + at(plant.quadraticCost, month) * power - price;
    const [low, high] = [at(plant.minGeneration, month), at(plant.maxGeneration, month)];
    return [plant.id, "generation", saving(slope, power, low, high)];
  });
}

function balanceMisses(system: Case, plan: Plan, month: number): HourlyMiss[] {
  return system.subsystems.flatMap((subsystem) => {
    const { id, marginalCost, deficit, surplus } = byId(plan.subsystems, subsystem.id);
    const [price, demand] = [marginalCost[month], at(subsystem.demand, month)];
    const misses = deficitByTier(subsystem, deficit[month], month).map(
      ({ cost, used, size }): HourlyMiss => [id, "deficit", saving(cost - price, used, 0, size)],
    );
    const penalty = system.penalties?.surplus;
    // Surplus has no upper limit, so a rise is weighed over the demand.
    if (penalty !== undefined) {
      misses.push([id, "surplus", saving(penalty + price, surplus[month], 0, surplus[month] + demand)]);
    }
    return misses;
  });
}

/**
 * A line's price difference is its congestion price, signed by the limit that binds. On lines with a reactance the loop
 * law may explain a remainder, if the remainders over the reactances circulate: they add up to 0 at every subsystem.
 */
function networkMisses(system: Case, plan: Plan, month: number): HourlyMiss[] {
  const reach = Math.max(...system.subsystems.map(({ demand }) => at(demand, month)));
  const priceAt = (id: string) => byId(plan.subsystems, id).marginalCost[month];
  const misses: HourlyMiss[] = [];
  const ends: { subsystem: string; remainder: number; reactance: number }[] = [];
  for (const { id, from, to, reactance, minFlow, maxFlow } of system.lines ?? []) {
    const { flow, congestionPrice } = byId(plan.lines, id);
    const price = congestionPrice[month];
    const [below, above] = [flow[month] - at(minFlow, month, -Infinity), at(maxFlow, month, Infinity) - flow[month]];
    misses.push([id, "congestion price", price * (price < 0 ? reach : Math.min(below, above, reach))]);
    const remainder = priceAt(to) - priceAt(from) - (above < below ? price : -price);
    if (reactance === undefined) misses.push([id, "price difference", remainder * reach]);
    else ends.push({ subsystem: to, remainder, reactance }, { subsystem: from, remainder: -remainder, reactance });
  }
  for (const { id } of system.subsystems) {
    const here = ends.filter(({ subsystem }) => subsystem === id);
    if (here.length === 0) continue;
    const circulation = sum(here.map(({ remainder, reactance }) => remainder / reactance));
    misses.push([id, "loop prices", (reach * circulation) / sum(here.map(({ reactance }) => 1 / reactance))]);
  }
  return misses;
}
