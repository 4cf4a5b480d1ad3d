import type { Case, HydroPlant } from "../../../lib/case/case.js";
import type { Plan } from "../../../lib/plan/plan.js";
import { byId } from "../audit.js";
import { at, discountIn, evaporated, headOf, hoursIn, levelOf, volumePerFlow } from "../equations.js";
import { type Decision, type Expression, type Miss, stationarityMisses } from "./stationarity.js";

/**
 * At the plan's prices, a plant that sells its power, pays for the water it uses and is paid for the water it passes
 * downstream can gain nothing by a small change within its own limits.
 */
export function hydroMisses(system: Case, plan: Plan, plant: HydroPlant, tolerance: number): Miss[] {
  const { horizon, penalties } = system;
  const planned = byId(plan.hydroPlants, plant.id);
  const { marginalCost } = byId(plan.subsystems, plant.subsystem);
  const valueBelow = plant.downstream === undefined ? 0 : byId(plan.hydroPlants, plant.downstream).waterValue;
  const reach = Math.max(1, ...planned.turbined, ...planned.spilled);
  const costs: Expression[] = [];
  const limits: Expression[] = [];
  let previous: Decision | undefined;

  for (let month = 0; month < horizon.months; month++) {
    const [k, hours, discount] = [volumePerFlow(horizon, month), hoursIn(horizon, month), discountIn(system, month)];
    const decide = (what: string, value: number, low: number, high: number, units = 1): Decision => {
      const decision = { name: `${plant.id}, month ${month}: ${what}`, value, reach: reach * units };
      limits.push({ of: [decision], value: () => decision.value - low });
      if (high < Infinity) limits.push({ of: [decision], value: () => high - decision.value });
      return decision;
    };
    const shortfall = (what: string, value: number, penalty: number | undefined, volumePerUnit: number): Decision => {
      const decision = decide(`${what} shortfall`, value, 0, penalty === undefined ? 0 : Infinity, k / volumePerUnit);
      costs.push({ of: [decision], value: () => discount * (penalty ?? 0) * volumePerUnit * decision.value });
      return decision;
    };

    const maxTurbined = at(plant.maxTurbined, month);
    const before = previous;
    const volume = decide("volume", planned.volume[month], at(plant.minVolume, month), at(plant.maxVolume, month), k);
    const turbined = decide("turbined", planned.turbined[month], at(plant.minTurbined, month), maxTurbined);
    const spilled = decide("spilled", planned.spilled[month], 0, at(plant.maxSpilled, month, Infinity));
    const unsupplied = shortfall("water", planned.waterShortfall[month], penalties?.water, k);
    previous = volume;

    const of = [turbined, spilled, volume, ...(before ? [before] : [])];
    const start = () => before?.value ?? plant.initialVolume;
    const level = () => levelOf(plant, system.headAt, start(), volume.value);
    const head = () => headOf(plant, level(), turbined.value, spilled.value);
    const power = () => plant.productivity * turbined.value * head();
    const outflow = () => turbined.value + spilled.value;
    const used = () => volume.value - start() + k * (outflow() - unsupplied.value) + evaporated(plant, level(), month);
    const earned = () => hours * marginalCost[month] * power() + k * at(valueBelow, month) * outflow();
    costs.push({ of: [...of, unsupplied], value: () => discount * (planned.waterValue[month] * used() - earned()) });

    const { maxGeneration, turbineLimit, minOutflow, minFinalVolume } = plant;
    if (maxGeneration !== undefined) limits.push({ of, value: () => at(maxGeneration, month) - power() });
    if (turbineLimit && maxTurbined > 0) {
      const { ratedHead, exponent } = turbineLimit;
      limits.push({ of, value: () => maxTurbined * (head() / ratedHead) ** exponent - turbined.value });
    }
    if (minOutflow !== undefined) {
      const excess = () => outflow() - at(minOutflow, month);
      const missed = shortfall("outflow", Math.max(-excess(), 0), penalties?.outflow, k);
      limits.push({ of: [turbined, spilled, missed], value: () => excess() + missed.value });
    }
    if (minFinalVolume !== undefined && month === horizon.months - 1) {
      const excess = () => volume.value - minFinalVolume;
      const missed = shortfall("final volume", Math.max(-excess(), 0), penalties?.finalVolume, 1);
      limits.push({ of: [volume, missed], value: () => excess() + missed.value });
    }
  }
  return stationarityMisses(costs, limits, tolerance);
}
