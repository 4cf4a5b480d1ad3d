// The model's equations once more. They share no code with lib/, so that a mistake there is not repeated here.
import type { Case, HydroPlant, Series, Subsystem } from "../../lib/case/case.js";

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function at(series: Series | undefined, month: number, absent = 0): number {
  return Array.isArray(series) ? series[series.length > 1 ? month : 0] : (series ?? absent);
}

export function hoursIn(horizon: Case["horizon"], month: number): number {
  const [year, first] = horizon.start.split("-").map(Number);
  return 24 * new Date(Date.UTC(year, first + month, 0)).getUTCDate();
}

export const discountIn = (system: Case, month: number): number =>
  (1 + (system.annualDiscountRate ?? 0)) ** (-month / 12);

/** hm³ that 1 m³/s delivers in the month. */
export const volumePerFlow = (horizon: Case["horizon"], month: number): number => hoursIn(horizon, month) * 0.0036;

function polynomial(coefficients: number[], x: number, validUpTo = Infinity): number {
  const edge = Math.min(x, validUpTo);
  const slope = sum(coefficients.map((coefficient, k) => (k === 0 ? 0 : k * coefficient * edge ** (k - 1))));
  return sum(coefficients.map((coefficient, k) => coefficient * edge ** k)) + slope * (x - edge);
}

export function levelOf(plant: HydroPlant, headAt: Case["headAt"], before: number, after: number): number {
  return polynomial(plant.forebayPolynomial, headAt === "end" ? after : (before + after) / 2);
}

export function headOf(plant: HydroPlant, level: number, turbined: number, spilled: number): number {
  const outflow = plant.spillRaisesTailrace === false ? turbined : turbined + spilled;
  const tailrace = polynomial(plant.tailracePolynomial, outflow, plant.tailraceValidUpTo);
  return (level - tailrace) * (1 - (plant.headLossFraction ?? 0)) - (plant.headLoss ?? 0);
}

/** hm³. */
export function evaporated(plant: HydroPlant, level: number, month: number): number {
  return (at(plant.evaporation, month) * polynomial(plant.areaPolynomial ?? [], level)) / 1000;
}

/** A deficit in MW shared among the tiers, the cheapest first. */
export function deficitByTier({ demand, deficitTiers = [] }: Subsystem, deficit: number, month: number) {
  let left = Math.max(deficit, 0);
  return deficitTiers
    .map(({ cost, depth }) => ({ cost: at(cost, month), size: at(depth, month) * at(demand, month) }))
    .toSorted((a, b) => a.cost - b.cost)
    .map((tier) => {
      const used = Math.min(left, tier.size);
      left -= used;
      return { ...tier, used };
    });
}
